import { spawn, type ChildProcess } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { projectOf, watchInProcess, type Config } from "../support/bundler";
import { capturing } from "../support/print";
import { ROOT, type Files } from "../support/project";
import { startRollup, type RollupTool } from "../support/rollup";
import { eventually, settled } from "../support/watch";
import {
  ALL,
  expectToFollowChanges,
  IMPORTS,
  INDEX,
  pages,
  PATTERNS,
  start,
  toRunning,
  viteFiles,
  viteHosts,
  watchViteBuild,
  type Host,
  type Running,
} from "../support/watching-hosts";

const children: ChildProcess[] = [];
afterEach(() => children.splice(0).forEach((it) => it.kill()));

const bundlerHost = (bundler: string, config: Config, files: Files = { "index.js": INDEX }): Host => ({
  files,
  config,
  async start(project) {
    const { builds, latest } = await watchInProcess(project, bundler);
    return { builds, read: () => latest().modules!.join() };
  },
});

/** An alias, which Vite is asked to resolve, and a plugin that makes each search end long after it began. */
const slowViteFiles = () => ({
  ...viteFiles(undefined, [
    { name: "slow", enforce: "pre", resolveId: () => new Promise((done) => setTimeout(done, 40)) },
  ]),
  "index.js": INDEX.replaceAll('"./', '"@/'),
});

const rollupHost = (tool: RollupTool, place: object = { input: "index.js", output: { dir: "dist" } }): Host => ({
  files: {
    "index.js": INDEX,
    [`${tool}.config.mjs`]: `import globs from "glob-import-loader/rollup";
      const report = { name: "report", writeBundle: (_, bundle) => console.log("modules:", bundle["index.js"].moduleIds.join()) };
      export default { ...${JSON.stringify(place)}, plugins: [globs({ empty: "ignore" }), report] };`,
  },
  start: (project) => toRunning(startRollup(project.install("glob-import-loader"), tool)),
});

const entry = { "[name]": PATTERNS };
const ENTRIES = capturing({ entry }, ({ globs }) => ({ entry, plugins: [globs()] }));

const HOSTS: Record<string, Host> = {
  // This webpack lies beside the package's own dependencies, as in a user's project.
  webpack: bundlerHost(path.join(ROOT, "node_modules/webpack"), { entry: "./index.js" }),
  "webpack, polling": bundlerHost("webpack", { entry: "./index.js", watchOptions: { poll: 50 } }),
  Rspack: bundlerHost("@rspack/core", { entry: "./index.js" }),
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
    config: ({ ours }) => ({
      entry: "./index.ts",
      module: { rules: [{ test: /\.ts$/, use: ["ts-loader", ours.loader] }] },
    }),
    async start(project) {
      const { latest } = await watchInProcess(project);
      return { read: () => latest().errors.join() };
    },
  },
  ...viteHosts("newest"),
  Rollup: rollupHost("rollup"),
  Rolldown: rollupHost("rolldown"),
  tsdown: rollupHost("tsdown", { entry: "index.js", outputOptions: { entryFileNames: "[name].js" } }),
  "vite build --watch, with a slow resolver": { files: slowViteFiles(), start: watchViteBuild },
  // Its own watcher lists the folders, and builds again for any new name there.
  esbuild: {
    files: { "index.js": INDEX },
    start(project) {
      const script = path.join(ROOT, "test/support/watch-esbuild.js");
      children.push(spawn(process.execPath, [script], { cwd: project.dir, stdio: "ignore" }));
      return { read: () => project.read("../modules") };
    },
  },
  "types --watch": {
    files: { "index.js": INDEX },
    start(project) {
      children.push(
        spawn(process.execPath, [path.join(ROOT, "dist/exports/command.js"), "types", "--watch"], {
          cwd: project.dir,
          stdio: "ignore",
        }),
      );
      return { read: () => project.read("glob-imports.d.ts") };
    },
  },
};

test.each(Object.entries(HOSTS))("%s follows each change, and no other starts a build", (_, host) =>
  expectToFollowChanges(host),
);

// In a container, a mounted folder sends no events.
const DEAF =
  'require("node:fs").watch = () => Object.assign(new (require("node:events"))(), { close() {}, ref() {}, unref() {} });';

test.each<[string, object | undefined, NodeJS.ProcessEnv]>([
  ["build.watch", { watcher: { usePolling: true, pollInterval: 50 } }, {}],
  ["CHOKIDAR_USEPOLLING", undefined, { CHOKIDAR_USEPOLLING: "true" }],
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
  const config = ({ bundler, here }) => ({
    entry: "./index.js",
    plugins: [new bundler.WatchIgnorePlugin({ paths: [here("m"), /far/] })],
  });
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
    const project = projectOf({ ...pages("m/kept"), "index.js": 'import "./m/*.js";' }, { entry: "./index.js" });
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

test.each(["Rspack", "vite build --watch", "Vite's dev server", "Rollup", "Rolldown"])(
  "%s notices a this that comes into a called file",
  async (name) => {
    const host = HOSTS[name];
    const files = {
      ...host.files,
      "api/admin.js": "export default 1;",
      "api/list.js": "export default () => 2;",
      "index.js": 'import * as api from "./api/*.js"; console.log(api.list());',
    };
    const project = projectOf(files, host.config, host.toolset).backdate();
    const running = await host.start(project);
    const readBuilt = () =>
      fs
        .readdirSync(project.path("dist"), { recursive: true, encoding: "utf8" })
        .flatMap((it) => (it.endsWith(".js") ? project.read(`dist/${it}`) : []))
        .join();
    const readCode = name === "Vite's dev server" ? running.read : readBuilt;
    await eventually(async () => expect(await readCode()).toContain("get list"));
    expect(await readCode()).not.toContain("get admin");
    if (running.builds) await settled(running as Required<Running>);
    project.write({ "api/list.js": "export default function () { return this.admin; }" });
    await eventually(async () => expect(await readCode()).toContain("get admin"));
  },
);
