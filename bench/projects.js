// The projects that the benchmarks build. Each is written on first use, into one temporary folder.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "glob-import-bench-")));
process.on("exit", () => fs.rmSync(root, { recursive: true, force: true }));

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** The names of `count` files, 20 to a folder. */
const filesIn = (base, count) => times(count, (n) => `${base}/folder${Math.floor(n / 20)}/file${n}.js`);
const modules = (names) => names.map((name, n) => [name, `export default ${n};\n`]);

function project(name, contents) {
  const dir = path.join(root, name);
  if (fs.existsSync(dir)) return dir;
  for (const [file, text] of contents()) {
    fs.mkdirSync(path.dirname(path.join(dir, file)), { recursive: true });
    fs.writeFileSync(path.join(dir, file), text);
  }
  // Watchers and caches distrust fresh files.
  const past = new Date(Date.now() - 60_000);
  for (const entry of ["", ...fs.readdirSync(dir, { recursive: true })]) {
    fs.utimesSync(path.join(dir, entry), past, past);
  }
  return dir;
}

exports.oneGlob = (count) =>
  project(`one-glob-${count}`, () => [
    ...modules(filesIn("files", count)),
    ["index.js", 'import all from "./files/**/*.js";\n'],
  ]);

/** Each of 500 files has one glob for 20 files of its own, and the `shared` one, for the same 200 files. */
exports.manyGlobs = (shared) =>
  project(`many-globs-${shared.replace(/\W/g, "")}`, () => [
    ...modules([...filesIn("files", 10_000), ...filesIn("shared", 200)]),
    ...times(500, (n) => [
      `importers/${n}.js`,
      `import own from "../files/folder${n}/*.js";\nimport shared from "${shared}";\n`,
    ]),
    ["index.js", times(500, (n) => `import "./importers/${n}.js";\n`).join("")],
  ]);

/** An entry for each way to get the same 2,000 modules. */
exports.wholeBuild = () =>
  project("whole-build", () => {
    const names = filesIn("files", 2000);
    const imports = names.map((name, n) => `import * as all${n} from "./${name}";\n`).join("");
    const entries = {
      glob: 'import all from "./files/**/*.js";',
      written: `${imports}var all = [${names.map((_, n) => `all${n}`).join(", ")}];`,
      context: 'var context = require.context("./files", true, /\\.js$/), all = context.keys().map(context);',
      meta: 'var all = Object.values(import.meta.glob("./files/**/*.js", { eager: true }));',
    };
    return [
      ...modules(names),
      ...Object.entries(entries).map(([name, code]) => [`${name}.js`, `${code}\nconsole.log(all);\n`]),
    ];
  });

/**
 * Bootstrap, and 100 components that each have a script and a stylesheet. The entries `glob.js` and `written.js` load
 * the stylesheets by a glob or by hand: `inPartial`, or from the file that webpack loads.
 */
exports.components = (inPartial) =>
  project(`components-${inPartial}`, () => {
    const names = times(100, (n) => `components/c${String(n).padStart(2, "0")}/c`);
    const lists = {
      glob: '@import "components/**/*.scss";\n',
      written: names.map((name) => `@import "${name}.scss";\n`).join(""),
    };
    return [
      ...modules(names.map((name) => `${name}.js`)),
      ...names.map((name, n) => [
        `${name}.scss`,
        `.c${n} { color: $primary; @include media-breakpoint-up(md) { order: ${n}; } }\n`,
      ]),
      ...Object.entries(lists).flatMap(([entry, list]) => [
        [`${entry}.js`, `import "./${entry}.scss";\n${names.map((name) => `import "./${name}.js";\n`).join("")}`],
        [`${entry}.scss`, `@import "bootstrap/scss/bootstrap";\n${inPartial ? `@import "${entry}-list";\n` : list}`],
        [`_${entry}-list.scss`, list],
      ]),
    ];
  });

exports.warmUp = () => project("warm-up", () => [["index.js", 'import "./a.js";\n'], ...modules(["a.js"])]);

exports.root = root;

/** What most users have: one script glob and one Sass glob over 60 components. */
exports.usual = () =>
  project("usual", () => {
    const names = times(60, (n) => `components/component${n}/index`);
    return [
      ...modules(names.map((name) => `${name}.js`)),
      ...names.map((name, n) => [`${name}.scss`, `.c${n} { order: ${n}; }\n`]),
      ["index.js", 'import "./app.js";\nimport "./main.scss";\n'],
      ["app.js", 'import components from "./components/**/*.js";\n\ncomponents.forEach((it) => console.log(it));\n'],
      ["main.scss", '@import "./components/**/*.scss";\n'],
    ];
  });

/** 100 folders that are each a module, for a glob with no extension. */
exports.folders = () =>
  project("folders", () => {
    const names = times(100, (n) => `c/c${n}/index.js`);
    return [
      ...modules(names),
      ["glob.js", 'import "./c/**/*";\n'],
      ["written.js", names.map((name) => `import "./${name}";\n`).join("")],
    ];
  });

/** Scripts whose output lands among them: as entries, or as the chunks of `glob.js` and `written.js`. Each contender has its own. */
exports.besideSources = (name, count) =>
  project(`beside-${name}`, () => {
    const names = filesIn("files", count);
    return [
      ...modules(names),
      ["package.json", "{}"],
      ["glob.js", 'import all from "./files/**/*.js" with { load: "lazy" };\nconsole.log(all);\n'],
      ["written.js", `console.log([${names.map((it) => `function () { return import("./${it}"); }`)}]);\n`],
    ];
  });

exports.entriesWithGlobs = (name) =>
  project(`entries-with-globs-${name}`, () =>
    times(2000, (n) => [
      [`c/c${n}/index.js`, 'import "./parts/*.js";\n'],
      [`c/c${n}/parts/a.js`, `console.log(${n});\n`],
    ]).flat(),
  );

/** One program, with its imports by a glob and written out. It prints how many modules it got. */
exports.program = (count) =>
  project(`program-${count}`, () => {
    const names = filesIn("files", count);
    const imports = names.map((name, n) => `import * as m${n} from "./${name}";\n`).join("");
    const use = "console.log(String(all.filter((it) => it.default >= 0).length));\n";
    return [
      ...modules(names),
      ["package.json", '{ "type": "module" }'],
      ["glob.js", `import all from "./files/**/*.js";\n${use}`],
      ["written.js", `${imports}const all = [${names.map((_, n) => `m${n}`)}];\n${use}`],
    ];
  });

exports.site = () =>
  project("site", () =>
    times(200, (n) => [
      [
        `pages/p${n}.html`,
        `<!doctype html><link rel="stylesheet" href="./p${n}.css"><script src="./p${n}.js"></script>\n`,
      ],
      [`pages/p${n}.css`, `p { order: ${n}; }\n`],
      [`pages/p${n}.js`, `console.log(${n});\n`],
    ]).flat(),
  );

/** `count` folders of one script each, and `importers` files with the same glob over them all. */
exports.manyFolders = (count, importers) =>
  project(`many-folders-${count}-${importers}`, () => [
    ...modules(times(count, (n) => `files/group${n % 100}/folder${n}/index.js`)),
    ...times(importers, (n) => [`importers/${n}.js`, 'import all from "../files/**/*.js";\n']),
    ["index.js", times(importers, (n) => `import "./importers/${n}.js";\n`).join("")],
  ]);

/** TypeScript files that each have a pattern of their own, and an ordinary import. */
exports.typed = (count) =>
  project(`typed-${count}`, () => [
    ["tsconfig.json", '{ "include": ["src"] }'],
    ...modules(["src/shared.ts", ...times(count, (n) => `src/parts${n}/a.ts`)]),
    ...times(count, (n) => [`src/list${n}.ts`, `import all from "./parts${n}/*.ts";\nimport "./shared";\n`]),
  ]);
