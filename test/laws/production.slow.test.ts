import fs from "node:fs";
import path from "node:path";
import { createBarrelTrials, expectSameShipped } from "../support/barrel-trials";
import { buildInProcess } from "../support/bundler";
import { createProject, TOOLS, type Files } from "../support/project";

const names = Array.from({ length: 200 }, (_, at) => `Icon${String(at).padStart(3, "0")}`);
const icons = Object.fromEntries(
  names.map((it) => [`src/icons/${it}.js`, `export default () => "<svg>${it.repeat(20)}</svg>";`]),
);
const barrelOf = (folder: string, all: string[]) =>
  all.map((it) => `export { default as ${it} } from "${folder}/${it}.js";`).join("\n");

/** A variable that is read by name is a real object, which a namespace by hand need not be. */
const OBJECT_BYTES = 100;

/** The files that both ways share, then those with a glob, then those by hand, and the bytes that the glob may add. */
const CASES: [name: string, shared: Files, globbed: Files, byHand: Files, allowance: number][] = [
  ...(
    [
      ["a namespace that is read by name", "[icons.Icon007, icons['Icon008']].map((it) => it())", OBJECT_BYTES],
      [
        "a namespace that is destructured",
        "(() => { const { Icon007, Icon009: other } = icons; return Icon007() + other(); })()",
        OBJECT_BYTES,
      ],
      ["a namespace that is passed on", "Object.values(icons).map((it) => it()).join().length", 0],
    ] as const
  ).map(([name, use, allowance]): (typeof CASES)[number] => [
    name,
    icons,
    { "src/index.js": `import * as icons from "./icons/*.js"; console.log(${use});` },
    {
      "src/all.js": barrelOf("./icons", names),
      "src/index.js": `import * as icons from "./all.js"; console.log(${use});`,
    },
    allowance,
  ]),
  [
    "a tree",
    icons,
    {
      "src/index.js":
        'import all from "./**/Icon*.js" with { shape: "tree", import: "default" }; const Icon = all.icons.Icon007; console.log(Icon());',
    },
    {
      "src/index.js":
        'import it from "./icons/Icon007.js"; const all = { icons: { get Icon007() { return it; } } }; const Icon = all.icons.Icon007; console.log(Icon());',
    },
    0,
  ],
  [
    "a barrel",
    { ...icons, "src/index.js": 'import * as icons from "./icons/index.js"; console.log(icons.Icon007());' },
    { "src/icons/index.js": 'export * from "./*.js" with { import: "default" };' },
    { "src/icons/index.js": barrelOf(".", names) },
    0,
  ],
  [
    "the effects of files that are not read, and a live binding",
    {
      "src/m/a.js": 'console.log("a ran"); export default 1;',
      "src/m/b.js": 'let b = "old"; export { b as default }; globalThis.change = () => (b = "new");',
    },
    { "src/index.js": 'import * as m from "./m/*.js"; globalThis.change(); console.log(m.b);' },
    {
      "src/all.js": barrelOf("./m", ["a", "b"]),
      "src/index.js": 'import * as m from "./all.js"; globalThis.change(); console.log(m.b);',
    },
    OBJECT_BYTES,
  ],
  [
    "a cycle in which the match is loaded first",
    {
      "src/index.js": 'import A from "./m/A.js"; console.log(A.find() === A);',
      "src/m/A.js": 'import { find } from "../registry.js"; export default class A { static find = find; }',
    },
    { "src/registry.js": 'import * as m from "./m/*.js"; export function find() { return m.A; }' },
    {
      "src/all.js": barrelOf("./m", ["A"]),
      "src/registry.js": 'import * as m from "./all.js"; export function find() { return m.A; }',
    },
    OBJECT_BYTES,
  ],
];

async function bundle(tool: string, files: Files, hasRule: boolean) {
  const project = createProject({
    ...files,
    "webpack.config.js": `module.exports = () => ({ mode: "production", target: "node",
      module: { rules: ${hasRule ? '[{ loader: "glob-import-loader" }]' : "[]"} } });`,
    "vite.config.mjs": `import globs from "glob-import-loader/vite";
      export default { plugins: ${hasRule ? "[globs()]" : "[]"}, build: { rolldownOptions: { input: "src/index.js", output: { entryFileNames: "main.js" } } } };`,
  }).use();
  if (tool === "vite")
    expect(project.node(path.join(TOOLS, "vite/bin/vite.js"), "build")).toMatchObject({ status: 0, stderr: "" });
  else expect(await buildInProcess(project, tool)).toMatchObject({ errors: [], warnings: [] });
  const { stdout, stderr } = project.node("dist/main.js");
  return {
    printed: stdout + stderr,
    code: project.read("dist/main.js"),
    bytes: fs.statSync(project.path("dist/main.js")).size,
  };
}

describe.each(["webpack", "@rspack/core", "vite"])("a production build by %s", (tool) => {
  test.each(CASES)("%s: the same behaviour, and hardly more bytes", async (_, shared, globbed, byHand, allowance) => {
    const expected = await bundle(tool, { ...shared, ...byHand }, false);
    const actual = await bundle(tool, { ...shared, ...globbed }, true);
    expect(expected.printed).toMatch(/^(?!.*Error).+/s);
    expect(actual.printed).toBe(expected.printed);
    expect(actual.bytes).toBeLessThanOrEqual(Math.max(expected.bytes * 1.1, expected.bytes + allowance));
  });

  test("reads, calls and dead code ship the files that they ship through a barrel", async () => {
    const trials = createBarrelTrials(40);
    const files: Files = { "src/index.js": trials.map(({ id }) => `import "./${id}.js";`).join("\n") };
    for (const { id, statement, client, files: own } of trials)
      Object.assign(files, own, { [`src/${id}.js`]: `${statement} console.log(${client});` });
    const { code, printed } = await bundle(tool, files, true);
    expect(printed).not.toContain("Error");
    expectSameShipped(trials, code);
  });
});

test("a merge has every key of a JSON file under each bundler", async () => {
  const texts = { "sign-in": "Sign in", class: "Class", title: "Title" };
  const files = {
    "src/texts/en.json": JSON.stringify(texts),
    "src/index.js": 'import all from "./texts/*.json" with { shape: "merge" }; console.log(JSON.stringify(all));',
  };
  for (const tool of ["webpack", "@rspack/core", "vite"])
    expect(JSON.parse((await bundle(tool, files, true)).printed)).toEqual({ ...texts, en: texts });
});
