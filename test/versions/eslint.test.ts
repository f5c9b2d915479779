import { createProject, named, type Project, type Toolset } from "../support/project";

/** Each file as written by hand, and with a glob. */
const FILES: [byHand: string, globbed: string][] = [
  ['import a from "../pages/a";', 'import a from "../pages/*";'],
  ['import a from "../pages/a.js";', 'import a from "../pages/*.js";'],
  ['import a from "./parts/a";', 'import a from "./parts/*";'],
  ['import { a } from "../pages/named";', 'import { a } from "../pages/*";'],
  [
    'import * as all from "../pages/named"; const { a } = all;',
    'import * as all from "../pages/*"; const { a } = all;',
  ],
  ['import a from "./../pages/a";', 'import a from "./../pages/*";'],
  ['import a from "../img/a.svg";', 'import a from "../img/*.svg";'],
  ['import a from "kit/a";', 'import a from "kit/*";'],
  ['import a from "../pages/a";\nimport "./parts/a";', 'import a from "../pages/*";\nimport "./parts/*";'],
  [
    'import a from "@/pages/a";\nimport b from "./parts/a";\nb();',
    'import a from "@/pages/*";\nimport b from "./parts/a";\nb();',
  ],
  [
    'import b from "./parts/a";\nimport a from "@/pages/a.js";\nb();',
    'import b from "./parts/a";\nimport a from "@/pages/*.js";\nb();',
  ],
];

// docs/tools.md lists these as beyond a resolver: they go by the place of the one file, or read every importer.
const BEYOND_A_RESOLVER = [
  "no-unused-modules",
  "no-relative-parent-imports",
  "no-internal-modules",
  "no-restricted-paths",
];

function messagesOf(project: Project, which: 0 | 1) {
  FILES.forEach((texts, at) =>
    project.write({ [`src/app/file${at}.js`]: `${texts[which]}\n\nexport default () => a;\n` }),
  );
  const { stdout, stderr } = project.node(
    "../node_modules/eslint/bin/eslint.js",
    "--format=json",
    ...FILES.map((_, at) => `src/app/file${at}.js`),
  );
  expect(stdout || stderr).toMatch(/^\[/);
  const results: { filePath: string; messages: { line: number; ruleId: string }[] }[] = JSON.parse(stdout);
  return results.flatMap(({ filePath, messages }) =>
    messages.map(({ line, ruleId }) => `${FILES[Number(/(\d+)\.js$/.exec(filePath)![1])][1]} line ${line}: ${ruleId}`),
  );
}

const RESOLVER = '{ "glob-import-loader/eslint": {}, [require.resolve("./alias.js")]: {}, node: {} }';
const ORDER = '[2, { groups: ["builtin", "external", "internal", "parent", "sibling"] }]';
const flatConfig = (plugin: string, extensions: string) => `const plugin = require("eslint-plugin-${plugin}");
  const needsOptions = ["enforce-node-protocol-usage", ...${JSON.stringify(BEYOND_A_RESOLVER)}];
  const all = Object.keys(plugin.rules).filter((it) => !needsOptions.includes(it)).map((it) => ["${plugin}/" + it, 2]);
  module.exports = [{ plugins: { "${plugin}": plugin }, settings: { "${plugin}/resolver": ${RESOLVER} },
    rules: { ...Object.fromEntries(all), "${plugin}/order": ${ORDER}, "${plugin}/extensions": [2, ${extensions}] } }];`;

test.each<[string, Toolset, string, string]>([
  [
    "8 with airbnb-base",
    "oldest",
    ".eslintrc.js",
    `module.exports = { root: true, extends: "airbnb-base", rules: { quotes: 0 }, settings: { "import/resolver": ${RESOLVER} } };`,
  ],
  [
    "9 with every rule of eslint-plugin-import",
    "older",
    "eslint.config.js",
    flatConfig("import", '"ignorePackages", { js: "never" }'),
  ],
  ["9 with extensions required", "older", "eslint.config.js", flatConfig("import", '"ignorePackages"')],
  [
    "10 with every rule of eslint-plugin-import-x",
    "newest",
    "eslint.config.js",
    flatConfig("import-x", '"ignorePackages", { js: "never" }'),
  ],
])("ESLint %s says of a glob what it says of the import by hand", (_, toolset, name, config) => {
  const project = createProject({
    ...named("src/pages/a.js", "src/app/parts/a.js", "node_modules/kit/a.js"),
    "src/pages/named.js": "export const a = 1;",
    "src/img/a.svg": "",
    "node_modules/kit/package.json": '{ "name": "kit" }',
    "package.json": '{ "name": "app", "dependencies": { "kit": "1" } }',
    "jsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    "alias.js": `exports.interfaceVersion = 2;
      exports.resolve = (it) => (it.startsWith("@/") ? { found: true, path: require.resolve(it.replace("@", "./src")) } : { found: false });`,
    [name]: config,
  }).use(toolset);
  const byHand = messagesOf(project, 0);
  expect(byHand).toContainEqual(expect.stringMatching(/extensions$/));
  expect(messagesOf(project, 1)).toEqual(byHand);

  // Root can write anywhere, so a file in the way stands for a read-only tree.
  const standIns = "node_modules/..glob-import-loader";
  project.remove(standIns);
  expect(messagesOf(project.write({ [standIns]: "" }), 1)).toEqual(byHand);
});
