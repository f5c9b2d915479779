import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Compiler } from "webpack";
import { run, type Setup } from "../support/build";
import { childCompiler, html } from "../support/child-compilers";
import { createProject, modules, sheets, sheetsIn, type Files, type Project } from "../support/project";
import { eventually, watch } from "../support/watch";

/** Watches a project. `built(change)` makes a change, waits for its build, and gives the files that were built for it. */
async function watchBuilds(project: Project, setup: Setup = {}, watchOptions = {}) {
  const files = new Set<string>();
  const note = (compiler: Compiler) =>
    compiler.hooks.compilation.tap("test", ({ hooks }) =>
      hooks.buildModule.tap(
        "test",
        ({ resource }: { resource?: string }) => resource && files.add(resource.slice(project.dir.length + 1)),
      ),
    );
  const { builds, latest } = await watch(
    project,
    { ...setup, plugins: [note, ...(setup.plugins ?? [])] },
    watchOptions,
  );
  async function built(change: Files | (() => unknown)) {
    const { length } = builds;
    files.clear();
    if (typeof change === "function") change();
    else project.write(change);
    await eventually(() => expect(builds.length).toBeGreaterThan(length));
    await sleep(300);
    expect(latest().errors).toEqual([]);
    return [...files].sort();
  }
  return { built, latest };
}

const components = () => ({
  ...modules("c/a/index.js", "c/b/index.js"),
  ...sheets("c/a/a.scss", "c/b/b.scss"),
  "c/a/notes.md": "",
});

test.each<[string, Setup]>([
  ["with importModule", {}],
  ["without importModule", { extract: { experimentalUseImportModule: false } }],
  ["under the legacy API", { sass: { api: "legacy" } }],
])("an importer is built again only when its list changes, %s", async (_, setup) => {
  const files = {
    "index.js": 'import "./main.scss"; import "./c/**/*.js";',
    "main.scss": '@use "p";',
    "_p.scss": '@import "c/**/*";',
  };
  const { built, latest } = await watchBuilds(createProject({ ...components(), ...files }), setup);
  expect(await built({ "c/a/index.js": "// edited" })).toEqual(["c/a/index.js"]);
  const notes = { "c/a/notes.md": "edited", "c/a/more.md": "" };
  expect(await built({ ...notes, "c/a/index.js": "// again" })).toEqual(["c/a/index.js"]);
  expect(await built(modules("c/a/more.js"))).not.toContain("main.scss");
  expect(await built(sheets("c/a/more.scss"))).not.toContain("index.js");
  expect([latest().run().log, sheetsIn(latest().css)]).toEqual([
    ["c/a/more.js", "c/b/index.js"],
    ["c/a/a.scss", "c/a/more.scss", "c/b/b.scss"],
  ]);
});

test.each([["./c/*"], ["./c/*/index"], ["C/*/index.js"], ["#c/*"], ["linked/*/index.js"]])(
  "an edit to a match of %s builds that file alone",
  async (pattern) => {
    const manifest = JSON.stringify({ imports: { "#c/*": "./c/*/index.js" } });
    const project = createProject({
      ...components(),
      "package.json": manifest,
      "index.js": `import "${pattern}";`,
    }).link("node_modules/linked", "c");
    const { built } = await watchBuilds(project, { resolve: { alias: { C: project.path("c") } } });
    expect(await built({ "c/a/index.js": "// edited" })).toEqual(["c/a/index.js"]);
    expect(await built(modules("c/d/index.js"))).toContain("index.js");
  },
);

test("webpack hears of an edit as it does with imports written by hand", async () => {
  async function reported(source: string) {
    const project = createProject({ ...components(), "index.js": source });
    let modified: string[] = [];
    const note = (compiler: Compiler) =>
      compiler.hooks.compile.tap("test", () => void (modified = [...(compiler.modifiedFiles ?? [])]));
    await (await watchBuilds(project, { plugins: [note] })).built({ "c/a/index.js": "// edited" });
    return modified.map((path) => path.slice(project.dir.length));
  }
  const byHand = await reported('import "./c/a/index.js"; import "./c/b/index.js";');
  expect(byHand).toContain("/c/a/index.js");
  expect(await reported('import "./c/**/*.js";')).toEqual(byHand);
});

test("an edit has no folder beside its own listed again", async () => {
  const project = createProject({ ...components(), "index.js": 'import "./c/**/*.js";' });
  const listed: string[] = [];
  const note = ({ inputFileSystem }) => {
    const { fileSystem } = inputFileSystem;
    const readdirSync = (path: string, options) => (listed.push(path), fileSystem.readdirSync(path, options));
    inputFileSystem.fileSystem = Object.create(fileSystem, { readdirSync: { value: readdirSync } });
  };
  const { built } = await watchBuilds(project, { plugins: [note] });
  await built({ "c/b/index.js": "// edited" });
  expect(listed.splice(0)).toContain(project.path("c/b"));
  await built({ "c/a/index.js": "// edited" });
  expect([...new Set(listed)]).toEqual([project.path("c/a")]);
});

test.each([
  ["events", {}],
  ["polling", { poll: 50 }],
])("what happens in another folder along with an edit is seen, by %s", async (_, watchOptions) => {
  const project = createProject({
    ...modules("c/a/index.js", "c/b/old.js", "c/d/gone.js", "elsewhere/linked.js"),
    "c/e/name": "",
    "c/f/name": "",
    "index.js": 'import "./c/a"; import list from "./c/**/*.js" with { load: "none" }; export default list;',
  });
  const { built, latest } = await watchBuilds(project, {}, watchOptions);
  const replace = (name: string, create: () => unknown) => () => (fs.rmSync(project.path(name)), create());
  const changes = [
    () => undefined,
    () => fs.renameSync(project.path("c/b/old.js"), project.path("c/b/new.js")),
    () => fs.rmSync(project.path("c/d/gone.js")),
    replace("c/e/name", () => project.write(modules("c/e/name/inner.js"))),
    replace("c/f/name", () => project.link("c/f/name", "elsewhere")),
  ];
  for (const [step, change] of changes.entries()) {
    await built(() => (change(), project.write({ "c/a/index.js": `// edit ${step}` })));
    const cold = (await run(project, { output: { path: project.path("..", "cold") } })).exports.default;
    await eventually(() => expect(latest().run().exports.default).toEqual(cold));
  }
});

test("a new file is searched for by the watcher and by the rebuild, which heeds an edit to the importer", async () => {
  const asked: string[] = [];
  const filter = ({ key }) => asked.push(key) > 0;
  const source = (attributes = "") => `import all from "./c/*/index.js" ${attributes}; export default all;`;
  const project = createProject({ ...components(), "index.js": source() });
  const { built, latest } = await watchBuilds(project, { options: { filter } });
  await built(modules("c/d/index.js"));
  expect(asked.filter((key) => key.startsWith("d"))).toHaveLength(2);
  expect(latest().run().exports.default).toHaveLength(3);
  await built({ ...modules("c/e/index.js"), "index.js": source('with { ignore: "a/*" }') });
  expect(latest().run().log).toEqual(["c/b/index.js", "c/d/index.js", "c/e/index.js"]);
});

test.each<[string, (project: Project) => unknown, string[]]>([
  ["goes", (project) => project.remove("c/b/index.js"), ["c/a/index.js"]],
  ["comes", (project) => project.write(modules("c/d/index.js")), ["c/a/index.js", "c/b/index.js", "c/d/index.js"]],
])("a folder's index file that %s just after a rebuild has started is not missed", async (_, change, log) => {
  const project = createProject({ ...components(), "c/d/notes.md": "", "index.js": 'import "./c/*";' });
  let pending: typeof change | undefined;
  const interfere = (compiler: Compiler) =>
    compiler.hooks.compile.tap("test", () => void (pending?.(project), (pending = undefined)));
  const { latest } = await watch(project, { plugins: [interfere] });
  pending = change;
  project.write({ "index.js": 'import "./c/*"; // edited' });
  await eventually(() => expect([latest().errors, latest().run().log]).toEqual([[], log]), 10_000);
});

test("a file that comes beside a folder's index has no folder resolved again", async () => {
  const project = createProject({
    ...components(),
    "index.js": 'import "./c/**/*" with { ignore: "**/*.{md,scss}" };',
  });
  const asked: string[] = [];
  const note = (resolver) =>
    resolver.getHook("resolve").tap("test", ({ path, request }) => void (request === "./" && asked.push(path)));
  const { built } = await watchBuilds(project, { resolve: { plugins: [{ apply: note }] } });
  expect(asked.splice(0)).toContain(project.path("c/a"));
  expect(await built(modules("c/a/more.js"))).toContain("c/a/more.js");
  expect(asked).toEqual([]);
});

test("each rule's own resolve decides which file a folder stands for", async () => {
  const project = createProject({
    ...modules("c/a/index.js", "c/a/main.js"),
    "index.js": 'import "./c/*"; import "./other.js";',
    "other.js": 'import "./c/*";',
  });
  const ours = { test: /\.js$/, use: "glob-import-loader" };
  const setup = { rules: [ours, { test: /other\.js$/, resolve: { mainFiles: ["main"] } }] };
  const { log } = await run(project, setup);
  expect(log).toHaveLength(2);
  expect((await watch(project, setup)).latest().run().log).toEqual(log);
});

test("in a child compiler too", async () => {
  const list = 'import list from "./c/**/*.js" with { load: "none" }; export default () => list.join();';
  const project = createProject({ ...components(), "index.js": 'import "./c/a";', "page.js": list, "child.js": list });
  const { built, latest } = await watchBuilds(project, { plugins: [html(), childCompiler] });
  expect(await built({ "c/a/index.js": "// edited" })).toEqual(["c/a/index.js"]);
  expect(await built(modules("c/d.js"))).toEqual(
    expect.arrayContaining(["child.js", expect.stringMatching(/^page.js/)]),
  );
  expect(latest().read("index.html")).toContain("./c/d.js");
});

describe("a list depends on more than names", () => {
  const manifest = (more: object) => JSON.stringify({ name: "kit", ...more });

  test.each<[string, string, (it: Project) => unknown, (it: Project) => unknown]>([
    [
      "a folder's main",
      "./m/*",
      (it) => it.write({ "m/x/package.json": manifest({ main: "a.js" }) }),
      (it) => it.write({ "m/x/package.json": manifest({ main: "b.js" }) }),
    ],
    [
      "a link's target",
      "./l/*.js",
      (it) => it.link("l/it.js", "m/x/a.js"),
      (it) => (it.remove("l/it.js"), it.link("l/it.js", "m/x/b.js")),
    ],
    [
      "a package's exports",
      "kit/*",
      (it) =>
        it.write({ "m/x/package.json": manifest({ exports: { "./a": "./a.js" } }) }).link("node_modules/kit", "m/x"),
      (it) => it.write({ "m/x/package.json": manifest({ exports: { "./b": "./b.js" } }) }),
    ],
  ])("%s", async (_, pattern, prepare, change) => {
    const project = createProject({ ...modules("m/x/a.js", "m/x/b.js"), "index.js": `import "${pattern}";` });
    prepare(project);
    const { latest } = await watch(project);
    expect(latest().run().log).toEqual(["m/x/a.js"]);
    change(project);
    await eventually(() => expect(latest().run().log).toEqual(["m/x/b.js"]));
  });

  test("the variables that a file lets `with` set", async () => {
    const sheet = (flag: string) => `$n: 0 ${flag}; .x { from: "#{$n}" }`;
    const project = createProject({
      "c/a.scss": sheet("!default"),
      "c/b.scss": sheet(""),
      "main.scss": '@use "c/*" with ($n: 1);',
    });
    const { latest } = await watch(project);
    project.write({ "c/b.scss": sheet("!default") });
    await eventually(() => expect(sheetsIn(latest().css)).toEqual(["1", "1"]));
  });
});

test("an importer that leaves the build and comes back has missed nothing", async () => {
  const project = createProject({
    ...modules("m/a.js"),
    "all.js": 'import "./m/*.js";',
    "index.js": 'import "./all.js";',
  });
  const { built, latest } = await watchBuilds(project);
  await built({ "index.js": "" });
  expect([...latest().stats.compilation.contextDependencies]).toEqual([]);
  await built({ ...modules("m/b.js"), "index.js": 'import "./all.js";' });
  expect(latest().run().log).toEqual(["m/a.js", "m/b.js"]);
});

test("invalidate() looks at a base that the watcher ignores", async () => {
  const project = createProject({ ...modules("m/a.js"), "index.js": 'import "./m/*.js";' });
  const { latest, compiler } = await watch(project, {}, { ignored: "**/m" });
  project.write(modules("m/b.js"));
  compiler.watching!.invalidate();
  await eventually(() => expect(latest().run().log).toEqual(["m/a.js", "m/b.js"]));
});

test("an edit to a called file builds the importer again only if it brings a this", async () => {
  const project = createProject({
    "m/get.js": 'export default () => "got";',
    "m/list.js": "export default () => 1;",
    "index.js": 'import * as api from "./m/*.js"; export default api.list();',
  });
  const { built, latest } = await watchBuilds(project);
  expect(await built({ "m/list.js": "export default () => 2;" })).toEqual(["m/list.js"]);
  await built({ "m/list.js": "export default function () { return this.get(); }" });
  expect(latest().run().exports.default).toBe("got");
});
