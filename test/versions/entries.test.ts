import { watchInProcess } from "../support/bundler";
import { createProject, named, type Toolset } from "../support/project";
import { eventually } from "../support/watch";

test.each<[Toolset, string]>([
  ["oldest", "webpack-5.20"],
  ["older", "webpack-5.40"],
  ["older", "@rspack/core"],
])("under the %s %s, a new file becomes an entry", async (toolset, bundler) => {
  const project = createProject({
    ...named("p/a.js"),
    "webpack.config.js": `const { GlobEntryPlugin } = require("glob-import-loader");
      module.exports = () => ({ mode: "development", entry: { "[name]": "./p/*.js" }, plugins: [new GlobEntryPlugin()] });`,
  });
  const { latest } = await watchInProcess(project.use(toolset).backdate(), bundler);
  for (const name of ["b", "c"]) {
    project.write(named(`p/${name}.js`));
    await eventually(() => expect(latest().modules).toContain(`p/${name}.js`));
    expect(project.read(`dist/${name}.js`)).toContain(`p/${name}.js`);
  }
});
