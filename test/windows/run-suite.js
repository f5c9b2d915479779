// Usage: node run.js <drive> <folder of the tools>
// Runs the compiled ./suite.js with its projects on that drive, and prints a line for each test. Jest itself needs
// pipes, which Node lacks under Wine.
const fs = require("node:fs");
const Module = require("node:module");
const path = require("node:path");

const [drive, tools] = process.argv.slice(2);
process.env.TEMP = drive + __dirname.slice(2);
process.env.NODE_PATH = path.resolve(tools);
Module._initPaths();

// The tools were installed for Linux, so sass-loader must take the Sass that is written in JavaScript.
const { _resolveFilename } = Module;
Module._resolveFilename = (request, ...rest) =>
  _resolveFilename(request === "sass-embedded" ? "./none" : request, ...rest);

const NO_LINKS = new Error("Wine makes no symlinks.");
fs.symlinkSync = () => {
  throw NO_LINKS;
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
    console.log(JSON.stringify(error === NO_LINKS ? { name, isSkipped: true } : { name, error: error?.message }));
  }
  process.exit();
})();
