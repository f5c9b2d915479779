import { attempt, build, failure } from "../support/build";
import { createProject, modules } from "../support/project";
import { eventually, watch } from "../support/watch";

const files = modules("pieces/a.js");
const NO_FOLDER = 'no file matches, because "./parts/" leads to no folder';

describe.each([
  'import * as p from "./parts/*.js";',
  'import p from "./parts/*.js";',
  'export * from "./parts/*.js";',
  'export { default } from "./parts/*.js";',
  'module.exports = require("./parts/*.js");',
  'export default async () => (await import("./parts/*.js")).length;',
  "export default (name) => import(`./parts/${name}/*.js`);",
])("%s", (index) => {
  const project = { ...files, "index.js": index };

  test("is an error, unless empty is set", async () => {
    expect(await failure(project)).toContain(NO_FOLDER);
    const warned = await attempt(project, { options: { empty: "warn" } });
    expect(warned).toMatchObject({ errors: [], warnings: [expect.stringContaining(NO_FOLDER)] });
    await build(project, { options: { empty: "ignore" } });
  });

  test("only warns of a folder that is there", async () => {
    const result = await attempt({ ...project, "parts/notes.txt": "" });
    expect(result).toMatchObject({ errors: [], warnings: [expect.stringContaining("no file matches in")] });
  });
});

test.each([
  ["index.js", 'import "./parts/*.js";'],
  ["index.js", 'require("./parts/*.js");'],
  ["index.js", 'export default async () => { await import("./parts/*.js"); };'],
  ["index.js", 'export default () => void import("./parts/*.js");'],
  ["main.scss", '@use "./parts/*";'],
])("a glob for effects warns: %s with %s", async (name, source) => {
  const result = await attempt({ ...files, [name]: source });
  expect(result).toMatchObject({ errors: [], warnings: [expect.stringContaining(NO_FOLDER)] });
});

test("a watcher recovers when the folder comes back", async () => {
  const project = createProject({ ...files, "index.js": 'import * as p from "./parts/*.js"; export default p.a;' });
  const { latest } = await watch(project);
  expect(latest().errors).toEqual([expect.stringContaining(NO_FOLDER)]);
  project.rename("pieces", "parts");
  await eventually(() => expect(latest().errors).toEqual([]));
  expect(latest().run().exports.default).toBe("pieces/a.js");
});
