import { contentOf } from "../support/bundler";
import { print } from "../support/print";
import { createProject, named, type Files } from "../support/project";
import { runRollup, startRollup, type RollupTool } from "../support/rollup";
import { eventually } from "../support/watch";

// A plugin that makes a string of a script in `transform` comes after ours.

const IMPORTS = `import globs from "glob-import-loader/rollup";
  import commonjs from "@rollup/plugin-commonjs";
  import { string } from "rollup-plugin-string";
  const encoding = (encode) => ({ name: "encode", transform: (code, id) => id.includes("demo") ? "export default " + encode(code) : null });`;

function build(tool: RollupTool, plugins: (tools) => object[], files: Files) {
  const project = createProject({
    ...named("src/m/a.js"),
    "package.json": '{ "type": "module" }',
    "src/main.js": 'import text from "./demo.js"; process.stdout.write(text);',
    [`${tool}.config.mjs`]: `${IMPORTS}
      const plugins = (${print(plugins)})({ globs, commonjs, string, encoding });
      export default { input: "src/main.js", output: { dir: "dist" }, plugins };`,
    ...files,
  }).use();
  return { project, ...runRollup(project, tool) };
}

const SOUND = 'import all from "./m/*.js"; // $& \n';
const MISTAKEN = 'import { missing } from "./m/*.js";\n';
const asBase64 = ({ globs, encoding }) => [globs(), encoding((code) => `atob("${btoa(code)}")`)];

describe.each<RollupTool>(["rollup", "rolldown"])("%s", (tool) => {
  test.each([
    ["a mistake", MISTAKEN],
    ["no match", 'import "./m/*.none";'],
    ["the output as a match", 'import "../dist/*.js";'],
  ])("beside rollup-plugin-string, a quoted glob with %s is invisible", (_, source) => {
    const files = { "src/demo.js": source };
    const ours = build(tool, ({ globs, string }) => [globs(), string({ include: "**/demo.js" })], files);
    const plain = build(tool, ({ string }) => [string({ include: "**/demo.js" })], files);
    expect([ours.status, contentOf(ours.project)]).toEqual([0, contentOf(plain.project)]);
    expect(ours.output).not.toContain("./m/");
  });

  test("a mistake in code waits for the other plugins, and the watcher still sees the file that mends it", async () => {
    const { project, status } = build(tool, ({ globs }) => [globs()], { "src/main.js": `${MISTAKEN} missing();` });
    expect(status).toBe(1);
    const output = startRollup(project.backdate(), tool);
    await eventually(() => expect(output()).toContain("main.js:1:25:"));
    project.write(named("src/m/missing.js"));
    await eventually(() => expect(project.read("dist/main.js")).toContain("src/m/missing.js"));
  });

  test("a template literal holds the source", () => {
    const plugins = ({ globs, encoding }) => [globs(), encoding((code) => "`" + code + "`")];
    expect(build(tool, plugins, { "src/demo.js": SOUND }).project.node("dist/main.js").stdout).toBe(SOUND);
  });

  test("another encoding holds the source or is an error", () => {
    expect(build(tool, asBase64, { "src/demo.js": MISTAKEN }).project.node("dist/main.js").stdout).toBe(MISTAKEN);
    expect(build(tool, asBase64, { "src/demo.js": SOUND })).toMatchObject({
      status: 1,
      output: expect.stringMatching(/demo\.js: a plugin has encoded .*"load" hook/),
    });
  });
});

test.each([
  ['require("raw-loader!./m/*.js");', "main.js:1:9:"],
  ['import "raw-loader!./m/*.js";', "main.js:1:8:"],
  ['require("./m/a.js"); import("./m/*.js", { with: { shape: "heap" } });', "main.js:1:"],
])("beside @rollup/plugin-commonjs, the mistake in %s is still reported", (main, place) => {
  expect(build("rollup", ({ globs, commonjs }) => [commonjs(), globs()], { "src/main.js": main })).toMatchObject({
    status: 1,
    output: expect.stringContaining(place),
  });
});
