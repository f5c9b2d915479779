// An ESLint rule: the imports of the source point one way, and close no circle. Types and require() count.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";

const SOURCE = path.join(import.meta.dirname, "../src");
const STAGE = ["pipeline/syntax", "model"];

/** What each folder may import beside itself. The first that holds a file decides. */
const ALLOWED = {
  "pipeline/scan": STAGE,
  "pipeline/match": STAGE,
  "pipeline/emit": STAGE,
  "pipeline/syntax": ["model"],
  pipeline: ["model"],
  shared: ["pipeline", "model"],
  hosts: ["shared", "pipeline", "model"],
  cli: ["hosts", "shared", "pipeline", "model"],
  model: [],
  runtime: [],
};

/** Within the webpack host, what each part may import of the others. The files beside its index.ts serve them all. */
const WEBPACK_PARTS = { entry: ["compiler", "chain"], module: ["compiler", "chain"], compiler: ["chain"], chain: [] };
const webpackPartOf = (name) => /^hosts\/webpack\/(\w+)\//.exec(name)?.[1];

function breaksWebpackOrder(from, to) {
  if (!from.startsWith("hosts/webpack/") || from === "hosts/webpack/index.ts") return false;
  const own = webpackPartOf(from);
  const other = webpackPartOf(to);
  return other !== undefined && other !== own && !(WEBPACK_PARTS[own] ?? ["chain"]).includes(other);
}

/** All of the pipeline that may be imported from outside it. */
const DOORS = /^pipeline\/(?:expand|\w+\/index)\.ts$/;

const nameOf = (file) => path.relative(SOURCE, file).replaceAll(path.sep, "/");

function importsOf(file, text = fs.readFileSync(file, "utf8")) {
  return ts.preProcessFile(text, true, true).importedFiles.flatMap(({ fileName, pos }) => {
    const stem = path.resolve(path.dirname(file), fileName.replace(/\.js$/, ""));
    const target = fileName.startsWith(".") && [`${stem}.ts`, path.join(stem, "index.ts")].find(fs.existsSync);
    return target ? [{ target, pos }] : [];
  });
}

function wayBetween(from, to, seen) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const { target } of importsOf(from)) {
    const way = wayBetween(target, to, seen);
    if (way) return [from, ...way];
  }
  return undefined;
}

export default {
  create: (context) => ({
    Program() {
      const { filename, sourceCode } = context;
      const folder = Object.keys(ALLOWED).find((it) => nameOf(filename).startsWith(`${it}/`));
      const seen = new Set();
      for (const { target, pos } of importsOf(filename, sourceCode.text)) {
        const report = (message) => context.report({ loc: sourceCode.getLocFromIndex(pos), message });
        if (folder && ![folder, ...ALLOWED[folder]].some((it) => nameOf(target).startsWith(`${it}/`))) {
          report(`${folder} must not import ${nameOf(target)}.`);
        }
        if (
          folder &&
          !folder.startsWith("pipeline") &&
          /^pipeline\//.test(nameOf(target)) &&
          !DOORS.test(nameOf(target))
        ) {
          report(`Import ${nameOf(target)} through the index of its stage.`);
        }
        if (breaksWebpackOrder(nameOf(filename), nameOf(target))) {
          report(`${nameOf(filename)} must not import ${nameOf(target)}.`);
        }
        const circle = wayBetween(target, filename, seen);
        if (circle) report(`This import closes a circle: ${circle.map(nameOf).join(" → ")}.`);
      }
    },
  }),
};
