// Builds one project of projects.ts. Each function gives the messages, the bundled files and the file that runs.
const { createRequire } = require("node:module");
const path = require("node:path");
const { pathToFileURL } = require("node:url");

const load = createRequire(path.resolve("package.json"));

/** A script's loaders. */
const CHAINS = {
  alone: (ours) => [ours],
  "babel-loader": (ours) => ["babel-loader", ours],
  "swc-loader": (ours) => ["swc-loader", ours],
  "esbuild-loader": (ours) => [{ loader: "esbuild-loader", options: { target: "es2022" } }, ours],
  "ts-loader": (ours) => ["ts-loader", ours],
  "thread-loader": (ours, threads) => [threads, ours],
  "thread-loader, from a function": (ours, threads) => () => [threads, ours],
};
const SASS_OPTIONS = { silenceDeprecations: ["import"] };

function configureWebpack({ dir, bundler, chain, mode, options, entry, output, alias = {}, modules }) {
  const here = (name) => path.join(dir, name);
  const ours = { loader: "glob-import-loader", options };
  const pool = bundler === "webpack" ? "shared" : dir;
  const threads = { loader: "thread-loader", options: { workers: 1, poolTimeout: Infinity, name: pool } };
  // css-loader cannot run in a worker.
  const css = { loader: "css-loader", options: { importLoaders: 3, sourceMap: false } };
  const toCss = (...compiler) => [css, ...(chain.startsWith("thread") ? [threads] : []), ...compiler, ours];
  const targets = Object.entries(alias).map(([name, to]) => [name, Array.isArray(to) ? to.map(here) : here(to)]);
  return {
    mode,
    context: dir,
    entry: `./${entry}`,
    target: "node",
    devtool: false,
    output: { ...output, path: here(output.path), library: { type: "commonjs2" } },
    optimization: { minimize: false },
    resolve: {
      extensions: [".ts", ".js"],
      alias: Object.fromEntries(targets),
      ...(modules && { modules: [here(modules), "node_modules"] }),
    },
    module: {
      rules: [
        { test: entry.endsWith(".ts") ? /\.ts$/ : /\.js$/, include: dir, use: CHAINS[chain](ours, threads) },
        { test: /\.css$/, use: toCss() },
        { test: /\.scss$/, use: toCss({ loader: "sass-loader", options: { sassOptions: SASS_OPTIONS } }) },
        { test: /\.less$/, use: toCss("less-loader") },
      ],
    },
  };
}

function buildWithWebpack(settings) {
  const config = configureWebpack(settings);
  const compiler = (load(settings.bundler).rspack ?? load(settings.bundler))(config);
  return new Promise((done, fail) => {
    process.removeAllListeners("uncaughtException").on("uncaughtException", fail);
    // A build whose worker has died never ends.
    setTimeout(() => fail(new Error("The build did not end.")), 60_000);
    compiler.run((error, stats) => {
      if (error) return fail(error);
      const json = stats.toJson({ all: false, errors: true, warnings: true, entrypoints: true });
      const built = {
        errors: json.errors.map(({ message }) => message),
        warnings: json.warnings.map(({ message }) => message),
        files: [...stats.compilation.modules].flatMap((it) => it.resource ?? it.nameForCondition() ?? []),
        main: path.join(config.output.path, json.entrypoints.main.assets[0]?.name ?? ""),
      };
      compiler.close(() => done(built));
    });
  });
}

async function buildWithVite({ dir, mode, options, entry, output, alias = {} }) {
  const { build, createLogger } = await import(pathToFileURL(load.resolve("vite")));
  const built = { errors: [], warnings: [], files: [] };
  const warn = (message) => built.warnings.push(message);
  const report = {
    name: "report",
    generateBundle(_, bundle) {
      built.files = [...this.getModuleIds()];
      built.main = path.join(dir, output.path, Object.values(bundle).find(({ isEntry }) => isEntry).fileName);
    },
  };
  const names = (output.filename ?? "[name].js").replace("[contenthash]", "[hash]");
  await build({
    root: dir,
    configFile: false,
    mode,
    customLogger: { ...createLogger("silent"), warn, warnOnce: warn },
    plugins: [load("glob-import-loader/vite")(options), report],
    resolve: { alias: Object.fromEntries(Object.entries(alias).map(([name, to]) => [name, path.join(dir, to)])) },
    css: { preprocessorOptions: { scss: SASS_OPTIONS } },
    build: {
      outDir: output.path,
      emptyOutDir: Boolean(output.clean),
      minify: false,
      lib: { entry, formats: ["cjs"] },
      rollupOptions: { output: { entryFileNames: names, chunkFileNames: `chunk-${names}`, exports: "named" } },
    },
  }).catch(({ message }) => built.errors.push(message));
  return built;
}

module.exports = { CHAINS, configureWebpack, buildWithWebpack, buildWithVite };
