import { contentOf, scripts } from "../support/bundler";
import { createLayout, paste, readAdvice, readViteBuilds, viteHost } from "../support/output/hosts";
import type { Files } from "../support/project";
import { serveVite, startVite, viteBuild, viteStarter } from "../support/vite";
import { eventually, settled } from "../support/watch";

/** The config is `vite.json`, with the plugin's options in `ignore.json`. */
function withConfig(config: object, files: Files) {
  return viteStarter("newest", {
    "vite.json": JSON.stringify({ server: { host: "127.0.0.1" }, ...config }),
    "ignore.json": "[]",
    "vite.config.js": `import fs from "node:fs"; import globs from "glob-import-loader/vite";
      const read = (name) => JSON.parse(fs.readFileSync(name));
      export default { ...read("vite.json"), plugins: [globs({ ignore: read("ignore.json") })] };`,
    ...files,
  });
}

const SOURCES = { ...scripts("src/a.js"), "src/main.js": 'import "./**/*.{js,cjs,mjs}"; export const a = 1;' };
const input = "src/main.js";

test.each<[string, object, string[]]>([
  ["output.dir", { build: { rollupOptions: { input, output: { dir: "src/web" } } } }, ["web/**"]],
  [
    "several outputs",
    { build: { rollupOptions: { input, output: [{ dir: "src/es" }, { dir: "src/cjs", format: "cjs" }] } } },
    ["cjs/**", "es/**"],
  ],
  [
    "a library's formats among the sources",
    { build: { outDir: "src", emptyOutDir: false, lib: { entry: input, fileName: "lib", formats: ["es", "cjs"] } } },
    ["lib.cjs", "lib.js"],
  ],
  [
    "several environments",
    {
      builder: {},
      environments: {
        client: { build: { outDir: "src/client", rollupOptions: { input } } },
        ssr: { build: { outDir: "src/server", rollupOptions: { input } } },
      },
    },
    ["client/**", "server/**"],
  ],
])("with %s, one paste ends the error and no output is bundled", (_, config, advice) => {
  const project = withConfig(config, SOURCES);
  const before = contentOf(project, "src");
  const refused = viteBuild(project);
  expect([refused.status, readAdvice(refused.output), contentOf(project, "src")]).toEqual([1, advice, before]);
  project.write({ "ignore.json": JSON.stringify(advice) });
  expect(viteBuild(project)).toEqual({ status: 0, output: "" });
  const first = contentOf(project, "src");
  expect([viteBuild(project).output, contentOf(project, "src")]).toEqual(["", first]);
});

test("an environment with no glob may not write below another's base", () => {
  const ssr = { build: { outDir: "src/server", rollupOptions: { input: "server.js" } } };
  const project = withConfig({ builder: {}, environments: { ssr } }, { ...SOURCES, ...scripts("server.js") });
  expect(readAdvice(viteBuild(project).output)).toEqual(["server/**"]);
});

test("a dist that an output or an environment names is not entered", () => {
  const ssr = { build: { outDir: "src/build", rollupOptions: { input } } };
  const client = { build: { rollupOptions: { input, output: { dir: "src/dist/web" } } } };
  const project = withConfig({ builder: {}, environments: { client, ssr } }, SOURCES);
  viteBuild(project);
  const first = contentOf(project, "src");
  expect([viteBuild(project), contentOf(project, "src")]).toEqual([{ status: 0, output: "" }, first]);
});

test("a hand-made logo in an outDir that is not emptied is a source, also to the dev server", async () => {
  const project = withConfig(
    { root: "site", build: { outDir: "static", emptyOutDir: false } },
    {
      "site/index.html": '<script type="module" src="/main.js"></script>',
      "site/main.js": 'import all from "./**/*.svg"; console.log(all);',
      "site/static/logo.svg": '<svg id="hand-made"/>',
    },
  );
  expect(viteBuild(project)).toEqual({ status: 0, output: "" });
  expect(Object.values(contentOf(project, "site/static/assets")).join()).toContain("hand-made");
  expect(await (await serveVite(project)).get("main.js")).toContain("static/logo.svg");
});

test("an asset's advice holds under any hash", () => {
  const build = { outDir: "src", assetsDir: ".", emptyOutDir: false, assetsInlineLimit: 0 };
  const main = 'import all from "./*.svg"; console.log(all);';
  const project = withConfig({ build }, { "src/main.js": main, "src/logo.svg": "<svg/>" });
  expect(readAdvice(viteBuild(project).output)).toEqual(["logo-????????.svg"]);
});

test("the public folder is not copied over a source", () => {
  const files = { ...SOURCES, "public/a.js": "// public" };
  const project = withConfig({ build: { outDir: "src", emptyOutDir: false } }, files);
  const before = contentOf(project, "src");
  expect(viteBuild(project).output).toMatch(/would overwrite \S*src\/a\.js/);
  expect(contentOf(project, "src")).toEqual(before);
});

describe("vite build --watch", () => {
  const layout = { pattern: "./src/**/*.js", sources: ["src/a.js"], folder: "src/web", filename: "[name]-[hash].js" };

  test.each([
    ["would write", {}],
    ["would delete", { clean: true, files: scripts("src/web/mine.js") }],
  ])("outlives the error that it %s a match, and builds once the glob is mended", async (text, more) => {
    const project = createLayout(viteHost("newest"), { ...layout, ...more }).backdate();
    const before = contentOf(project, "src");
    const printed = startVite(project, "build", "--watch");
    await eventually(() => expect(printed()).toContain(text));
    expect(contentOf(project, "src")).toEqual(before);
    await eventually(() => {
      project.write({ "index.js": 'import "./src/*.js";' });
      expect(Object.keys(contentOf(project, "src")).join()).toContain("web/app-");
    });
  });

  test("rests with its output ignored", async () => {
    const project = createLayout(viteHost("newest"), layout);
    paste(project, viteBuild(project).output);
    startVite(project, "build", "--watch");
    await eventually(() => expect(readViteBuilds(project)).toHaveLength(2));
    const watched = {
      get builds() {
        return readViteBuilds(project);
      },
    };
    await settled(watched);
    project.write(scripts("src/new.js"));
    await eventually(() => expect(watched.builds.at(-1)).toEqual(["src/a.js", "src/new.js"]));
    await settled(watched);
  });
});
