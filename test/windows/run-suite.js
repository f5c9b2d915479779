// Usage: node run.js <drive> <folder of the tools> <this loader>
// Runs the compiled ./suite.js with its projects on that drive, and prints a line for each test. Jest itself needs
// pipes, which Node lacks under Wine.
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");

const [drive, tools, loader] = process.argv.slice(2);
process.env.TEMP = drive + __dirname.slice(2);
process.env.NODE_PATH = path.resolve(tools);
Module._initPaths();

// The tools were installed for Linux, so sass-loader must take the Sass that is written in JavaScript.
const { _resolveFilename } = Module;
const REPLACED = { "sass-embedded": "./none", "glob-import-loader": path.resolve(loader) };
Module._resolveFilename = (request, ...rest) => _resolveFilename(REPLACED[request] ?? request, ...rest);

// Wine makes no symlinks, and Windows forbids some names.
const IMPOSSIBLE = new Error("The project cannot be made here.");
const { writeFileSync } = fs;
fs.symlinkSync = () => {
  throw IMPOSSIBLE;
};
fs.writeFileSync = (file, ...rest) => {
  if (/["*?\n]/.test(file)) throw IMPOSSIBLE;
  writeFileSync(file, ...rest);
};

const tests = [];
const withEach = (define) =>
  Object.assign(define, {
    each: (rows) => (name, body) =>
      rows.forEach((row, at) => define(`${name} #${at}`, () => body(...(Array.isArray(row) ? row : [row])))),
  });
Object.assign(globalThis, {
  expect: require("expect").expect,
  describe: withEach((_name, body) => body()),
  test: withEach((name, body) => tests.push({ name, body })),
  afterAll() {},
});
require("./suite.js");

(async () => {
  for (const { name, body } of tests) {
    const error = await Promise.resolve()
      .then(body)
      .then(
        () => undefined,
        (it) => it,
      );
    console.log(JSON.stringify(error === IMPOSSIBLE ? { name, isSkipped: true } : { name, error: error?.message }));
  }
  process.exit();
})();
