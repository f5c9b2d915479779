// Usage: node run.js <package of the bundler> <settings as JSON>
// Builds the webpack.config.js of the working folder, and sends the parent a report of each build.
const { createRequire } = require("node:module");
const path = require("node:path");

const [name, json] = process.argv.slice(2);
const { watch, inMemory, isBare, ...env } = JSON.parse(json);
const load = createRequire(path.resolve("webpack.config.js"));
const bundler = load(name).rspack ?? load(name);
const compiler = bundler(load("./webpack.config.js")({ ...env, bundler, isRspack: name.includes("rspack") }));
const compilers = compiler.compilers ?? [compiler];
if (inMemory) for (const it of compilers) it.outputFileSystem = new (require("memfs").Volume)();

let built = [];
// Rspack acts otherwise once any plugin taps a hook.
if (!isBare)
  compilers[0].hooks.compilation.tap("test", ({ hooks }) =>
    hooks.buildModule.tap("test", (it) => void built.push(it.resource)),
  );

function report(error, stats) {
  const { errors = [], warnings = [] } =
    stats?.toJson({ all: false, errors: true, warnings: true, children: true }) ?? {};
  const { compilation } = (stats?.stats ?? [stats]).find((it) => it?.compilation.compiler === compilers[0]) ?? {};
  const short = (file) => path.relative(".", file).replace(/\?.*/, "");
  process.send({
    errors: error ? [error.stack] : errors.map((it) => it.message),
    warnings: warnings.map((it) => it.message),
    modules:
      compilation &&
      [
        ...new Set([...compilation.modules].flatMap((it) => it.resource ?? it.nameForCondition() ?? []).map(short)),
      ].sort(),
    built: [...new Set(built.filter(Boolean).map(short))].sort(),
  });
  built = [];
}

const start = () => compiler.watch({ aggregateTimeout: 30, ...compilers[0].options.watchOptions }, report);
process.on("message", (command) =>
  command === "restart" ? compiler.watching.close(start) : compilers[0].watching[command](),
);
process.channel.unref();

if (watch) start();
else compiler.run((error, stats) => (report(error, stats), compiler.close(() => process.disconnect())));
