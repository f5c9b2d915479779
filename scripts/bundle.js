// Bundles the source into a few files, because Node takes longer to find many small files than to run them, and longer
// to read one large file than a small build takes. Each module is in exactly one bundle, so there is one copy of any
// state. A bundle exports a function for each module that others need, and is read on its first use.
const path = require("node:path");
const esbuild = require("esbuild");

/** A bundle holds these modules and what they import, unless an earlier one does. All else goes to `rest`. */
const BUNDLES = {
  loader: [
    "index",
    "hosts/webpack/index",
    "hosts/webpack/chain/out-of-reach",
    ...["scan/script", "scan/style", "match", "emit/script", "emit/style"].map((stage) => `pipeline/${stage}/index`),
  ],
  partials: ["hosts/webpack/chain/sass-loader"],
  watching: ["hosts/webpack/resolver", "hosts/webpack/watch/index"],
};

const ROOT = path.join(__dirname, "..");
const OPTIONS = {
  absWorkingDir: ROOT,
  bundle: true,
  packages: "external",
  external: ["./options.check.js"],
  platform: "node",
};
const toFile = (name) => `src/${name}.ts`;

/** Writes the bundles, and returns a function that gives the code by which a file of dist loads an entry. */
module.exports = async function bundle(entries) {
  const files = entries.map(toFile);
  const { metafile } = await esbuild.build({
    ...OPTIONS,
    entryPoints: files,
    outdir: "dist",
    write: false,
    metafile: true,
  });
  const importsOf = (file) => metafile.inputs[file].imports.filter((it) => !it.external);

  const homes = new Map();
  const place = (file, home) => {
    if (homes.has(file)) return;
    homes.set(file, home);
    for (const it of importsOf(file)) if (it.kind === "import-statement") place(it.path, home);
  };
  for (const [home, names] of Object.entries(BUNDLES)) for (const name of names) place(toFile(name), home);
  for (const file of Object.keys(metafile.inputs)) place(file, "rest");

  const goesByExport = ({ path: file, kind }, from) => kind === "require-call" || homes.get(file) !== from;
  const exported = new Set(files);
  for (const [file, home] of homes) {
    for (const it of importsOf(file)) if (goesByExport(it, home)) exported.add(it.path);
  }
  const printLoad = (file, from) => {
    const request = path.posix.relative(from, `dist/${homes.get(file)}.js`).replace(/^\w/, "./$&");
    return `require("${request}")["${file}"]()`;
  };

  for (const home of new Set(homes.values())) {
    const lines = [...exported]
      .filter((file) => homes.get(file) === home)
      .map((file, at) =>
        // esbuild wraps all that is behind a require() in functions, which cost more than running the module does. But
        // `rest` holds the command, which runs at once, and `index` exports a function and no namespace.
        home === "rest" || file === "src/index.ts"
          ? `exports["${file}"] = () => require("./${file}");`
          : `import * as module${at} from "./${file}"; exports["${file}"] = () => module${at};`,
      );
    const takeFromOtherBundles = (build) => {
      build.onResolve({ filter: /^\./ }, ({ path: request, importer, namespace, kind }) => {
        if (namespace === "bundled") return { external: true };
        const from = path.relative(ROOT, importer).replaceAll(path.sep, "/");
        const found = homes.has(from) && importsOf(from).find((it) => it.original === request && it.kind === kind);
        return found && goesByExport(found, home) ? { path: found.path, namespace: "bundled" } : undefined;
      });
      build.onLoad({ filter: /^/, namespace: "bundled" }, ({ path: file }) => ({
        contents: `module.exports = ${printLoad(file, "dist")};`,
      }));
    };
    // Names are kept, for the sake of stack traces.
    await esbuild.build({
      ...OPTIONS,
      stdin: { contents: lines.join("\n"), resolveDir: ROOT },
      outfile: `dist/${home}.js`,
      target: "node20",
      sourcemap: true,
      banner: { js: '"use strict";' },
      plugins: [{ name: "bundles", setup: takeFromOtherBundles }],
    });
  }
  return (entry, from) => printLoad(toFile(entry), from);
};
