// Times an esbuild build in a fresh process, with the loading of its plugin. It reads a job as JSON, and prints the result as JSON.
const esbuild = require("../test/node_modules/esbuild");

const { cwd, entry, plugin, include } = JSON.parse(require("node:fs").readFileSync(0, "utf8"));

async function timeBuild() {
  // This starts esbuild's own process.
  await esbuild.transform("");
  const start = performance.now();
  const plugins = plugin ? [require(plugin).default(include && { include: new RegExp(include) })] : [];
  const settings = { absWorkingDir: cwd, entryPoints: [entry], bundle: true, outdir: "dist", metafile: true };
  const { metafile } = await esbuild.build({ ...settings, plugins });
  const modules = Object.keys(metafile.inputs).filter((file) => /^files\//.test(file)).length;
  return { ms: performance.now() - start, modules };
}

timeBuild().then((result) => console.log(JSON.stringify(result)));
