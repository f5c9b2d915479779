import { spawn, type ChildProcess } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { projectOf, watchInProcess } from "../support/bundler";
import { createRepository } from "../support/changes";
import { ROOT, type Files, type Project } from "../support/project";
import { serveVite, startVite } from "../support/vite";
import { eventually, settled } from "../support/watch";

// One table of changes, against every host that watches. A match is called `<name>.page.js`, and its text holds no name.

const pages = (...names: string[]): Files =>
  Object.fromEntries(names.map((it) => [`${it}.page.js`, "export default 1;"]));
const namesIn = (text: string) => [...new Set(text.match(/\w+(?=\.page\b)/g))].sort();

interface Scenario {
  pattern: string;
  prepare(project: Project): unknown;
  /** Each change, with the names that it adds, and those that it takes away after a `-`. */
  steps: [change: (project: Project) => unknown, difference: string][];
}

const SCENARIOS: Record<string, Scenario> = {
  "adding, renaming and removing": {
    pattern: "./m/**/*.page.js",
    prepare: (it) => it.write(pages("m/kept", "m/old")),
    steps: [
      [(it) => it.write(pages("m/new/deep/added")), "added"],
      [(it) => it.rename("m/old.page.js", "m/renamed.page.js"), "renamed -old"],
      [(it) => it.remove("m/new"), "-added"],
    ],
  },
  "a base that comes and goes": {
    pattern: "./a/b/*.page.js",
    prepare: () => undefined,
    steps: [
      [(it) => it.write(pages("a/b/first")), "first"],
      [(it) => it.remove("a"), "-first"],
      [(it) => it.write(pages("a/b/second")), "second"],
    ],
  },
  "a folder behind a symlink": {
    pattern: "./l/**/*.page.js",
    prepare: (it) => it.write(pages("far/linked")).link("l/link", "far"),
    steps: [[(it) => it.write(pages("far/behind")), "behind"]],
  },
  "a folder that is moved away and made again": {
    pattern: "./r/**/*.page.js",
    prepare: (it) => it.write(pages("r/x/again", "r/top")),
    steps: [
      [(it) => (it.remove("r/x"), it.write(pages("r/x/again", "r/x/removed"))), "removed"],
      [(it) => it.write(pages("r/x/heard")), "heard"],
      [(it) => (it.rename("r/x", "away"), it.write(pages("r/x/again"))), "-removed -heard"],
      [(it) => it.write(pages("r/x/moved")), "moved"],
      [(it) => (it.rename("r", "further"), it.write(pages("r/x/again"))), "-moved -top"],
      [(it) => it.write(pages("r/x/last")), "last"],
    ],
  },
  "a generator that swaps in the base, or a folder above it": {
    pattern: "./gen/api/**/*.page.js",
    prepare: (it) => it.write(pages("gen/api/q/stale")),
    steps: [
      [
        (it) => (it.write(pages("tmp/q/swapped")).rename("gen/api", "was"), it.rename("tmp", "gen/api")),
        "swapped -stale",
      ],
      [(it) => it.write(pages("gen/api/q/inside")), "inside"],
      [(it) => (it.rename("gen", "gen.bak"), it.write(pages("gen/api/fresh"))), "fresh -swapped -inside"],
      [(it) => it.write(pages("gen/api/next")), "next"],
    ],
  },
  "a folder of folders that is swapped below the base": {
    pattern: "./s/**/*.page.js",
    prepare: (it) => it.write(pages("s/only/folders/before")),
    steps: [
      [
        (it) => {
          it.write(pages("made/folders/instead")).rename("s/only", "s.bak");
          it.rename("made", "s/only");
        },
        "instead -before",
      ],
      [(it) => it.write(pages("s/only/folders/since")), "since"],
    ],
  },
  "a folder that git removes and makes again": {
    pattern: "./g/**/*.page.js",
    prepare(project) {
      const commit = createRepository(project, "g");
      commit("one", () => project.write(pages("g/stays", "g/x/one")));
      commit("two", () => project.rename("g/x/one.page.js", "g/x/two.page.js"));
    },
    steps: [
      [(it) => it.git("checkout", "one"), "one -two"],
      [(it) => it.write(pages("g/x/after")), "after"],
      [(it) => it.remove("g/x/after.page.js"), "-after"],
      [(it) => it.git("checkout", "two"), "two -one"],
      [(it) => it.write(pages("g/x/later")), "later"],
    ],
  },
};
const FIRST = ["again", "before", "kept", "linked", "old", "stale", "stays", "top", "two"];
const PATTERNS = Object.values(SCENARIOS).map(({ pattern }) => pattern);
const IMPORTS = PATTERNS.map((it, at) => `import m${at} from "${it}" with { shape: "object", key: "file" };`).join(
  "\n",
);
const ALL = `{ ${PATTERNS.map((_, at) => `...m${at}`)} }`;
const INDEX = `${IMPORTS}\nconsole.log(${ALL});`;

interface Running {
  /** A text that names each match. */
  read(): string | Promise<string>;
  builds?: unknown[];
}

interface Host {
  files: Files;
  config?: string;
  start(project: Project): Running | Promise<Running>;
}

const children: ChildProcess[] = [];
afterEach(() => children.splice(0).forEach((it) => it.kill()));

const bundlerHost = (bundler: string, config: string, files: Files = { "index.js": INDEX }): Host => ({
  files,
  config,
  async start(project) {
    const { builds, latest } = await watchInProcess(project, bundler);
    return { builds, read: () => latest().modules!.join() };
  },
});

const viteFiles = (watch = "undefined") => ({
  "index.js": INDEX,
  "index.html": '<script type="module" src="./index.js"></script>',
  "vite.config.mjs": `import globs from "glob-import-loader/vite";
    const report = { name: "report", generateBundle: (_, bundle) => console.log("modules:", Object.values(bundle).flatMap((it) => it.moduleIds ?? []).join()) };
    export default { plugins: [globs({ empty: "ignore" }), report], server: { host: "127.0.0.1" }, build: { watch: ${watch} } };`,
});

function watchViteBuild(project: Project): Running {
  const output = startVite(project.install("glob-import-loader"), "build", "--watch");
  const list = () => output().match(/modules: .*/g) ?? [];
  return {
    read: () => list().at(-1) ?? "",
    get builds() {
      return list();
    },
  };
}

/** An alias, which Vite is asked to resolve, and a plugin that makes each search end long after it began. */
const slowViteFiles = () => ({
  ...viteFiles(),
  "index.js": INDEX.replaceAll('"./', '"@/'),
  "vite.config.mjs": viteFiles()["vite.config.mjs"].replace(
    "plugins: [",
    `resolve: { alias: { "@": process.cwd() } },
    plugins: [{ name: "slow", enforce: "pre", resolveId: () => new Promise((done) => setTimeout(done, 40)) }, `,
  ),
});

const ENTRIES = `{ entry: { "[name]": ${JSON.stringify(PATTERNS)} }, plugins: [globs()] }`;

const HOSTS: Record<string, Host> = {
  // This webpack lies beside the package's own dependencies, as in a user's project.
  webpack: bundlerHost(path.join(ROOT, "node_modules/webpack"), '{ entry: "./index.js" }'),
  "webpack, polling": bundlerHost("webpack", '{ entry: "./index.js", watchOptions: { poll: 50 } }'),
  Rspack: bundlerHost("@rspack/core", '{ entry: "./index.js" }'),
  "webpack's entries": bundlerHost("webpack", ENTRIES, {}),
  "Rspack's entries": bundlerHost("@rspack/core", ENTRIES, {}),
  "ts-loader's project": {
    // The file with the globs is no module of the build. The keys show in the message of a type error.
    files: {
      "list.ts": `${IMPORTS}\nexport const all = ${ALL};`,
      "index.ts":
        'import type { all } from "./list"; export const keys: { all: keyof typeof all } = { all: 0 as never } as { all: keyof typeof all }; export const wrong: number = { ...(keys as unknown as typeof all) };',
      "tsconfig.json": JSON.stringify({
        compilerOptions: {
          module: "esnext",
          moduleResolution: "bundler",
          allowJs: true,
          noErrorTruncation: true,
          types: [],
          lib: ["es5"],
          outDir: "out",
        },
        files: ["index.ts"],
      }),
    },
    config: '{ entry: "./index.ts", module: { rules: [{ test: /\\.ts$/, use: ["ts-loader", ours.loader] }] } }',
    async start(project) {
      const { latest } = await watchInProcess(project);
      return { read: () => latest().errors.join() };
    },
  },
  "vite build --watch": { files: viteFiles(), start: watchViteBuild },
  "vite build --watch, with a slow resolver": { files: slowViteFiles(), start: watchViteBuild },
  "Vite's dev server": {
    files: viteFiles(),
    async start(project) {
      const { get } = await serveVite(project.install("glob-import-loader"));
      return { read: async () => (await get("/index.js")).replace(/\/\/# sourceMappingURL.*/, "") };
    },
  },
  "types --watch": {
    files: { "index.js": INDEX },
    start(project) {
      children.push(
        spawn(process.execPath, [path.join(ROOT, "dist/cli/main.js"), "types", "--watch"], {
          cwd: project.dir,
          stdio: "ignore",
        }),
      );
      return { read: () => project.read("glob-imports.d.ts") };
    },
  },
};

async function start(host: Host) {
  const project = projectOf(host.files, host.config);
  for (const { prepare } of Object.values(SCENARIOS)) prepare(project);
  const running = await host.start(project.backdate());
  await eventually(async () => expect(namesIn(await running.read())).toEqual(FIRST));
  return { project, running };
}

test.each(Object.entries(HOSTS))("%s follows each change, and no other starts a build", async (_, host) => {
  const { project, running } = await start(host);
  const names = new Set(FIRST);
  for (const [scenario, { steps }] of Object.entries(SCENARIOS)) {
    for (const [change, difference] of steps) {
      change(project);
      for (const it of difference.split(" ")) names[it.startsWith("-") ? "delete" : "add"](it.replace("-", ""));
      await eventually(async () =>
        expect([scenario, namesIn(await running.read())]).toEqual([scenario, [...names].sort()]),
      );
    }
  }

  if (!running.builds) return;
  async function expectNoBuildFor(files: Files) {
    await settled(running as Required<Running>);
    const { length } = running.builds!;
    project.write(files);
    await settled(running as Required<Running>);
    expect(running.builds).toHaveLength(length);
  }
  await expectNoBuildFor({ "m/notes.md": "" });
  if (!host.files["index.js"]) return;
  // A glob goes from its file, and then a file with a glob leaves the build.
  for (const [at, code] of ['import "./other.js";', 'console.log("no glob");'].entries()) {
    project.write({
      "index.js": code,
      ...(at === 0 && { "other.js": 'import all from "./r/x/a*.page.js"; console.log(all);' }),
    });
    await eventually(async () => expect(namesIn(await running.read())).toEqual(at === 0 ? ["again"] : []));
    await expectNoBuildFor(pages(at === 0 ? "m/unwanted" : "r/x/another"));
  }
});

// In a container, a mounted folder sends no events.
const DEAF =
  'require("node:fs").watch = () => Object.assign(new (require("node:events"))(), { close() {}, ref() {}, unref() {} });';

test.each<[string, string, NodeJS.ProcessEnv]>([
  ["build.watch", "{ watcher: { usePolling: true, pollInterval: 50 } }", {}],
  ["CHOKIDAR_USEPOLLING", "undefined", { CHOKIDAR_USEPOLLING: "true" }],
])("Vite polls where %s says so", async (_, watch, env) => {
  const { project, running } = await start({
    files: { ...viteFiles(watch), "../deaf.cjs": DEAF },
    start: (it) =>
      watchViteBuild(Object.assign(it, { env: { ...env, NODE_OPTIONS: `--require ${it.path("../deaf.cjs")}` } })),
  });
  await settled(running as Required<Running>);
  project.write(pages("m/polled"));
  await eventually(async () => expect(await running.read()).toContain("polled"));
});

test("WatchIgnorePlugin holds for the bases too", async () => {
  const config = '{ entry: "./index.js", plugins: [new bundler.WatchIgnorePlugin({ paths: [here("m"), /far/] })] }';
  const { project, running } = await start(bundlerHost("webpack", config));
  await settled(running as Required<Running>);
  const { length } = running.builds!;
  project.write(pages("m/ignored", "far/unseen"));
  await settled(running as Required<Running>);
  expect(running.builds).toHaveLength(length);
  project.write(pages("g/seen"));
  await eventually(async () => expect(await running.read()).toContain("seen"));
});

test.each(["webpack", "@rspack/core"])(
  "a compiler of %s that watches, closes and watches again sees new files",
  async (bundler) => {
    const project = projectOf({ ...pages("m/kept"), "index.js": 'import "./m/*.js";' }, '{ entry: "./index.js" }');
    const watched = await watchInProcess(project, bundler);
    await settled(watched);
    const { length } = watched.builds;
    watched.send("restart");
    await eventually(() => expect(watched.builds.length).toBeGreaterThan(length));
    await settled(watched);
    fs.writeFileSync(project.path("m/new.page.js"), "");
    await eventually(() => expect(watched.latest().modules).toContain("m/new.page.js"));
  },
);
