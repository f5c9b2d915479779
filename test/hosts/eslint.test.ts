import { readdirSync } from "node:fs";
import path from "node:path";
import { examples } from "../support/docs";
import { createProject, modules, TOOLS } from "../support/project";

function lint(config: string, lines: string[], files = {}) {
  const project = createProject({
    ...modules("src/m/a.js", "src/plain.js"),
    "src/index.js": lines.join("\n"),
    "eslint.config.mjs": config,
    "package.json": "{}",
    ...files,
  });
  project.install(
    "glob-import-loader",
    "eslint-plugin-import",
    "eslint-plugin-import-x",
    "eslint-import-resolver-node",
  );
  const { stdout, stderr } = project.node(path.join(TOOLS, "eslint/bin/eslint.js"), "--format=json", "src/index.js");
  expect(stderr).toBe("");
  return JSON.parse(stdout)[0].messages.map(
    ({ line, ruleId }: { line: number; ruleId: string }) => `${lines[line - 1]} ${ruleId.split("/")[1]}`,
  );
}

const withSettings = (plugin: string, settings: string) => `import plugin from "eslint-plugin-${plugin}";
  export default [{ plugins: { "${plugin}": plugin }, rules: { "${plugin}/no-unresolved": 2 }, settings: ${settings} }];`;

test.each([0, 1])(
  "the manual's config %i finds the globs that match, and leaves the rest to the next resolver",
  (index) => {
    const lines = [
      'import all from "./m/*.js";',
      'import { a } from "./m/*";',
      'import "@/m/**/*.js";',
      'export * from "./m/{a,b}.js";',
      'import "./plain.js";',
      'import "./none/*.js";',
      'import "./m/{1..99999999}.js";',
      'import "./missing.js";',
      'import { nothing } from "./plain.js";',
    ];
    const jsconfig = { "jsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }' };
    const found = lint(examples("docs/tools.md", "ESLint")[index], lines, jsconfig).filter(
      (it: string) => !it.endsWith("no-duplicates"),
    );
    expect(found).toEqual([...lines.slice(5, 8).map((it) => `${it} no-unresolved`), `${lines[8]} named`]);
  },
);

test.each(["import", "import-x"])("eslint-plugin-%s passes the loader's options", (plugin) => {
  const options = '{ resolve: { alias: { ui: import.meta.dirname + "/src/m" } }, directories: true, ignore: "b.js" }';
  const config = withSettings(
    plugin,
    `{ "${plugin}/resolver": { "glob-import-loader/eslint": ${options}, node: {} } }`,
  );
  expect(lint(config, ['import "ui/*";', 'import "./m";', 'import "./n/*";'], modules("src/n/b.js"))).toEqual([
    'import "./n/*"; no-unresolved',
  ]);
});

test("a second run over the whole project meets no file of ours", () => {
  const project = createProject({
    ...modules("src/pages/a.js"),
    "src/app/index.js": 'import "../pages/*.js";',
    "eslint.config.mjs": withSettings("import", '{ "import/resolver": { "glob-import-loader/eslint": {} } }'),
    "package.json": "{}",
  }).install("glob-import-loader", "eslint-plugin-import");
  const before = readdirSync(project.dir);
  const linted = () =>
    JSON.parse(project.node(path.join(TOOLS, "eslint/bin/eslint.js"), "--format=json", ".").stdout).map(
      (it) => it.filePath,
    );
  expect([linted(), readdirSync(project.dir)]).toEqual([linted(), before]);
});
