// Bundles the source into a few files, because Node takes longer to find many small files than to run them, and longer
// to read one large file than a small build takes. Each module is in exactly one bundle, so there is one copy of any
// state. A bundle exports a function for each module that is loaded from outside it, or on first use.
const fs = require("node:fs");
const path = require("node:path");
const esbuild = require("esbuild");

/** A bundle holds the modules that it names and all that they import, apart from what an earlier bundle holds. */
const BUNDLES = {
  loader: /^(?:index|hosts\/webpack\/(?:index|chain\/out-of-reach)|pipeline\/(?:match|\w+\/(?:script|style))\/index)$/,
  emitters: /^pipeline\/emit\//,
  partials: /^hosts\/webpack\/chain\/(?:sass|less)-loader$/,
  resolver: /^hosts\/webpack\/resolver$|\/package-subpaths$/,
  output: /^model\/output\/|\/select\/output$/,
  watching: /^hosts\/webpack\/watch\//,
  pipeline: /^(?:pipeline|model)\//,
  rest: /^/,
};

const ROOT = path.join(__dirname, "..");
// V8 builds the set for each `\p{…}` in a literal as it reads the file. In `new RegExp()`, that waits until it is used.
const supported = { "regexp-unicode-property-escapes": false };
const OPTIONS = { absWorkingDir: ROOT, platform: "node", target: "node20", supported };
const BUNDLING = { ...OPTIONS, bundle: true, packages: "external", external: ["./options.check.js"] };

const toFile = (name) => `src/${name}.ts`;
const toName = (file) => file.replace(/^src\/|\.ts$/g, "");

/** The modules that the entries reach, each with what it imports and the names that it exports. */
async function readModules(entries) {
  const analysis = { outdir: "dist", write: false, metafile: true, logLevel: "error" };
  const { inputs } = (await esbuild.build({ ...BUNDLING, ...analysis, entryPoints: entries.map(toFile) })).metafile;
  const entryPoints = Object.keys(inputs);
  const { outputs } = (await esbuild.build({ ...OPTIONS, ...analysis, entryPoints, format: "esm" })).metafile;
  return new Map(
    Object.values(outputs).map(({ entryPoint: file, exports: names }) => [
      file,
      { file, names, imports: inputs[file].imports.filter((it) => !it.external) },
    ]),
  );
}

function assignBundles(modules) {
  const assign = (module, bundle) => {
    if (module.bundle) return;
    module.bundle = bundle;
    for (const it of module.imports) if (it.kind === "import-statement") assign(modules.get(it.path), bundle);
  };
  for (const [bundle, pattern] of Object.entries(BUNDLES)) {
    for (const module of modules.values()) if (pattern.test(toName(module.file))) assign(module, bundle);
  }
}

/** The code by which a file in the folder `from` gets a module's exports. */
function printLoad({ file, bundle }, from = "dist") {
  return `require("${path.posix.relative(from, `dist/${bundle}.js`).replace(/^\w/, "./$&")}")["${toName(file)}"]()`;
}

/**
 * esbuild wraps each module behind a `require()` in a function and its exports in getters, which costs more than running
 * it. So only `rest` does that, since it holds the command, which must not run when the bundle is loaded.
 */
function printExport({ file, bundle, names }, index) {
  const start = `exports["${toName(file)}"] = () =>`;
  if (bundle === "rest") return `${start} require("./${file}");`;
  const value = file === toFile("index") ? `m${index}.default` : `({ ${names.map((it) => `${it}: m${index}.${it}`)} })`;
  return `import * as m${index} from "./${file}"; ${start} ${value};`;
}

/** Writes the bundles. Returns a function that gives the code by which a file in a folder of dist loads an entry. */
module.exports = async function bundle(entries) {
  const modules = await readModules(entries);
  assignBundles(modules);
  const goesByExport = ({ path: file, kind }, importer) =>
    kind === "require-call" || modules.get(file).bundle !== importer.bundle;
  const exported = new Set(entries.map(toFile));
  for (const module of modules.values()) {
    for (const it of module.imports) if (goesByExport(it, module)) exported.add(it.path);
  }

  const setup = (build) => {
    build.onResolve({ filter: /^\./ }, ({ path: request, importer, namespace, kind }) => {
      if (namespace === "bundled") return { external: true };
      const module = modules.get(path.relative(ROOT, importer).replaceAll(path.sep, "/"));
      const found = module?.imports.find((it) => it.original === request && it.kind === kind);
      return found && goesByExport(found, module) ? { path: found.path, namespace: "bundled" } : undefined;
    });
    build.onLoad({ filter: /^/, namespace: "bundled" }, ({ path: file }) => ({
      contents: `module.exports = ${printLoad(modules.get(file))};`,
    }));
    // `export =` would put the loader, and all that it imports, behind a `require()`.
    build.onLoad({ filter: /src[\\/]index\.ts$/ }, ({ path: file }) => ({
      contents: fs.readFileSync(file, "utf8").replace(/^export =/m, "export default"),
      loader: "ts",
    }));
  };
  for (const name of Object.keys(BUNDLES)) {
    const own = [...exported].map((file) => modules.get(file)).filter((it) => it.bundle === name);
    // Names are kept, for the sake of stack traces.
    await esbuild.build({
      ...BUNDLING,
      stdin: { contents: own.map(printExport).join("\n"), resolveDir: ROOT },
      outfile: `dist/${name}.js`,
      sourcemap: true,
      banner: { js: '"use strict";' },
      plugins: [{ name: "bundles", setup }],
    });
  }
  return (entry, from) => printLoad(modules.get(toFile(entry)), from);
};
