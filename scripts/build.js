// Builds dist. All of the source is one file, bundle.js, because Node takes longer to find many small files than to
// run them. Each entry is a line that takes its part from there, so the entries share one copy of any state.
const { execFileSync, execSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const esbuild = require("esbuild");
const ts = require("typescript");

const ENTRIES = [
  "index",
  "cli/main",
  "hosts/webpack/worker/config-loader",
  ...["eslint", "jest", "next", "postcss", "sass", "vite"].map((host) => `hosts/${host}/index`),
];

process.chdir(path.join(__dirname, ".."));
fs.rmSync("dist", { recursive: true, force: true });
execFileSync(process.execPath, [require.resolve("typescript/bin/tsc"), "--emitDeclarationOnly"], { stdio: "inherit" });

fs.copyFileSync("src/model/options/schema.json", "dist/options.json");
execSync("schema-utils precompile dist/options.json", { stdio: "inherit" });

// A module behind require() runs on first use, also within the bundle. Names are kept, for the sake of stack traces.
const loaders = ENTRIES.map((entry) => `exports["${entry}"] = () => require("./${entry}");`);
esbuild.buildSync({
  stdin: { contents: loaders.join("\n"), resolveDir: "src" },
  outfile: "dist/bundle.js",
  bundle: true,
  packages: "external",
  external: ["./options.check.js"],
  platform: "node",
  target: "node20",
  sourcemap: true,
  banner: { js: '"use strict";' },
});

for (const entry of ENTRIES) {
  const file = `dist/${entry}.js`;
  const bundle = path.posix.relative(path.posix.dirname(file), "dist/bundle.js").replace(/^\w/, "./$&");
  const load = `require("${bundle}")["${entry}"]()`;
  if (entry === "cli/main") {
    fs.writeFileSync(file, `#!/usr/bin/env node\n${load};\n`, { mode: 0o755 });
    continue;
  }
  // Node learns from the dead assignment which names an ES module may import.
  const names = Object.keys(require("../dist/bundle.js")[entry]()).filter((name) => name !== "default");
  fs.writeFileSync(
    file,
    `const entry = ${load};\nmodule.exports = entry;\n0 && (module.exports = { ${names.join(", ")} });\n`,
  );
}

esbuild.buildSync({ entryPoints: ["src/index.mts"], outfile: "dist/index.mjs", format: "esm" });

// This one ships to browsers, and esbuild's helpers for CommonJS would add half to its size.
const runtime = ts.transpile(fs.readFileSync("src/runtime/index.ts", "utf8"), { module: "commonjs", target: "es2022" });
fs.writeFileSync("dist/runtime/index.js", runtime);
