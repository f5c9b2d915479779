import fs from "node:fs";
import { buildInProcess, contentOf, projectOf, scripts } from "../support/bundler";
import { RECORD } from "../support/output-cases";
import type { Project } from "../support/project";
import { startVite, viteBuild } from "../support/vite";
import { eventually, settled } from "../support/watch";

// One table of layouts, against every host that builds.

interface Layout {
  folder: string;
  /** With `[hash]` for the host's own placeholder. */
  filename: string;
  link?: [name: string, target: string];
}

const LAYOUTS: Record<string, Layout> = {
  "a folder below the base": { folder: "src/web", filename: "[name].[hash].js" },
  "one name among the sources": { folder: "src", filename: "bundle.js" },
  "hashed names among the sources": { folder: "src", filename: "[name]-[hash].js" },
  "a link that leads among the sources": { folder: "out", filename: "js/bundle.js", link: ["out/js", "src/pages"] },
};

const SOURCES = ["src/pages/about.js", "src/pages/report-20240315.js"];
const INDEX = 'import all from "./**/*.js"; console.log(all);';

interface Host {
  create(layout: Layout): Project;
  /** The files of the bundle, and all messages. */
  build(project: Project): Promise<[string[], string]>;
}

const bundlerHost = (bundler: string, entry: string, plugins: string): Host => ({
  create: ({ folder, filename }) =>
    projectOf(
      { ...scripts(...SOURCES), "src/index.js": plugins ? "" : INDEX },
      `{ entry: "${entry}", plugins: [${plugins}], output: { path: here("${folder}"), allowOutside: isRspack ? undefined : true,
        filename: "${filename.replace("[hash]", "[contenthash:8]")}" } }`,
    ),
  async build(project) {
    const { modules, errors, warnings } = await buildInProcess(project, bundler, { mode: "production" });
    return [modules!, [...errors, ...warnings].join()];
  },
});

const vite: Host = {
  create: ({ folder, filename }) =>
    projectOf({
      ...scripts(...SOURCES),
      "src/index.js": INDEX,
      "vite.config.mjs": `import globs from "glob-import-loader/vite"; import fs from "node:fs";
        const report = { name: "report", buildEnd() { fs.appendFileSync("../builds", JSON.stringify([...this.getModuleIds()]) + "\\n"); } };
        export default { plugins: [globs(), report], build: { outDir: "${folder}", emptyOutDir: false,
          rollupOptions: { input: "src/index.js", output: { entryFileNames: "${filename}" } } } };`,
    }).install("glob-import-loader"),
  async build(project) {
    const { output } = viteBuild(project);
    const ids: string[] = JSON.parse(project.read("../builds").trim().split("\n").at(-1)!);
    return [ids.flatMap((it) => (it.startsWith(project.dir) ? it.slice(project.dir.length + 1) : [])).sort(), output];
  },
};

const HOSTS: Record<string, Host> = {
  webpack: bundlerHost("webpack", "./src/index.js", ""),
  Rspack: bundlerHost("@rspack/core", "./src/index.js", ""),
  "webpack's entries": bundlerHost("webpack", "./src/**/*.js", "globs()"),
  "Rspack's entries": bundlerHost("@rspack/core", "./src/**/*.js", "globs()"),
  Vite: vite,
};

function create(host: Host, layout: Layout) {
  const project = host.create(layout);
  return layout.link ? project.link(...layout.link) : project;
}

describe.each(Object.entries(HOSTS))("under %s", (name, host) => {
  test.each(Object.entries(LAYOUTS))("%s", async (_, layout) => {
    const project = create(host, layout);
    const expected = ["src/index.js", ...SOURCES];
    for (const round of [1, 2]) {
      // An edit gives each build another hash.
      project.write({ [SOURCES[0]]: `console.log(${round});` });
      expect([round, ...(await host.build(project))]).toEqual([round, expected, ""]);
    }

    const { stdout } = project.cli(
      "list",
      ...(name.includes("entries") ? [] : ["src/index.js"]),
      "--json",
      ...(name === "Vite" ? ["-c", "vite.config.mjs"] : []),
    );
    const listed = JSON.parse(stdout)[0].matches.map(({ file }) => file.slice(project.dir.length + 1));
    expect(listed.filter((it) => it !== "src/index.js")).toEqual(SOURCES);

    // As in a new clone with committed output.
    project.remove(RECORD);
    const [files, messages] = await host.build(project);
    expect(files).toEqual(expected);
    expect(messages).toMatch(layout.filename.includes("[hash]") && layout.folder === "src" ? /is skipped/ : /^$/);
  });
});

test("a Vite library knows the bundles of all its formats", () => {
  const project = projectOf({
    ...scripts("src/a.js"),
    "src/index.js": 'import "./*.{js,mjs}"; export const a = 1;',
    "vite.config.mjs": `import globs from "glob-import-loader/vite";
      export default { plugins: [globs()], build: { outDir: "src", emptyOutDir: false,
        lib: { entry: "src/index.js", fileName: "bundle", formats: ["es", "cjs"] } } };`,
  }).install("glob-import-loader");
  viteBuild(project);
  const first = contentOf(project, "src");
  expect(Object.keys(first).filter((it) => it.startsWith("bundle"))).toHaveLength(2);
  expect([viteBuild(project).output, contentOf(project, "src")]).toEqual(["", first]);
});

test("vite build --watch warns of old output after a build, and not only when it ends", async () => {
  const project = create(vite, LAYOUTS["one name among the sources"]);
  viteBuild(project);
  project.write({ "vite.config.mjs": project.read("vite.config.mjs").replace("bundle.js", "other.js") });
  const printed = startVite(project, "build", "--watch");
  await eventually(() => expect(printed()).toMatch(/bundle\.js is skipped/));
});

test("vite build --watch rests", async () => {
  const project = create(vite, LAYOUTS["hashed names among the sources"]);
  startVite(project, "build", "--watch");
  const watched = {
    get builds() {
      return fs.existsSync(project.path("../builds")) ? project.read("../builds").trim().split("\n") : [];
    },
  };
  await eventually(() => expect(watched.builds).not.toEqual([]));
  await settled(watched);
  project.write(scripts("src/new.js"));
  await eventually(() => expect(watched.builds.at(-1)).toContain("new.js"));
  await settled(watched);
  expect(watched.builds.join()).not.toMatch(/index-/);
  expect(Object.keys(contentOf(project, "src")).filter((it) => it.startsWith("index-"))).toHaveLength(2);
});
