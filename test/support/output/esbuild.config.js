// Builds the layout.json of its folder, and prints what came of that as JSON.
const { createRequire } = require("node:module");
const { loader, name, folder, filenames, ignore, hasSourceMap } = require("./layout.json");

const globImports = createRequire(loader)("./exports/esbuild.js");
const toTexts = (messages) => messages.map(({ text }) => text);

require("esbuild")
  .build({
    entryPoints: { [name]: "index.js" },
    entryNames: filenames[process.argv[2]].replace(/\.js$/, ""),
    outdir: folder || ".",
    bundle: true,
    sourcemap: Boolean(hasSourceMap),
    metafile: true,
    logLevel: "silent",
    plugins: [globImports({ ignore })],
  })
  .catch((failure) => failure)
  .then(({ errors, warnings, metafile }) => {
    const modules = Object.keys(metafile?.inputs ?? {});
    console.log(JSON.stringify({ errors: toTexts(errors), warnings: toTexts(warnings), modules }));
  });
