import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { everyForm, valuesUnderWebpack } from "../support/every-form";
import { named, sheets, sheetsIn, type Files, type Toolset } from "../support/project";
import { builtText, serveVite, startVite, viteBuild, viteStarter } from "../support/vite";
import { eventually } from "../support/watch";

const ALIAS = 'resolve: { alias: { "@": import.meta.dirname + "/src" } }';

describe.each<[number, Toolset]>([
  [5, "oldest"],
  [6, "older"],
  [7, "previous"],
  [8, "newest"],
])("Vite %i", (version, toolset) => {
  const bundler = version < 8 ? "rollupOptions" : "rolldownOptions";
  const forNode = `build: { target: "esnext", modulePreload: false, ${bundler}: { input: "src/main.js", output: { entryFileNames: "main.js" } } }`;

  test("every form and shape is as under webpack", async () => {
    const main = { "src/main.js": 'import { values } from "./forms.js"; values().then(console.log);' };
    const project = viteStarter(toolset, { ...everyForm, ...main }, `plugins: [globs()], ${ALIAS}, ${forNode}`);
    expect(viteBuild(project)).toMatchObject({ status: 0 });
    expect(JSON.parse(project.node("dist/main.js").stdout)).toEqual(await valuesUnderWebpack(project));
  });

  test("globs in Sass and Less partials, and in a page's own script and style, are their imports by hand", () => {
    const build = (one: (prefix: string, extension: string) => string[], plugins: string) => {
      const rules = (start: string, ...args: [string, string]) =>
        one(...args)
          .map((it) => `${start} "${it}";`)
          .join("");
      const files = {
        ...sheets("src/c/a.scss", "src/c/b.scss", "src/c/a.less", "src/c/b.less", "src/c/a.css", "src/c/b.css"),
        "src/c/a.js": 'console.log("a.js");',
        "src/c/b.js": 'console.log("b.js");',
        "src/main.js": 'import "./main.scss"; import "./main.less";',
        "src/main.scss": '@use "p";',
        "src/_p.scss": rules("@use", "c/", ".scss"),
        "src/main.less": '@import "q";',
        "src/q.less": rules("@import", "c/", ".less"),
        "index.html": `<style>${rules("@import", "./src/c/", ".css")}</style>
          <script type="module">import "/src/main.js"; ${rules("import", "./src/c/", ".js")}</script>`,
      };
      const project = viteStarter(toolset, files, `plugins: [${plugins}]`);
      const { status, output } = viteBuild(project);
      const css = sheetsIn(builtText(project, ".html") + builtText(project, ".css"));
      return { status, output, css, scripts: builtText(project, ".js").match(/[ab]\.js/g) };
    };
    const byHand = build((prefix, extension) => ["a", "b"].map((it) => prefix + it + extension), "");
    expect([byHand.status, byHand.css.length, byHand.scripts]).toEqual([0, 6, ["a.js", "b.js"]]);
    expect(build((prefix, extension) => [`${prefix}*${extension}`], "globs()")).toEqual(byHand);
  });

  test("a package's conditions, a plugin's alias and a Web Worker", () => {
    const exports = { "./locale/en-US": { import: "./en.js", require: "./en.cjs" } };
    const alias =
      '{ name: "alias", resolveId: (id) => (id.startsWith("%/") ? import.meta.dirname + "/lib" + id.slice(1) : null) }';
    const files = {
      ...named("node_modules/dates/en.js", "lib/a.js", "src/jobs/b.js"),
      "node_modules/dates/package.json": JSON.stringify({ name: "dates", type: "module", exports }),
      "src/worker.js": 'import jobs from "./jobs/*.js"; postMessage(jobs);',
      "src/main.js": `import locales from "dates/locale/en-*"; import lib from "%/*.js"; console.log(locales, lib);
        new Worker(new URL("./worker.js", import.meta.url), { type: "module" });`,
    };
    const project = viteStarter(toolset, files, `plugins: [globs(), ${alias}]`);
    expect(viteBuild(project)).toEqual({ status: 0, output: "" });
    for (const file of ["node_modules/dates/en.js", "lib/a.js", "src/jobs/b.js"])
      expect(builtText(project, ".js")).toContain(file);
  });

  test("the dev server's scan finds the packages behind globs", async () => {
    const dependency = (name: string): Files => ({
      [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: "1.0.0" }),
      [`node_modules/${name}/index.js`]: "module.exports = 1;",
      [`src/${name}/a.js`]: `export { default } from "${name}";`,
    });
    const files = {
      ...["relative", "aliased", "inline", "component"].map(dependency).reduce((all, it) => ({ ...all, ...it })),
      "src/App.vue": '<script setup>import all from "@/component/*.js";</script>',
      "src/main.js":
        'import { a } from "./relative/*"; import all from "@/aliased/*.js" with { shape: "tree" }; import "./App.vue";',
      "index.html": '<script type="module">import "/src/main.js"; import "@/inline/*.js";</script>',
    };
    // Vite 5 would keep the result of its scan until a page has loaded, which finds the packages by itself.
    const project = viteStarter(
      toolset,
      files,
      `plugins: [globs()], optimizeDeps: { holdUntilCrawlEnd: false }, ${ALIAS}`,
    );
    const { output } = await serveVite(project);
    await eventually(() => {
      const { optimized } = JSON.parse(project.read("node_modules/.vite/deps/_metadata.json"));
      expect(Object.keys(optimized).sort()).toEqual(["aliased", "component", "inline", "relative"]);
    });
    expect(output()).not.toMatch(/fail|error/i);
  });

  test("the dev server has a new match, also in a page's own script and style", async () => {
    const files = {
      ...named("src/m/a.js"),
      ...sheets("src/c/a.scss", "src/d/a.css"),
      "src/main.js": 'import "./m/*.js";',
      "src/main.scss": '@use "p";',
      "src/_p.scss": '@use "c/*";',
      "index.html": '<style>@import "./src/d/*.css";</style><script type="module">import "./src/m/*.js";</script>',
    };
    const project = viteStarter(toolset, files);
    const { get } = await serveVite(project);
    const page = await get("/");
    expect([sheetsIn(page), await get(/src="(\/index.html\?.*?)"/.exec(page)![1].replace("&amp;", "&"))]).toEqual([
      ["src/d/a.css"],
      expect.stringContaining("/m/a.js"),
    ]);
    expect((await get("/src/main.js")) + (await get("/src/main.scss"))).toMatch(/m\/a.js[^]*c\/a.scss/);
    project.write({ ...named("src/m/b.js"), ...sheets("src/c/b.scss") });
    await eventually(async () =>
      expect((await get("/src/main.js")) + (await get("/src/main.scss"))).toMatch(/m\/b.js[^]*c\/b.scss/),
    );
  });

  test("vite build --watch sees a missing base appear, and then a new file", async () => {
    const project = viteStarter(toolset, {
      "src/main.js": 'import all from "./late/deep/*.js"; console.log("list", all);',
    });
    const output = startVite(project, "build", "--watch");
    await eventually(() => expect(output()).toContain("built in"));
    for (const file of ["src/late/deep/a.js", "src/late/deep/b.js"]) {
      await sleep(500);
      project.write(named(file));
      await eventually(() => expect(builtText(project, ".js")).toContain(file));
    }
  });

  test("chunkName names each file's chunk", () => {
    const main = 'import all from "./p/*.js" with { load: "lazy", chunkName: "page-[name]" }; console.log(all);';
    const project = viteStarter(toolset, { ...named("src/p/a.js", "src/p/b.js"), "src/main.js": main });
    expect(viteBuild(project)).toEqual({ status: 0, output: "" });
    expect(fs.readdirSync(project.path("dist/assets")).sort().join()).toMatch(
      /^index-.*,page-a-[\w-]+\.js,page-b-[\w-]+\.js$/,
    );
  });

  test("with no glob, Less's additionalData leaves the source map as it is", async () => {
    const config = (plugins: string) =>
      `plugins: [${plugins}], css: { devSourcemap: true, preprocessorOptions: { less: { additionalData: "@a: 1;\\n@b: 2;\\n@c: 3;\\n" } } }`;
    const mappingsWith = async (plugins: string) => {
      const { get } = await serveVite(
        viteStarter(toolset, { "src/main.js": "", "src/a.less": "\np { order: @b; }" }, config(plugins)),
      );
      const [, map] = /base64,([\w+/=]+)/.exec(await get("/src/a.less?direct"))!;
      return JSON.parse(Buffer.from(map, "base64").toString()).mappings;
    };
    expect(await mappingsWith("globs()")).toBe(await mappingsWith(""));
  });
});

test("vite-plugin-sass-glob-import and this plugin give the same CSS", () => {
  const files = {
    ...sheets("src/parts/_a.scss", "src/parts/_b.scss", "src/parts/deep/_c.scss"),
    "src/main.scss": '@import "parts/**/*.scss";',
    "src/main.js": 'import "./main.scss";',
  };
  const [theirs, ours] = ["theirs", "globs"].map((plugin) => {
    const project = viteStarter(
      "previous",
      files,
      `plugins: [${plugin}()]`,
      'import theirs from "vite-plugin-sass-glob-import";',
    );
    expect(viteBuild(project).status).toBe(0);
    return builtText(project, ".css");
  });
  expect(theirs).toContain("_c.scss");
  expect(ours).toBe(theirs);
});
