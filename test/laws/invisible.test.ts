import path from "node:path";
import { pathToFileURL } from "node:url";
import { CAPTURE, expectLaws, installed } from "../support/laws";
import { createProject, TOOLS, sheets, sheetsIn, type Files } from "../support/project";

/** Expects both laws of a project whose `_p.scss` loads `c/a.scss`. `rules` gets the code of a rule for sass-loader's options. */
function holdFor(
  files: Files,
  rules: (use: (loader: string, options: string, withOurs?: boolean) => string) => string,
) {
  const project = createProject({
    ...sheets("c/a.scss"),
    "index.js": 'import "./main.scss";',
    "main.scss": '@use "p";',
    ...files,
  });
  const config = (ours: string) =>
    `{ module: { rules: [${rules((loader, options, withOurs = true) => `[${CAPTURE}, { loader: "${loader}", options: ${options} }, ${withOurs ? ours : ""}]`)}] } }`;
  const [seen] = expectLaws([
    { project, globbed: { "_p.scss": '@use "c/*";' }, byHand: { "_p.scss": '@use "c/a.scss";' }, config },
  ]);
  expect(seen.errors).toEqual([]);
  return seen;
}

const many = Array.from({ length: 60 }, (_, index) => `s${index}.scss`);
const manyFiles = { ...sheets(...many), "index.js": [...many, "main.scss"].map((it) => `import "./${it}";`).join("") };

test("sass-loader 17 compiles all stylesheets in one process", () => {
  // It starts one for each stylesheet that comes before the first is up, and keeps one.
  const files = {
    ...manyFiles,
    "index.js": 'import "./s0.scss"; import "./rest.js";',
    "rest.js": manyFiles["index.js"],
    "wait.js": WAIT,
  };
  const seen = holdFor(
    files,
    (use) => `{ test: /scss$/, use: ${use("sass-loader-17", "{}")} }, { test: /rest.js/, use: "./wait.js" }`,
  );
  expect([seen.processes, seen.log.length]).toEqual([1, 61]);
});

/** A loader that holds its module back until the first stylesheet is built. */
const WAIT = `module.exports = function (source) {
  const done = this.async();
  this.loadModule("./s0.scss", () => done(null, source));
};`;

test.each(["sass", "sass-embedded"])(
  "a compiler of %s that another rule started is shared, and expands partials",
  (sass) => {
    const options = `{ api: "modern-compiler", implementation: "${sass}" }`;
    const files = { ...sheets("s0.scss"), "index.js": 'import "./main.scss";', "wait.js": WAIT };
    const seen = holdFor(
      files,
      (use) => `{ test: /s0.scss/, use: ${use("sass-loader", options, false)} },
    { test: /main.scss/, use: ${use("sass-loader", options)} }, { test: /index.js/, use: "./wait.js" }`,
    );
    expect([seen.processes, sheetsIn(seen.log[0].css)]).toEqual([Number(sass !== "sass"), ["c/a.scss"]]);
  },
);

test.each(["sass", "sass-embedded"])("a file importer of %s is told the containing URL", (sass) => {
  const files = {
    ...sheets("x/_dark.scss", "y/_dark.scss"),
    "x/_index.scss": '@use "skin:dark";',
    "y/_index.scss": '@use "skin:dark";',
    "main.scss": '@use "x"; @use "y"; @use "skin:p";',
  };
  const importer =
    '{ findFileUrl: (url, { containingUrl }) => (url.startsWith("skin:") ? new URL(url.slice(5), containingUrl) : null) }';
  const options = `{ implementation: "${sass}", webpackImporter: false, sassOptions: { importers: [${importer}] } }`;
  const { log } = holdFor(files, (use) => `{ test: /scss$/, use: ${use("sass-loader", options)} }`);
  expect(sheetsIn(log[0].css)).toEqual(["x/_dark.scss", "y/_dark.scss", "c/a.scss"]);
});

test("the legacy API of sass-embedded keeps the project's warnings under quietDeps", () => {
  const options =
    '{ api: "legacy", implementation: "sass-embedded", webpackImporter: false, sassOptions: { quietDeps: true } }';
  const { warnings } = holdFor(
    { "c/a.scss": "a { b: map-get((c: d), c) }" },
    (use) => `{ test: /scss$/, use: ${use("sass-loader", options)} }`,
  );
  expect(warnings.join()).toContain("c/a.scss");
});

test.each([
  ["sass-loader-10", "{}"],
  ["sass-loader-12", `{ api: "modern", implementation: ${installed("sass")} }`],
  ["sass-loader-17", JSON.stringify({ implementation: pathToFileURL(path.join(TOOLS, "sass/sass.node.mjs")) })],
])("partials are reached under %s with %s", (loader, options) => {
  expect(sheetsIn(holdFor({}, (use) => `{ test: /scss$/, use: ${use(loader, options)} }`).log[0].css)).toEqual([
    "c/a.scss",
  ]);
});
