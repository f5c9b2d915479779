// Builds dist: one bundle, the exports that each take their part of it, and the public types.
const { execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const esbuild = require("esbuild");
const ts = require("typescript");
const manifest = require("../package.json");

const NODE = { platform: "node", target: "node20", format: "cjs" };

function write(file, text) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, text);
}

function writeCode() {
  fs.cpSync("src/model/options/schema.json", "dist/options.json");
  execSync("schema-utils precompile dist/options.json", { stdio: ["ignore", "ignore", "inherit"] });

  // Nothing is minified, so stack traces keep their names.
  esbuild.buildSync({
    entryPoints: ["src/bundle.ts"],
    outfile: "dist/bundle.js",
    bundle: true,
    ...NODE,
    packages: "external",
    external: ["./options.check.js", "./watchpack.js"],
    sourcemap: true,
    // V8 builds the set for each `\p{…}` in a literal as it reads the file. In `new RegExp()`, that waits until it is used.
    // esbuild overlooks one in a character class, so this goes by the flag.
    supported: { "regexp-sticky-and-unicode-flags": false },
  });
  const subpaths = fs.readdirSync("src/exports").map((name) => `src/exports/${name}`);
  const entryPoints = ["src/index.ts", ...subpaths];
  esbuild.buildSync({ entryPoints, outdir: "dist", outbase: "src", ...NODE });
  esbuild.buildSync({ entryPoints: ["src/index.mts"], outfile: "dist/index.mjs", format: "esm" });

  // This one ships to browsers, and esbuild's helpers for CommonJS would add half to its size.
  const runtime = fs.readFileSync("src/runtime/index.ts", "utf8");
  write("dist/runtime/index.js", ts.transpile(runtime, { module: "commonjs", target: "es2022" }));
}

/** Watchpack keeps its system watchers in its modules' variables. So each of our watchers runs those modules anew. */
function writeWatchpack() {
  const license = fs.readFileSync("node_modules/watchpack/LICENSE", "utf8");
  esbuild.buildSync({
    entryPoints: ["watchpack"],
    outfile: "dist/watchpack.js",
    bundle: true,
    ...NODE,
    external: ["graceful-fs"],
    banner: { js: `/*! Watchpack\n\n${license}*/\nmodule.exports = () => {\n"use strict";\nconst module = {};` },
    footer: { js: "return module.exports;\n};" },
  });
}

/** Writes the declarations that package.json names, and those that they import. `npm run typecheck` finds the errors. */
function writeTypes() {
  const { options, fileNames } = ts.getParsedCommandLineOfConfigFile("tsconfig.json", { noCheck: true }, ts.sys);
  const program = ts.createProgram(fileNames, options);
  const wanted = new Set(JSON.stringify(manifest.exports).match(/(?<=\.\/)dist\/[\w/]+\.d\.m?ts/g));
  for (const file of wanted) {
    const source = program.getSourceFile(file.replace("dist", "src").replace(".d.", "."));
    const onEmit = (_, text) => {
      write(file, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles.filter((it) => it.fileName[0] === ".")) {
        const stem = path.posix.join(path.posix.dirname(file), fileName.replace(/\.js$/, ""));
        wanted.add(fs.existsSync(`${stem.replace("dist", "src")}.ts`) ? `${stem}.d.ts` : `${stem}/index.d.ts`);
      }
    };
    if (program.emit(source, onEmit, undefined, true).emitSkipped)
      throw new Error(`TypeScript could not write ${file}.`);
  }
}

process.chdir(path.join(__dirname, ".."));
fs.rmSync("dist", { recursive: true, force: true });
writeCode();
writeWatchpack();
writeTypes();
