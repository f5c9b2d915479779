import fs from "node:fs";
import { attempt, ours, run } from "../support/build";
import { createProject, modules } from "../support/project";
import { eventually, watch } from "../support/watch";

const ofEach = (names: string[]) =>
  `${names.map((name, at) => `import m${at} from "./${name}";`).join(" ")} export default [${names.map((_, at) => `m${at}`)}];`;

test("files with the same glob get together what each gets alone", async () => {
  const importer = (statement: string, more = "") => `${statement}; ${more} export default all;`;
  const importers = {
    "plain.js": importer('import all from "./m/*"'),
    "again.js": importer('import all from "./m/*"'),
    "clash.js": importer('import all from "./m/*"', 'var all1 = "taken";'),
    "default.js": importer('import all from "./m/*" with { import: "default" }'),
    "ignore.js": importer('import all from "./m/*" with { ignore: "a*" }'),
    "dot.js": importer('import all from "./m/*" with { dot: "true" }'),
    "sort.js": importer('import all from "./m/*" with { sort: "codepoint" }'),
    "folders.js": importer('import all from "./f/*"'),
    "other-index.js": importer('import all from "./f/*"'),
  };
  const project = createProject({
    ...modules("m/a.js", "m/B.js", "m/c.js", "m/.d.js", "f/x/index.js", "f/x/other.js"),
    ...importers,
  });
  const rules = [
    { test: /\.js$/, use: [ours()] },
    { test: /other-index/, resolve: { mainFiles: ["other"] } },
  ];
  const valuesOf = async (names: string[]) => {
    project.write({ "index.js": ofEach(names) });
    return (await run(project, { rules, parallelism: 1 })).exports.default.map((it) => JSON.stringify(it));
  };
  // Each file is built three times, under a query, so that any search that is kept would be used again.
  const underQueries = (names: string[]) => names.flatMap((name) => [`${name}?1`, `${name}?2`, `${name}?3`]);
  const thrice = (values: string[]) => values.flatMap((value) => [value, value, value]);

  const names = Object.keys(importers);
  const alone = [];
  for (const name of names) alone.push(...(await valuesOf([name])));
  expect(new Set(alone).size).toBe(names.length - 2);
  expect(await valuesOf(underQueries(names))).toEqual(thrice(alone));
  expect(await valuesOf(underQueries(names.toReversed()))).toEqual(thrice(alone.toReversed()));
});

test("maxFiles counts for each importer, which is not among its own files", async () => {
  const files = {
    ...modules("m/a.js"),
    "m/inside.js": 'import "../m/*.js"; import "../m/*.js"; import "../n/outside.js";',
  };
  const project = createProject({
    ...files,
    "n/outside.js": 'import "../m/*.js";',
    "index.js": 'import "./m/inside.js";',
  });
  const { errors } = await attempt(project, { options: { maxFiles: 1 } });
  expect(errors).toEqual([expect.stringMatching(/outside\.js.*maxFiles limit of 1/)]);
});

test("each file with the same glob sees a new match, also behind a symlink", async () => {
  const importer = 'import all from "./m/**/*.js"; export default all.length;';
  const project = createProject({
    ...modules("m/a.js", "elsewhere/b.js"),
    "first.js": importer,
    "second.js": importer,
    "third.js": importer,
    "index.js": ofEach(["first.js", "second.js", "third.js"]),
  });
  const { latest } = await watch(project);
  project.write(modules("m/c.js"));
  await eventually(() => expect(latest().run().exports.default).toEqual([2, 2, 2]));
  fs.symlinkSync(project.path("elsewhere"), project.path("m/link"));
  await eventually(() => expect(latest().run().exports.default).toEqual([3, 3, 3]));
  project.write(modules("elsewhere/d.js"));
  await eventually(() => expect(latest().run().exports.default).toEqual([4, 4, 4]));
});

test("among many importers in one folder, one that is a symlink still leaves itself out", async () => {
  const importer = 'import all from "../m/*.js"; export default all.length;';
  const names = Array.from({ length: 60 }, (_, at) => `i/${at}.js`);
  const links = names.slice(30);
  const project = createProject({
    ...Object.fromEntries(names.slice(0, 30).map((name) => [name, importer])),
    ...modules("m/a.js"),
    "m/linked.js": importer,
    "index.js": ofEach(names),
  });
  for (const link of links) fs.symlinkSync(project.path("m/linked.js"), project.path(link));
  const { exports } = await run(project, { resolve: { symlinks: false }, parallelism: 1 });
  expect(exports.default).toEqual(names.map((name) => (links.includes(name) ? 1 : 2)));
});
