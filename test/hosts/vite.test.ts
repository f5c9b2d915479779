import fs from "node:fs";
import path from "node:path";
import { contentOf } from "../support/bundler";
import { examples } from "../support/docs";
import { everyForm, valuesUnderWebpack } from "../support/every-form";
import { createProject, TOOLS, sheets, sheetsIn, type Files, type Project } from "../support/project";

function viteProject(files: Files, config = "", options = "") {
  const alias = '{ "@": import.meta.dirname + "/src" }';
  return createProject({
    "vite.config.mjs": `import globImports from "glob-import-loader/vite";
      export default { plugins: [globImports(${options})], resolve: { alias: ${alias} }, ${config} };`,
    ...files,
  }).install("glob-import-loader", "vite", "vitest", "less", "sass");
}

function exec(project: Project, bin: string, ...args: string[]) {
  const { status, stdout, stderr } = project.node(path.join(TOOLS, bin), ...args);
  return { status, output: stdout + stderr };
}

const vitest = (project: Project) => exec(project, "vitest/vitest.mjs", "run", "--globals");
const viteBuild = (project: Project, ...args: string[]) =>
  exec(project, "vite/bin/vite.js", "build", "--logLevel=warn", ...args);

function builtCss(project: Project): string {
  expect(viteBuild(project)).toEqual({ status: 0, output: "" });
  const name = fs.readdirSync(project.path("dist/assets")).find((it) => it.endsWith(".css"));
  return project.read(`dist/assets/${name}`);
}

describe("every form and shape is as under webpack", () => {
  test("in Vitest", async () => {
    const project = viteProject({
      ...everyForm,
      "a.test.js": `import { writeFileSync } from "node:fs"; import { values } from "./src/forms.js";
        test("saves", async () => writeFileSync("saved.json", await values()));`,
    });
    expect(vitest(project)).toMatchObject({ output: expect.stringContaining("1 passed"), status: 0 });
    expect(JSON.parse(project.read("saved.json"))).toEqual(await valuesUnderWebpack(project));
  });

  test("in vite build", async () => {
    const project = viteProject(
      { ...everyForm, "print.js": 'import { values } from "./src/forms.js"; console.log(await values());' },
      'build: { rolldownOptions: { input: "print.js", output: { entryFileNames: "print.mjs", chunkFileNames: "[name].mjs" } }, modulePreload: false }',
    );
    expect(viteBuild(project)).toMatchObject({ output: expect.stringContaining('"getter"'), status: 0 });
    expect(JSON.parse(project.node("dist/print.mjs").stdout)).toEqual(await valuesUnderWebpack(project));
  });
});

test("the manual's config works, and a stack trace keeps the user's line and column", () => {
  const line = 'test("fails", () => { throw new Error("found " + all.length); });';
  const project = viteProject({
    "m/a.js": "",
    "m/b.js": "",
    "a.test.js": `import all\n  from "./m/*.js";\n${line}`,
    "vite.config.mjs": examples("docs/tools.md", "Vite and Vitest")[0],
  });
  const { output } = vitest(project);
  expect(output).toContain("found 2");
  expect(output).toContain(`a.test.js:3:${line.indexOf("new Error") + 1}`);
});

test("a loader prefix is an error with the place and the way out", () => {
  const project = viteProject({ "m/a.js": "", "a.test.js": '\nimport "raw-loader!./m/*.js";' });
  expect(vitest(project).output).toContain('a.test.js:2:8: "raw-loader!./m/*.js": only webpack runs the loaders');
});

describe("stylesheets", () => {
  const page = { "index.html": '<script type="module" src="./index.js"></script>' };
  const matches = sheets(
    "src/c/a.scss",
    "src/c/b.scss",
    "lib/p/c.scss",
    "src/d/d.scss",
    "src/l/e.less",
    "src/l/f.less",
    "src/s/g.css",
    "src/m/h.css",
  );
  const written = (globs: Record<string, string>) => ({
    ...page,
    ...matches,
    "index.js": `import "./src/main.scss"; import "./src/main.less"; import "./src/main.css"; ${globs.script}`,
    "src/main.scss": `@use "parts"; ${globs.loadPath}`,
    "src/_parts.scss": globs.alias,
    "src/main.less": '@import "p";',
    "src/p.less": globs.less,
    "src/main.css": globs.css,
  });
  const config = (data: string) =>
    `css: { preprocessorOptions: { scss: { loadPaths: ["lib"], additionalData: '${data}' } } }`;
  const byHand = written({
    alias: '@use "@/c/a"; @use "@/c/b";',
    loadPath: '@use "p/c";',
    less: '@import "l/e"; @import "l/f";',
    css: '@import "./s/g.css";',
    script: 'import "./src/m/h.css";',
  });
  const globbed = written({
    alias: '@use "@/c/*";',
    loadPath: '@use "p/*";',
    less: '@import "l/*";',
    css: '@import "./s/*";',
    script: 'import "./src/m/*.css";',
  });

  test("a glob is its imports by hand, in partials and additionalData too", () => {
    const css = builtCss(viteProject(globbed, config('@use "d/*";')));
    expect([css, sheetsIn(css).length]).toEqual([
      builtCss(viteProject(byHand, `${config('@use "d/d";')}, plugins: []`)),
      8,
    ]);
  });

  test("an empty glob in a partial warns with the partial's line", () => {
    const project = viteProject({
      ...page,
      "index.js": 'import "./main.scss";',
      "main.scss": '@use "p";',
      "_p.scss": '\n@use "none/*";',
    });
    expect(viteBuild(project)).toEqual({ status: 0, output: expect.stringContaining('_p.scss:2:6: "none/*"') });
  });
});

test("the manual's entries build, with a script and a stylesheet of one name", () => {
  const project = viteProject({
    ...sheets("src/theme.css"),
    "src/theme.js": 'console.log("theme");',
    "pages/about.html": "<p>About</p>",
    "vite.config.mjs": examples("docs/entries.md", "With Vite")[0],
  });
  expect(viteBuild(project)).toEqual({ status: 0, output: "" });
  const written = Object.keys(contentOf(project)).map((name) => name.replace(/-[\w-]{8}\./, "."));
  expect(written).toEqual(["assets/css/theme.css", "assets/js/theme.js", "pages/about.html"]);
});
