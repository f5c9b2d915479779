import path from "node:path";
import fc from "fast-check";
import { build, ours, run } from "../support/build";
import { buildInProcess } from "../support/bundler";
import { createProject, named, ROOT, sheets, TOOLS, type Files } from "../support/project";
import { runs } from "../support/seed";

const { expand } = require("glob-import-loader");

// The code around a glob stays as the user wrote it.

const SHARED: Files = {
  "src/api/get.js": 'export default () => "got";',
  "src/api/posts.js": "export default function () { return this.get(); }",
  "src/s/math.js": "export const one = () => 1; export function two() { return this.one() + 1; }",
  "src/pages/home.js": "export default 1;",
  "src/locales/en.json": '{ "hello": "Hello" }',
  "src/config/greet.js": "export default (name) => `Hello, ${name}`;",
  "src/config/db.js": 'export default "db";',
  "src/jsx/h.js": "export default (tag) => `<${tag}>`;",
  "src/jsx/tag.js": 'export default "p";',
};

const objectOf = (name: string, folder: string, files: string[], clause = (it: string) => it) =>
  `${files.map((it) => `import ${clause(path.parse(it).name)} from "./${folder}/${it}";`).join(" ")}
  var ${name} = { ${files.map((it) => path.parse(it).name)} };`;
const namespace = (it: string) => `* as ${it}`;

/** A file's name, its import with a glob and by hand, and the rest of it. */
const USES: [name: string, globbed: string, byHand: string, rest: string][] = [
  ["this.js", 'import * as api from "./api/*.js";', objectOf("api", "api", ["get.js", "posts.js"]), "api.posts()"],
  ["tag.js", 'import * as api from "./api/*.js";', objectOf("api", "api", ["get.js", "posts.js"]), "api.posts``"],
  [
    "inner.js",
    'import s from "./s/*.js" with { shape: "object" };',
    objectOf("s", "s", ["math.js"], namespace),
    "s.math.two()",
  ],
  [
    "tree.js",
    'import all from "./ap?/*.js" with { shape: "tree", import: "default" };',
    `${objectOf("api", "api", ["get.js", "posts.js"])} var all = { api };`,
    "all.api.posts()",
  ],
  [
    "optional.js",
    'import pages from "./pages/*.js" with { shape: "object" };',
    objectOf("pages", "pages", ["home.js"], namespace),
    'pages.home.meta?.title ?? "none"',
  ],
  [
    "json.js",
    'import locales from "./locales/*.json" with { shape: "object" };',
    objectOf("locales", "locales", ["en.json"], namespace),
    "locales.en.hello",
  ],
  [
    "breaks.ts",
    'import * as config from "./config/*.js";',
    objectOf("config", "config", ["db.js", "greet.js"]),
    '[config\n.greet!("you"), config\n.db as string]',
  ],
  [
    "pragma.jsx",
    '/** @jsx ns.h */ import * as ns from "./jsx/*.js";',
    `/** @jsx ns.h */ ${objectOf("ns", "jsx", ["h.js", "tag.js"])}`,
    "<ns.tag />",
  ],
];

const projectWithUses = (column: 1 | 2) =>
  createProject({
    ...SHARED,
    ...Object.fromEntries(USES.map((it) => [`src/use-${it[0]}`, `${it[column]}\nexport default ${it[3]};`])),
    "src/index.js": `${USES.map(([name], at) => `import v${at} from "./use-${name}";`).join(" ")}
      console.log(JSON.stringify([${USES.map((_, at) => `v${at}`)}]));`,
    "package.json": "{}",
    "webpack.config.js": `module.exports = ({ mode }) => ({ mode, target: "node", module: { rules: [
      { test: /\\.(ts|jsx)$/, loader: "esbuild-loader", options: { tsconfigRaw: {} } },
      ${column === 1 ? '{ enforce: "pre", loader: "glob-import-loader" }' : ""}] } });`,
    "vite.config.mjs": `import globs from "glob-import-loader/vite"; export default { plugins: [globs()], oxc: { jsx: { runtime: "classic" } },
      build: { rolldownOptions: { input: "src/index.js", output: { entryFileNames: "main.js" } } } };`,
    "jest.config.js": `module.exports = { cache: false, testMatch: ["**/run.js"], transform: { "[jt]sx?$": ["glob-import-loader/jest", { transformer: ["babel-jest",
      { presets: [["@babel/env", { targets: { node: "current" } }], "@babel/typescript", "@babel/react"] }] }] } };`,
    "run.js":
      'test("runs", () => { console.log = (it) => process.stdout.write(it + "\\n"); require("./src/index.js"); });',
  }).use();

describe("a variable means what an object by hand means", () => {
  let byHand: string;
  beforeAll(async () => {
    const project = projectWithUses(2);
    await buildInProcess(project, "webpack", { mode: "development" });
    byHand = project.node("dist/main.js").stdout;
    expect(JSON.parse(byHand)).toEqual(["got", "got", 2, "got", "none", "Hello", ["Hello, you", "db"], "<p>"]);
  });

  test.each(
    ["webpack", "@rspack/core"].flatMap((it) => [
      [it, "development"],
      [it, "production"],
    ]),
  )("under %s in %s", async (bundler, mode) => {
    const project = projectWithUses(1);
    expect(await buildInProcess(project, bundler, { mode })).toMatchObject({ errors: [], warnings: [] });
    expect(project.node("dist/main.js").stdout).toBe(byHand);
  });

  test("under Vite and Jest", () => {
    const project = projectWithUses(1);
    expect(project.node(path.join(TOOLS, "vite/bin/vite.js"), "build")).toMatchObject({ status: 0, stderr: "" });
    expect(project.node("dist/main.js").stdout).toBe(byHand);
    expect(project.node(path.join(TOOLS, "jest/bin/jest.js")).stdout).toBe(byHand);
  });
});

test.each([
  ["React's compiler", "babel-plugin-react-compiler"],
  ["Fast Refresh", ["react-refresh/babel", { skipEnvCheck: true }]],
])("%s makes of a hook what it makes of one by hand", async (_, plugin) => {
  const component = "\nexport default function App() { const count = hooks.useCount(); return <p>{count}</p>; }";
  const project = createProject({ ...named("hooks/useCount.js"), "all.js": "" });
  async function compiled(statement: string) {
    const { code } = await expand(statement + component, { file: project.path("App.jsx") });
    const settings = { filename: "App.jsx", cwd: path.dirname(TOOLS), plugins: [plugin], presets: ["@babel/react"] };
    return /function App[^]*/.exec(require("@babel/core").transformSync(code, settings).code)![0];
  }
  const byHand = await compiled('import * as hooks from "./all.js";');
  expect(byHand).toContain("hooks.useCount()");
  const globbed = await compiled('import * as hooks from "./hooks/*.js";');
  expect(globbed).toBe(byHand.replaceAll("hooks.", () => "hooks$useCount."));
});

test("outside a glob's own statement or call, only the variable's name may change", async () => {
  const project = createProject(named("m/a.js", "m/b.js", "m/deep/c.js"));
  const glob = fc.constantFrom(
    'import * as NAME from "./m/*.js";',
    'import NAME from "./m/**/*.js" with { shape: "tree" };',
    'import NAME from "./m/*.js" with { shape: "object", load: "lazy" };',
    'import NAME from "./m/*.js" with { shape: "merge" };',
    'import { a as NAME } from "./m/*.js";',
    'const NAME = require("./m/*.js");',
  );
  const use = fc.constantFrom(
    ...["NAME.a", "NAME\n.b()", 'NAME["a"].x', "NAME.deep.c", "NAME?.a", "NAME.a!", "(NAME.b as Y)()", "<NAME.a />"],
    ...[
      "new NAME.b",
      "NAME.a`x`",
      "f(NAME)",
      "NAME.a = 1",
      "{ const { a, b } = NAME }",
      "typeof NAME.a",
      "/* NAME.a */",
    ],
  );
  const tokensOf = (code: string) =>
    Array.from(require(path.join(ROOT, "node_modules/js-tokens"))(code, { jsx: true }), ({ value }) => value.trim())
      .filter(Boolean)
      .join(" ");

  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(glob, fc.array(use, { maxLength: 3 })), { minLength: 1, maxLength: 3 }),
      async (parts) => {
        // Each glob has the odd lines to itself, and the user's code follows in brackets of its own.
        const own = parts.map(([, uses], at) =>
          `/*<*/ ${uses.map((it) => `${it};`).join(" ")} /*>*/`.replaceAll("NAME", `v${at}x`),
        );
        const source = parts.map(([statement], at) => `${statement.replace("NAME", `v${at}x`)}\n${own[at]}`).join("\n");
        const { code } = await expand(source, { file: project.path("index.tsx") });
        expect(code).not.toContain("*.js");
        const withOwnNames = code.replace(/(v\dx)\$[\w$]*/g, "$1");
        expect(withOwnNames.match(/\/\*<\*\/[^]*?\/\*>\*\//g).map(tokensOf)).toEqual(own.map(tokensOf));
      },
    ),
    runs(300),
  );
});

test.each([
  '// const Home = () => import(/* webpackChunkName: "home" */ "./a.js")\n',
  '/* Once had webpackChunkName: "home" */',
  'import "./a.js"; /* webpackChunkName: "home" */\n',
])("a comment that is not the statement's own names no chunk: %j", async (comment) => {
  const chunksOf = async (above: string) => {
    const index = `${above}import all from "./m/*.js" with { load: "lazy" }; export default all;`;
    return (await build({ ...named("a.js", "m/b.js", "m/c.js"), "index.js": index })).assets.map((it) =>
      it.replace(/\d/, "N"),
    );
  };
  expect(await chunksOf(comment)).toEqual(await chunksOf(""));
});

test.each(["asset/source", "asset/inline"])("a file that is imported as %s stays as it is", async (type) => {
  const files = {
    ...sheets("a.scss", "_p.scss"),
    "_index.scss": '@use "p"; @forward "*";',
    "_p.scss": '@use "none/*";',
    "code.js": 'import "./*.js";',
    "index.js": 'import a from "./_index.scss?raw"; import b from "./code.js?raw"; export default [a, b];',
  };
  const asText = { resourceQuery: /raw/, type };
  const withRule = await run(files, { rules: [asText, { enforce: "pre", use: [ours()] }] });
  expect(withRule.exports.default).toEqual((await run(files, { rules: [asText] })).exports.default);
});

test("the quick test says yes wherever the parser finds a glob", async () => {
  const project = createProject(named("m/a.js"));
  const callee = fc.constantFrom(
    "require",
    "(require)",
    "require!",
    "(require as any)",
    "(<any>require)",
    "require?.",
    "require<T>",
    'require<typeof import("x")>',
    "import",
  );
  const gap = fc.constantFrom("", " ", "\n", "/* ( */", "// '\n");
  const argument = fc.constantFrom(
    '"./m/*.js"',
    "`./m/*.js`",
    '("./m/*.js")',
    String.raw`"./m/\u002a.js"`,
    String.raw`"./m/\x2a.js"`,
  );
  await fc.assert(
    fc.asyncProperty(
      callee,
      gap,
      gap,
      argument,
      fc.constantFrom("", 'import "./m/*.js";'),
      async (name, a, b, literal, before) => {
        const { code } = await expand(`${before} export const x = ${name}${a}(${b}${literal});`, {
          file: project.path("index.ts"),
        });
        expect(code).toMatch(/x = .*m\/a\.js/s);
      },
    ),
    runs(300),
  );
});

describe("a template with a placeholder", () => {
  test("and no * does not load the parser", () => {
    const source = "import(`./a/${b[0]}/${c ? d * 2 : e}.js`);";
    const script = `require("glob-import-loader").expand(${JSON.stringify(source)}, { file: "a.js" })
      .then((it) => console.log(it.warnings, Object.keys(require.cache).some((it) => it.includes("@babel"))));`;
    expect(createProject().install("glob-import-loader").node("-e", script).stdout).toBe("[] false\n");
  });
});
