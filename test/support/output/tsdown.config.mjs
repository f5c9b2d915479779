// Builds the layout.json of its folder with tsdown, and notes the modules of each build beside the project.
import fs from "node:fs";
import { createRequire } from "node:module";

const { loader, name, folder, filenames, clean, ignore, hasSourceMap } = JSON.parse(fs.readFileSync("layout.json"));
const globImports = createRequire(loader)("./exports/rollup.js");
const report = {
  name: "report",
  buildEnd() {
    fs.appendFileSync("../builds", `${JSON.stringify([...this.getModuleIds()])}\n`);
  },
};

export default ({ env }) => ({
  entry: { [name]: "index.js" },
  plugins: [report, globImports({ ignore })],
  outDir: folder || ".",
  clean: Boolean(clean),
  sourcemap: hasSourceMap,
  outputOptions: { entryFileNames: filenames[env.MODE], chunkFileNames: filenames[env.MODE] },
});
