// Builds dist: the types, the options' check, the bundles, and for each entry a line that loads it from its bundle.
const { execFileSync, execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const esbuild = require("esbuild");
const ts = require("typescript");
const bundle = require("./bundle.js");

const ENTRIES = [
  "index",
  "cli/main",
  "hosts/webpack/worker/config-loader",
  ...["eslint", "jest", "next", "postcss", "sass", "vite"].map((host) => `hosts/${host}/index`),
];

function writeEntry(entry, printLoad) {
  const file = `dist/${entry}.js`;
  const load = printLoad(entry, path.posix.dirname(file));
  if (entry === "cli/main") return fs.writeFileSync(file, `#!/usr/bin/env node\n${load};\n`, { mode: 0o755 });
  const code = `const entry = ${load};\nmodule.exports = entry;\n`;
  fs.writeFileSync(file, code);
  // Node learns from the dead assignment which names an ES module may import.
  const names = Object.keys(require(path.resolve(file))).filter((name) => name !== "default");
  fs.writeFileSync(file, `${code}0 && (module.exports = { ${names.join(", ")} });\n`);
}

async function build() {
  fs.rmSync("dist", { recursive: true, force: true });
  execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "--emitDeclarationOnly"], {
    stdio: "inherit",
  });

  fs.copyFileSync("src/model/options/schema.json", "dist/options.json");
  execSync("schema-utils precompile dist/options.json", { stdio: "inherit" });

  const printLoad = await bundle(ENTRIES);
  for (const entry of ENTRIES) writeEntry(entry, printLoad);
  esbuild.buildSync({ entryPoints: ["src/index.mts"], outfile: "dist/index.mjs", format: "esm" });

  // This one ships to browsers, and esbuild's helpers for CommonJS would add half to its size.
  const runtime = ts.transpile(fs.readFileSync("src/runtime/index.ts", "utf8"), {
    module: "commonjs",
    target: "es2022",
  });
  fs.writeFileSync("dist/runtime/index.js", runtime);
}

process.chdir(path.join(__dirname, ".."));
void build();
