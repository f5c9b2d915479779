// Builds the layout.json of its folder, and notes the modules of each build beside the project.
import fs from "node:fs";
import { createRequire } from "node:module";

const { loader, name, folder, filenames, clean, ignore, hasSourceMap } = JSON.parse(fs.readFileSync("layout.json"));
const globImports = createRequire(loader)("./exports/vite.js");
const report = {
  name: "report",
  buildEnd() {
    fs.appendFileSync("../builds", `${JSON.stringify([...this.getModuleIds()])}\n`);
  },
};

export default ({ mode }) => ({
  plugins: [report, globImports({ ignore })],
  build: {
    outDir: folder || ".",
    emptyOutDir: Boolean(clean),
    sourcemap: hasSourceMap,
    minify: false,
    rollupOptions: {
      input: { [name]: "index.js" },
      output: { entryFileNames: filenames[mode], chunkFileNames: filenames[mode] },
    },
  },
});
