// Builds the layout.json of its folder with Rollup or Rolldown, and notes the modules of each build beside the project.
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
const filename = filenames[process.env.MODE];

export default {
  input: { [name]: "index.js" },
  plugins: [report, globImports({ ignore })],
  output: {
    dir: folder || ".",
    sourcemap: hasSourceMap,
    entryFileNames: filename,
    chunkFileNames: filename,
    ...(clean && { cleanDir: true }),
  },
};
