import fs from "node:fs";
import { buildInProcess } from "../support/bundler";
import { examples } from "../support/docs";
import { createProject, named, sheets, sheetsIn, type Files, type Project } from "../support/project";

// The README's configs, beside the types of module that a bundler reads with no loader.

const [README] = examples("README.md", "Install").slice(1);
const [OWN_CSS] = examples("README.md", "Globs in plain CSS");
const OTHER_CSS = `${OWN_CSS} delete module.exports.experiments`;
const CSS_LOADER = '{ test: /\\.css$/, use: [{ loader: "css-loader", options: { importLoaders: 1 } }] }';
const RSPACK_CSS = '{ test: /\\.css$/, type: "css/auto" }';

/** Builds with the config that `code` exports and the user's own `rule`. Gives the messages and the output. */
async function observe(project: Project, bundler: string, code: string, rule = "") {
  fs.rmSync(project.path("dist"), { recursive: true, force: true });
  project.write({
    "webpack.config.js": `${code}; const config = module.exports;
      module.exports = () => ({ mode: "production", optimization: { minimize: false, moduleIds: "named" }, ...config,
        module: { rules: [${rule || false}, ...(config.module?.rules ?? [])] } });`,
  });
  const { errors, warnings } = await buildInProcess(project, bundler);
  const names = errors.length > 0 ? [] : fs.readdirSync(project.path("dist"));
  // A module's numeric id and its place in a bundle come from its identifier, which names any loader.
  const read = (name: string) =>
    project
      .read(`dist/${name}`)
      .split(/\/\*\*\*\/ /)
      .map((it) => it.replace(/^\},/, "}"))
      .sort()
      .join("");
  return { errors, warnings, output: Object.fromEntries(names.map((it) => [it, read(it)])) };
}

const projectWith = (files: Files) => createProject({ "package.json": "{}", ...files }).use();
const styles = {
  ...sheets("src/c/a.css", "src/c/b.css", "src/d.module.css"),
  "src/main.css": '@import "./c/a.css"; @import "./c/b.css";',
  "src/index.js": 'import "./main.css"; import * as d from "./d.module.css"; console.log(d);',
};

test.each([
  ["webpack's own CSS", "webpack", "", styles],
  ["css-loader", "webpack", CSS_LOADER, styles],
  ["Rspack's CSS", "@rspack/core", RSPACK_CSS, styles],
  [
    "webpack's own HTML",
    "webpack",
    "",
    {
      "src/index.js": 'import page from "./page.html"; console.log(page);',
      "src/page.html": '<p>Hello</p><script type="module" src="./a.js"></script>',
      "src/a.js": "console.log(1);",
    },
  ],
  [
    "webpack's own TypeScript",
    "webpack",
    "",
    { "src/index.js": 'import a from "./a"; console.log(a);', "src/a.ts": "export default 1 as number;" },
  ],
])("with %s and no glob, the README's config is invisible", async (_, bundler, rule, files) => {
  const project = projectWith(files);
  const without = await observe(project, bundler, "", rule);
  expect(without.errors).toEqual([]);
  expect(await observe(project, bundler, README, rule)).toEqual(without);
});

test.each([
  ["webpack's own CSS", "webpack", "", OWN_CSS],
  ["css-loader", "webpack", CSS_LOADER, OTHER_CSS],
  ["Rspack's CSS", "@rspack/core", RSPACK_CSS, OTHER_CSS],
])("with %s, a glob in CSS is its imports by hand", async (_, bundler, rule, code) => {
  const project = projectWith(styles);
  const rulesOf = ({ output, ...messages }: Awaited<ReturnType<typeof observe>>) => ({
    ...messages,
    css: output["main.css"],
    order: sheetsIn(Object.values(output).join().replaceAll("\\", "")),
  });
  const byHand = rulesOf(await observe(project, bundler, "", rule));
  expect(byHand.order).toHaveLength(3);
  project.write({ "src/main.css": '@import "./c/*.css";' });
  expect(rulesOf(await observe(project, bundler, code, rule))).toEqual(byHand);
});

test("with webpack's own TypeScript and HTML, a glob is its imports by hand", async () => {
  const project = projectWith({
    ...named("src/p/a.ts"),
    "src/p/b.html": "<p>Hello</p>",
    "src/index.js": 'import "./list.ts";',
    "src/list.ts": 'import a from "./p/a.ts"; import b from "./p/b.html"; console.log([a, b] as string[]);',
  });
  const print = async (code: string) => {
    const { errors, warnings } = await observe(project, "webpack", code);
    return { errors, warnings, printed: project.node("dist/main.js").stdout };
  };
  const byHand = await print("");
  expect(byHand.printed).toMatch(/a\.ts.*Hello/);
  project.write({ "src/list.ts": 'import { default as all } from "./p/*"; console.log(all as string[]);' });
  expect(await print(README)).toEqual(byHand);
});

test.each([
  ["css", 'enforce: "pre"'],
  ["css", ""],
  ["html", 'enforce: "pre"'],
])("where the rule makes webpack read %s as a script, the error has the way out (%s)", async (type, more) => {
  const project = projectWith({ [`src/a.${type}`]: "<!-- --> a { b: c }", "src/index.js": `import "./a.${type}";` });
  const config = (rest = "") =>
    `module.exports = { module: { rules: [{ test: /\\.${type}$/, loader: "glob-import-loader", ${more} }] }, ${rest} }`;
  const { errors } = await observe(project, "webpack", config());
  expect(errors).toEqual([expect.stringContaining(`a.${type}: webpack reads this file as a script`)]);
  const wayOut = /experiments: \{.*\}/.exec(errors[0])![0];
  expect(await observe(project, "webpack", config(wayOut))).toMatchObject({ errors: [], warnings: [] });
});
