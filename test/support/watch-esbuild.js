// Watches the index.js of the working folder with esbuild, and writes the modules of each build beside that folder.
const fs = require("node:fs");
const globImports = require("../../dist/exports/esbuild.js");

const report = {
  name: "report",
  setup: (build) =>
    build.onEnd(({ metafile }) => fs.writeFileSync("../modules", Object.keys(metafile?.inputs ?? {}).join())),
};
const plugins = [globImports({ empty: "ignore" }), report];

require("esbuild")
  .context({ entryPoints: ["index.js"], bundle: true, outdir: "dist", metafile: true, plugins })
  .then((context) => context.watch());
