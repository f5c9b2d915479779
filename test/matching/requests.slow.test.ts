import { buildInProcess } from "../support/bundler";
import { createProject, type Files } from "../support/project";

// A request that keeps the base as written must lead to its file.

const printing = (...names: string[]): Files =>
  Object.fromEntries(names.map((it) => [it, `console.log(${JSON.stringify(it)}); export default 1;`]));

const installed = (folder: string, name: string, manifest: object): Files => ({
  ...printing(`${folder}/${name}/lib/main.js`, `${folder}/${name}/lib/more.js`),
  [`${folder}/${name}/package.json`]: JSON.stringify({ name, ...manifest }),
});
const PACKAGES = {
  ...installed("node_modules", "@acme/plugin-a", { exports: { ".": "./lib/main.js", "./more": "./lib/more.js" } }),
  ...installed("app/node_modules", "@acme/plugin-b", { main: "lib/main.js" }),
  ...installed("node_modules", "@acme/plugin-b", { main: "lib/more.js" }),
  ...installed("node_modules/.pnpm/c/node_modules", "@acme/plugin-c", {
    main: "lib/main.js",
    exports: "./lib/main.js",
  }),
  ...installed("node_modules", "@acme/other", { main: "lib/main.js" }),
  ...installed("node_modules", "plugin-d", { exports: "./lib/main.js" }),
};
const PATHS_PLUGIN = 'plugins: [new (require("tsconfig-paths-webpack-plugin"))()]';
const tsconfig = (paths: object) =>
  JSON.stringify({
    compilerOptions: {
      baseUrl: ".",
      paths,
      module: "esnext",
      moduleResolution: "bundler",
      types: [],
      lib: ["es5", "dom"],
      skipLibCheck: true,
    },
  });

interface Case {
  glob: string;
  byHand: string[];
  files: Files;
  links?: Record<string, string>;
  config?: string;
  entry?: string;
  only?: string;
}

const links = { "node_modules/@acme/plugin-c": "node_modules/.pnpm/c/node_modules/@acme/plugin-c" };
const CASES: Record<string, Case> = {
  "packages, wherever they are installed": {
    glob: "@acme/plugin-*",
    byHand: ["a", "b", "c"].map((it) => `@acme/plugin-${it}`),
    files: PACKAGES,
    links,
  },
  "packages among the externals": {
    glob: "@acme/plugin-{a,b}",
    byHand: ["@acme/plugin-a", "@acme/plugin-b"],
    files: PACKAGES,
    config: `externals: { "@acme/plugin-b": 'var console.log("external")' }`,
  },
  "what packages offer": { glob: "@acme/*/more", byHand: ["@acme/plugin-a/more"], files: PACKAGES, links },
  "files in packages, unless exports forbid them": {
    glob: "@acme/plugin-*/lib/mo*.js",
    byHand: ["@acme/plugin-b/lib/more.js"],
    files: PACKAGES,
    links,
  },
  "packages with no scope": { glob: "plugin-*", byHand: ["plugin-d"], files: PACKAGES },
  "packages that only the package.json lists, as under Plug'n'Play": {
    glob: "@acme/plugin-*",
    byHand: ["@acme/plugin-z"],
    files: {
      ...printing("store/z.js"),
      "package.json": '{ "dependencies": { "@acme/plugin-z": "1", "@acme/plugin-gone": "1" } }',
    },
    config: `resolve: { plugins: [new (require("enhanced-resolve/lib/AliasPlugin"))("described-resolve", { name: "@acme/plugin-z", alias: __dirname + "/store/z.js" }, "resolve")] }`,
    only: "webpack",
  },
  "packages that a tsconfig lists one by one": {
    glob: "@acme/plugin-*",
    byHand: ["@acme/plugin-x", "@acme/plugin-y"],
    files: {
      ...printing("libs/x/index.js", "libs/y/index.js"),
      "tsconfig.json": tsconfig({ "@acme/plugin-x": ["libs/x/index.js"], "@acme/plugin-y": ["libs/y/index.js"] }),
    },
    config: `resolve: isRspack ? { tsConfig: __dirname + "/tsconfig.json" } : { ${PATHS_PLUGIN} }`,
  },
  "TypeScript behind a paths plugin that knows no extensionAlias": {
    glob: "@/lib/*.ts",
    byHand: ["@/lib/a", "@/lib/b"],
    entry: "app/index.ts",
    files: { ...printing("src/lib/a.ts", "src/lib/b.ts"), "tsconfig.json": tsconfig({ "@/*": ["src/*"] }) },
    config: `resolve: { extensions: [".ts", ".js"], extensionAlias: { ".js": [".ts", ".js"] },
      plugins: [new (require("tsconfig-paths-webpack-plugin"))({ extensions: [".ts", ".js"] })] }`,
    only: "webpack",
  },
  "a match that an alias empties": {
    glob: "@/*.js",
    byHand: ["@/a.js", "@/b.js"],
    files: printing("src/a.js", "src/b.js"),
    config: 'resolve: { alias: { "@/a.js": false, "@": __dirname + "/src" } }',
  },
  "a linked folder whose index file is a link too": {
    glob: "./m/*",
    byHand: ["./m/x"],
    files: printing("far/away/real.js"),
    links: { "app/m/x": "folder", "folder/index.js": "far/away/real.js" },
  },
};

describe.each([
  ["webpack", "development"],
  ["@rspack/core", "production"],
])("under %s in %s", (bundler, mode) => {
  const cases = Object.entries(CASES).filter(([, { only = bundler }]) => only === bundler);
  test.each(cases)("%s", async (_, { glob, byHand, files, links = {}, config = "", entry = "app/index.js" }) => {
    const project = createProject({
      "package.json": "{}",
      ...files,
      [entry]: `import "${glob}";`,
      [entry.replace("index", "hand")]: byHand.map((it) => `import "${it}";`).join(""),
      "webpack.config.js": `module.exports = ({ isRspack }) => ({ mode: "${mode}", target: "node",
        entry: { main: "./${entry}", hand: "./${entry.replace("index", "hand")}" },
        module: { rules: [{ test: /\\.ts$/, loader: "ts-loader" }, { enforce: "pre", loader: "glob-import-loader" }] }, ${config} });`,
    }).use();
    for (const [name, target] of Object.entries(links)) project.link(name, target);
    expect(await buildInProcess(project, bundler)).toMatchObject({ errors: [], warnings: [] });
    const expected = project.node("dist/hand.js").stdout;
    expect(expected).not.toBe("");
    expect(project.node("dist/main.js").stdout).toBe(expected);
  });
});

test("a key has no extension, also where imports lead from .js to .ts", async () => {
  const project = createProject({
    ...printing("src/routes/a.ts"),
    "package.json": '{ "imports": { "#r/*.js": "./src/routes/*.ts" } }',
  });
  const { code } = await require("glob-import-loader").expand('import * as r from "#r/*.js";', {
    file: project.path("index.js"),
  });
  expect(code).toBe('import r0 from "#r/a.js"; var r = { a: r0 };');
});
