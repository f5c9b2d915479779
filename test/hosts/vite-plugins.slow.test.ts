import path from "node:path";
import { watchInProcess } from "../support/bundler";
import { capturing, print } from "../support/print";
import { createProject, named, sheets, sheetsIn, TOOLS } from "../support/project";
import { builtText, serveVite, viteBuild, viteStarter } from "../support/vite";
import { eventually } from "../support/watch";

/** Another package's plugin, by the name of its export, before or after ours. */
const beside = (name: string, place: string, exported = "default") =>
  capturing({ name, place, exported }, async ({ globs, load }) => {
    const other = (await load(name))[exported]();
    return { plugins: place === "before" ? [other, globs()] : [globs(), other] };
  });

const styles = {
  ...sheets("src/parts/a.css"),
  "src/main.js": 'import "./app.css";',
  "src/app.css": '@import "tailwindcss";\n@import "./parts/*.css";',
};

describe.each(["before", "after"])("a plugin %s ours", (place) => {
  test("with Tailwind", () => {
    const project = viteStarter("newest", styles, beside("@tailwindcss/vite", place));
    expect([viteBuild(project), sheetsIn(builtText(project, ".css"))]).toEqual([
      { status: 0, output: "" },
      ["src/parts/a.css"],
    ]);
  });

  test("with Svelte", () => {
    const files = {
      ...named("src/m/a.js"),
      "svelte.config.js": "export default {};",
      "src/App.svelte": '<script>import all from "./m/*.js" with { shape: "object" };</script><p>{all.a.default}</p>',
      "src/main.js":
        'import { mount } from "svelte"; import App from "./App.svelte"; mount(App, { target: document.body });',
    };
    const project = viteStarter("newest", files, beside("@sveltejs/vite-plugin-svelte", place, "svelte"));
    expect([viteBuild(project), builtText(project, ".js")]).toEqual([
      { status: 0, output: "" },
      expect.stringContaining("src/m/a.js"),
    ]);
  });
});

test.each([
  ["resolve.tsconfigPaths", ({ globs }) => ({ resolve: { tsconfigPaths: true }, plugins: [globs()] })],
  ["vite-tsconfig-paths", beside("vite-tsconfig-paths", "before")],
])("the paths of a referenced tsconfig, by %s", (_, config) => {
  const files = {
    ...named("src/pages/a.ts"),
    "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
    "tsconfig.app.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } }, /* app */ "include": ["src"] }',
    "src/main.js": 'import "./app.ts";',
    "src/app.ts": 'import all from "@/pages/*.ts"; console.log(all);',
  };
  const project = viteStarter("newest", files, config);
  expect([viteBuild(project).status, builtText(project, ".js")]).toEqual([
    0,
    expect.stringContaining("src/pages/a.ts"),
  ]);
});

test.each([
  ['@import "./inner.css";', '@import-glob "./parts/*.css";'],
  ['@import url("@/inner.css");', '@import "./parts/*.css";'],
  ['@reference "./inner.css";', '@import "./parts/*.css";'],
])("a glob behind %s is an error with its place and the way out", (outer, inner) => {
  const config = ({ globs, here }) => ({ plugins: [globs()], resolve: { alias: { "@": here("src") } } });
  const project = viteStarter("newest", { ...styles, "src/app.css": outer, "src/inner.css": `\n${inner}` }, config);
  expect(viteBuild(project)).toEqual({
    status: 1,
    output: expect.stringMatching(/inner.css:2:\d+: ".\/parts\/\*.css": .*Move the glob/),
  });
});

describe("Tailwind has a new file with no save of the stylesheet", () => {
  const POSTCSS = `import globs from "glob-import-loader/postcss"; import tailwind from "@tailwindcss/postcss";
    export default { plugins: [globs(), tailwind()] };`;

  test.each([
    ["its Vite plugin", {}, beside("@tailwindcss/vite", "before")],
    [
      "its PostCSS plugin under Vite",
      { "postcss.config.js": 'export default { plugins: { "@tailwindcss/postcss": {} } };' },
      undefined,
    ],
  ])("under %s", async (_, more, config) => {
    const project = viteStarter("newest", { ...styles, ...more }, config);
    const { get } = await serveVite(project);
    expect(sheetsIn(await get("/src/app.css?direct"))).toEqual(["src/parts/a.css"]);
    project.write(sheets("src/parts/b.css"));
    await eventually(async () =>
      expect(sheetsIn(await get("/src/app.css?direct"))).toEqual(["src/parts/a.css", "src/parts/b.css"]),
    );
  });

  test.each([
    ["its webpack loader", ["@tailwindcss/webpack", "glob-import-loader"]],
    ["its PostCSS plugin after ours", ["postcss-loader"]],
  ])("under %s", async (_, use) => {
    const config = {
      mode: "development",
      entry: "./src/app.css",
      output: { assetModuleFilename: "[name][ext]" },
      module: { rules: [{ test: /css$/, type: "asset/resource", use }] },
    };
    const project = createProject({
      ...styles,
      "package.json": "{}",
      "postcss.config.mjs": POSTCSS,
      "webpack.config.js": `module.exports = () => (${print(config)});`,
    });
    const watched = await watchInProcess(project.use().backdate());
    expect([watched.latest().errors, sheetsIn(project.read("dist/app.css"))]).toEqual([[], ["src/parts/a.css"]]);
    project.write(sheets("src/parts/b.css"));
    await eventually(() =>
      expect(sheetsIn(project.read("dist/app.css"))).toEqual(["src/parts/a.css", "src/parts/b.css"]),
    );
  });
});

test("Vitest's cache of modules serves no old list", () => {
  const files = {
    ...named("src/m/a.js"),
    "src/all.js": 'export { default } from "./m/*.js";',
    "a.test.js": 'import all from "./src/all.js"; test("prints", () => console.log("found " + all));',
  };
  const project = viteStarter("newest", files, ({ globs }) => ({
    plugins: [globs()],
    test: { globals: true, experimental: { fsModuleCache: true } },
  }));
  const printed = () => project.node(path.join(TOOLS, "vitest/vitest.mjs"), "run").stdout;
  expect(printed()).toContain("found src/m/a.js\n");
  project.write(named("src/m/b.js"));
  expect(printed()).toContain("found src/m/a.js,src/m/b.js\n");
});

test("experimental.bundledDev has each new file", async () => {
  const files = { ...named("src/m/a.js"), "src/main.js": 'import all from "./m/*.js"; console.log(all);' };
  const project = viteStarter("newest", files, ({ globs }) => ({
    plugins: [globs()],
    experimental: { bundledDev: true },
  }));
  const { get } = await serveVite(project);
  const getBundle = async () => get(/src="(\/assets\/.*?)"/.exec(await get("/"))![1]);
  await eventually(async () => expect(await getBundle()).toContain("src/m/a.js"));
  for (const file of ["src/m/b.js", "src/m/c.js"]) {
    project.write(named(file));
    await eventually(async () => expect(await getBundle()).toContain(file));
  }
});
