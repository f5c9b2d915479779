import webpack from "webpack";
import { examples } from "../support/docs";
import { createProject } from "../support/project";
import { eventually, watch } from "../support/watch";

/** Runs a bundle, edits `w/a.js` under it, applies the hot update, and returns the bundle's exports and log. */
async function afterEdit(source: string, options?: object) {
  const project = createProject({
    "w/a.js": 'export default "old";',
    "w/b.js": 'export default "b";',
    "other.js": "",
    "index.js": `${source}; export const hot = import.meta.webpackHot;`,
  });
  const plugins = [new webpack.HotModuleReplacementPlugin()];
  const { latest } = await watch(project, { plugins, options });
  expect([...latest().errors, ...latest().warnings]).toEqual([]);
  const running = latest().run();
  project.write({ "w/a.js": 'export default "new";' });
  // `main.js` is on disk before the update is, so wait for the end of the build that writes both.
  await eventually(() => expect(latest().assets).toContainEqual(expect.stringMatching(/hot-update\.json$/)));
  expect(latest().read("main.js")).toContain('"new"');
  await running.exports.hot.check(true);
  return running;
}

test.each([
  'module.hot.accept("./w/*.js", (outdated) => log.push(all.a, outdated.length))',
  'import.meta.webpackHot.accept(["./other.js", "./none/*", "./w/*"], function (outdated) { var all2 = all; log.push(all2.a, outdated.length); })',
])("the callback sees the new module: %s", async (accept) => {
  const { log } = await afterEdit(`import * as all from "./w/*.js"; log.push(all.a); ${accept}`, { empty: "ignore" });
  expect(log).toEqual(["old", "new", 1]);
});

test("without a callback the variable is still refreshed", async () => {
  const { exports } = await afterEdit(
    'import all from "./w/*.js"; export const read = () => all[0].default; if (module.hot) module.hot.accept("./w/*.js")',
  );
  expect(exports.read()).toBe("new");
});

test("a banner can do the same with names of its own", async () => {
  const banner = new Function(`return ${examples("docs/scripts.md", "Hot updates from a banner")[0]}`)();
  const { exports } = await afterEdit('import all from "./w/*.js"; export const read = () => all.a.default', {
    banner,
  });
  expect(exports.read()).toBe("new");
});

test("the example in the docs", async () => {
  const example = examples("docs/scripts.md", "Hot updates")[0].replaceAll("./widgets/", "./w/");
  const { log } = await afterEdit(`const render = ({ a }) => log.push(a); ${example}`);
  expect(log).toEqual(["old", "new"]);
});
