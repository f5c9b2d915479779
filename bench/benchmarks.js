// What is measured. A benchmark gives a job for each contender, and draws its figures from their samples.
const assert = require("node:assert");
const fs = require("node:fs");
const path = require("node:path");
const projects = require("./projects.js");
const { median } = require("./statistics.js");

// Another build of this loader, such as the last release, can stand in.
const OURS = require.resolve(process.env.LOADER ?? "../dist/index.js");
const EMPTY = require.resolve("./loaders/empty.js");
const DROP = require.resolve("./loaders/drop.js");
const PEERS = {
  "glob-import-loader 1.2.0": require.resolve("glob-import-loader-1"),
  "glob-import-loader 2.0.0": require.resolve("glob-import-loader-2"),
  "webpack-import-glob-loader": require.resolve("webpack-import-glob-loader"),
};
const PACKAGES = path.join(__dirname, "../test/node_modules");

const output = { path: path.join(projects.root, "out") };
const mapValues = (object, map) => Object.fromEntries(Object.entries(object).map(([key, it]) => [key, map(it)]));

// Samples are compared within their round, so that a drift of the machine's speed cancels out.
const pick = (samples, field = "ms") => samples.map((sample) => sample[field]);
const minus = (a, b) => a.map((value, round) => value - b[round]);
const over = (a, b) => a.map((value, round) => value / b[round]);
const ratio = (label, values) => ({ label, values, digits: 2, unit: "×" });
const time = (label, values) => ({ label, values, digits: 0, unit: " ms" });

function assertAll(samples, field, expected) {
  for (const [name, rounds] of Object.entries(samples)) {
    for (const value of pick(rounds, field)) assert.equal(value, expected, `${name}: ${field} is ${value}`);
  }
}

/** No CSS at all fails too. */
function assertSameCssLength(samples) {
  const [first] = Object.values(samples);
  assertAll(samples, "dropped", first[0].dropped || NaN);
}

/** A build in which nothing but `loader` sees what the globs match. */
function expansion(context, test, loader, { cache = false, watch = false, cold = false, idle = false } = {}) {
  return {
    config: { context, entry: "./index.js", cache, output },
    test,
    use: [DROP, loader],
    watch,
    idle,
    warmUp: !cold && projects.warmUp(),
  };
}

function againstPeers(title, project, test, imports, mode, peers = PEERS) {
  return {
    title,
    jobs: () => mapValues({ empty: EMPTY, ours: OURS, ...peers }, (it) => expansion(project(), test, it, mode)),
    figures({ empty, ...contenders }) {
      assertAll(contenders, "imports", imports);
      const net = mapValues(contenders, (samples) => minus(pick(samples), pick(empty)));
      const [fastest] = Object.keys(peers).sort((a, b) => median(net[a]) - median(net[b]));
      const times = Object.entries(net).map(([name, values]) => time(name, values));
      return [ratio("fastest peer / ours", over(net[fastest], net.ours)), ...times];
    },
  };
}

/** The first job is the one that the others are compared with. */
function againstFirst(title, jobs, check) {
  return {
    title,
    jobs,
    figures(samples) {
      check(samples);
      const [[name, first], ...others] = Object.entries(samples);
      const ratios = others.map(([other, it]) => ratio(`${other} / ${name}`, over(pick(it), pick(first))));
      const extra = others.map(([other, it]) => time(`${other} − ${name}`, minus(pick(it), pick(first))));
      return [...ratios, ...extra, time(name, pick(first))];
    },
  };
}

function wholeBuild(entry, more = {}) {
  const config = { context: projects.wholeBuild(), entry: `./${entry}.js`, output, cache: Boolean(more.edit) };
  return { config, ...(entry === "glob" && { test: "\\.js$", use: [OURS] }), ...more };
}

function sassLoader(options) {
  const silenceDeprecations = ["import", "global-builtin", "color-functions", "if-function"];
  const sassOptions = { silenceDeprecations, loadPaths: [PACKAGES] };
  return { loader: require.resolve("sass-loader", { paths: [PACKAGES] }), options: { sassOptions, ...options } };
}

function components(title, inPartial, edit, bundler) {
  const job = (entry, ...use) => ({
    config: { context: projects.components(inPartial), entry: `./${entry}.js`, output, cache: Boolean(edit) },
    test: "\\.scss$",
    use: [DROP, sassLoader(EMBEDDED), ...use],
    edit,
    bundler,
  });
  return againstFirst(title, () => ({ "written out": job("written"), ours: job("glob", OURS) }), assertSameCssLength);
}

function stylesheet(title, entry, options) {
  const sass = sassLoader(options);
  const job = (...use) => ({ config: { context: PACKAGES, entry, output }, test: "\\.scss$", use: [DROP, ...use] });
  return againstFirst(title, () => ({ "sass-loader alone": job(sass), ours: job(sass, OURS) }), assertSameCssLength);
}

function rebuildOfScripts(title, bundler) {
  const more = { edit: "files/folder0/file0.js", bundler };
  return againstFirst(
    title,
    () => ({ "written out": wholeBuild("written", more), ours: wholeBuild("glob", more) }),
    (samples) => assertAll(samples, "modules", 2001),
  );
}

function rebuildAfterAdding(title, bundler) {
  const job = (entry) => ({
    config: { context: projects.folders(), entry: `./${entry}.js`, output, cache: true },
    add: { folder: "c/c0", list: `${entry}.js`, byHand: entry === "written" },
    bundler,
    ...(entry === "glob" && { test: "\\.js$", use: [OURS] }),
  });
  return againstFirst(
    title,
    () => mapValues({ "written out": "written", ours: "glob" }, job),
    (samples) => assertAll(samples, "modules", 108),
  );
}

/** An entry for each file of a folder with an extension, written out or by the plugin. */
function entryJobs(getContext, folder, extension, getOutput = () => output, entryOptions = {}) {
  const job = (name, more) => {
    const context = getContext(name);
    const files = fs
      .readdirSync(path.join(context, folder), { recursive: true })
      .filter((it) => it.endsWith(extension));
    const written = Object.fromEntries(files.map((it) => [it.slice(0, -extension.length), `./${folder}/${it}`]));
    const entry = more ? { "[path][name]": `./${folder}/**/*${extension}` } : written;
    return { config: { context, entry, output: getOutput(context) }, ...more };
  };
  return () => ({ "written out": job("written"), ours: job("glob", { entryPlugin: OURS, entryOptions }) });
}

/** The first build of each writes the files, so the rounds after it find 6,000 of them below the base. */
const hashedInto = (context) => ({ path: path.join(context, "files"), filename: "[name].[contenthash:8].js" });
const WITHOUT_HASHED = { ignore: "**/*.????????.js" };

// V8 would compact its heap once, at any time in the first idle minute. That is no cost of resting.
const WATCHER = ["--expose-gc", "--no-memory-reducer", require.resolve("./time-watcher.js")];
const watcherJob = (context, work) => ({ ...expansion(context, "importers", OURS, { cache: true, cold: true }), work });

function startOfNode(title, count) {
  const register = require.resolve("../dist/exports/register.js");
  const job = (...args) => ({ cwd: projects.program(count), args });
  const jobs = () => ({ "written out": job("written.js"), ours: job("--import", register, "glob.js") });
  const check = (samples) => assertAll(samples, "modules", count);
  return { command: [require.resolve("./time-node.js")], ...againstFirst(title, jobs, check) };
}

function underEsbuild(title) {
  const job = (entry, plugin) => ({ cwd: projects.program(2000), entry, plugin: plugin && require.resolve(plugin) });
  const jobs = () => ({
    "esbuild-plugin-import-glob": job("glob.js", "esbuild-plugin-import-glob"),
    ours: job("glob.js", "../dist/exports/esbuild.js"),
    "ours, with include": { ...job("glob.js", "../dist/exports/esbuild.js"), include: "glob\\.js$" },
    "written out": job("written.js"),
    "written out, each file declined": job("written.js", "./loaders/decline.js"),
  });
  const check = (samples) => assertAll(samples, "modules", 2000);
  return { command: [require.resolve("./time-esbuild.js")], ...againstFirst(title, jobs, check) };
}

const RSPACK = "@rspack/core";
const oneGlob = () => projects.oneGlob(10_000);
const manyGlobs = (shared) => () => projects.manyGlobs(shared);
// The other two take several times as long here, which would be most of the run.
const FASTEST_PEER = { "webpack-import-glob-loader": PEERS["webpack-import-glob-loader"] };
const BOOTSTRAP = "./bootstrap/scss/bootstrap.scss";
const GOVUK = "./govuk-frontend/dist/govuk/index.scss";
const EMBEDDED = { implementation: "sass-embedded", api: "modern-compiler" };

module.exports = {
  usual: againstPeers(
    "The usual project: a script glob and a Sass glob over 60 components",
    projects.usual,
    "(app\\.js|\\.scss)$",
    120,
  ),
  "one-glob": againstPeers("One glob, 10,000 files", oneGlob, "index", 10_000),
  "usual-cold": againstPeers(
    "The usual project, with webpack's own loading",
    projects.usual,
    "(app\\.js|\\.scss)$",
    120,
    { cold: true },
    FASTEST_PEER,
  ),
  "one-glob-cold": againstPeers(
    "One glob, with webpack's own loading",
    oneGlob,
    "index",
    10_000,
    { cold: true },
    FASTEST_PEER,
  ),
  "one-glob-watch": againstPeers("One glob, watching", oneGlob, "index", 10_000, { cache: true, watch: true }),
  "one-glob-cache": againstPeers(
    "One glob, cached but not watching",
    oneGlob,
    "index",
    10_000,
    { cache: true },
    FASTEST_PEER,
  ),
  "many-globs": againstPeers(
    "1,000 globs in 500 files",
    manyGlobs("../shared/**/*.js"),
    "importers",
    110_000,
    {},
    FASTEST_PEER,
  ),
  "many-globs-wide": againstPeers(
    "1,000 globs, with a wildcard among 500 folders",
    manyGlobs("../files/folder1?/*.js"),
    "importers",
    110_000,
    {},
    FASTEST_PEER,
  ),

  "whole-build": againstFirst(
    "A whole build, 2,000 files",
    () =>
      mapValues(
        { "written out": "written", ours: "glob", "require.context": "context", "import.meta.glob": "meta" },
        wholeBuild,
      ),
    (samples) => assertAll(samples, "modules", 2001),
  ),

  "no-globs": againstFirst(
    "lodash-es and date-fns, no glob",
    () =>
      mapValues({ "empty loader": EMPTY, ours: OURS }, (loader) => {
        const config = { context: PACKAGES, entry: ["./lodash-es/lodash.js", "./date-fns/index.js"], output };
        return { config, test: "\\.js$", use: [loader] };
      }),
    (samples) => {
      assertAll(samples, "modules", samples["empty loader"][0].modules);
      assertAll(samples, "loadedParser", false);
    },
  ),

  "bootstrap-sass": stylesheet("Bootstrap, sass", BOOTSTRAP, { implementation: "sass" }),
  "bootstrap-embedded": stylesheet("Bootstrap, sass-embedded", BOOTSTRAP, EMBEDDED),
  "govuk-sass": stylesheet("govuk-frontend, sass", GOVUK, { implementation: "sass" }),
  "govuk-embedded": stylesheet("govuk-frontend, sass-embedded", GOVUK, EMBEDDED),

  partial: components("A glob in a Sass partial, sass-embedded", true),

  "rebuild-sass": components("A rebuild after an edit to a script beside globbed Sass", false, "components/c00/c.js"),
  rebuild: rebuildOfScripts("A rebuild after one edit, 2,000 files"),
  "rspack-rebuild-sass": components("Rspack: a rebuild beside globbed Sass", false, "components/c00/c.js", RSPACK),
  "rspack-rebuild": rebuildOfScripts("Rspack: a rebuild after one edit, 2,000 files", RSPACK),
  "rebuild-add": rebuildAfterAdding("A rebuild after adding a file below ./c/**/*, 100 folders"),
  "rspack-rebuild-add": rebuildAfterAdding("Rspack: a rebuild after adding a file", RSPACK),

  watcher: {
    title: "Watching a base of 10,000 files in 500 folders",
    jobs: () =>
      mapValues({ empty: EMPTY, ours: OURS }, (it) =>
        expansion(oneGlob(), "index", it, { cache: true, watch: true, idle: true }),
      ),
    figures({ empty, ours }) {
      assertAll({ ours }, "imports", 10_000);
      const more = (field) => minus(pick(ours, field), pick(empty, field));
      return [
        time("CPU in the 2 s after the build", more("startMs")),
        time("CPU in the next 2 s", more("idleMs")),
        { label: "more peak memory", values: more("megabytes"), digits: 0, unit: " MB" },
      ];
    },
  },

  "many-folders": {
    title: "Watching 20,000 folders below a base",
    command: WATCHER,
    jobs: () => ({ ours: watcherJob(projects.manyFolders(20_000, 1), "restAndAdd") }),
    figures: ({ ours }) => [
      { label: "at rest", values: pick(ours, "restPercent"), digits: 2, unit: "% of a core" },
      time("adding a file", pick(ours)),
      time("its CPU time, until at rest again", pick(ours, "cpuMs")),
    ],
  },
  "many-saves": {
    title: "40 importers of one base of 2,000 folders, each saved once",
    command: WATCHER,
    jobs: () => ({ ours: watcherJob(projects.manyFolders(2000, 40), "saveEach") }),
    figures: ({ ours }) => [
      { label: "the heap's growth", values: pick(ours, "megabytes"), digits: 1, unit: " MB" },
      time("CPU time of a first save", pick(ours, "firstMs")),
      ratio("a last save / a first", over(pick(ours, "lastMs"), pick(ours, "firstMs"))),
    ],
  },
  types: {
    title: "The command types: 5,000 importers with distinct patterns against 500",
    command: [require.resolve("./time-types.js")],
    jobs: () => {
      const home = path.join(OURS, "../..");
      const command = path.join(home, require(path.join(home, "package.json")).bin["glob-import-loader"]);
      return mapValues({ small: 500, large: 5000 }, (count) => ({ command, context: projects.typed(count) }));
    },
    figures({ small, large }) {
      assertAll({ small }, "declarations", 500);
      assertAll({ large }, "declarations", 5000);
      return [ratio("CPU time", over(pick(large), pick(small))), time("500", pick(small)), time("5,000", pick(large))];
    },
  },

  entries: againstFirst(
    "500 entries",
    entryJobs(() => projects.oneGlob(500), "files", ".js"),
    (samples) => assertAll(samples, "modules", 500),
  ),
  site: againstFirst("A site of 200 pages", entryJobs(projects.site, "pages", ".html"), (samples) =>
    assertAll(samples, "modules", 200),
  ),
  "hashed-entries": againstFirst(
    "6,000 entries with hashed names below the base",
    entryJobs((name) => projects.besideSources(`entries-${name}`, 6000), "files", ".js", hashedInto, WITHOUT_HASHED),
    (samples) => assertAll(samples, "modules", 6000),
  ),
  "hashed-chunks": againstFirst(
    "6,000 lazy chunks with hashed names below the base",
    () =>
      mapValues({ "written out": "written", ours: "glob" }, (name) => {
        const context = projects.besideSources(`chunks-${name}`, 6000);
        const config = { context, entry: `./${name}.js`, output: hashedInto(context) };
        const use = [{ loader: OURS, options: WITHOUT_HASHED }];
        return { config, ...(name === "glob" && { test: "\\.js$", use }) };
      }),
    (samples) => assertAll(samples, "modules", 6001),
  ),
  "output-at-root": againstFirst(
    "2,000 entries that each hold a glob, with output.path at the project's root",
    () =>
      mapValues({ "in dist": "dist", "at the root": "" }, (folder) => {
        const context = projects.entriesWithGlobs(folder || "root");
        const names = fs.readdirSync(path.join(context, "c"));
        const entry = Object.fromEntries(names.map((name) => [`c/${name}/bundle`, `./c/${name}/index.js`]));
        return {
          config: { context, entry, output: { path: path.join(context, folder) } },
          test: "\\.js$",
          use: [OURS],
        };
      }),
    (samples) => assertAll(samples, "modules", 4000),
  ),
  "node-small": startOfNode("Node starts a program of 10 modules", 10),
  "node-large": startOfNode("Node starts a program of 1,000 modules", 1000),
  esbuild: underEsbuild("esbuild bundles 2,000 matched files"),

  scale: {
    title: "100,000 files against 10,000",
    jobs: () => ({
      empty: expansion(oneGlob(), "index", EMPTY),
      small: expansion(oneGlob(), "index", OURS),
      large: expansion(projects.oneGlob(100_000), "index", OURS),
    }),
    figures({ empty, small, large }) {
      assertAll({ small }, "imports", 10_000);
      assertAll({ large }, "imports", 100_000);
      const memory = minus(pick(large, "megabytes"), pick(small, "megabytes"));
      return [
        ratio("time", over(minus(pick(large), pick(empty)), minus(pick(small), pick(empty)))),
        { label: "more peak memory", values: memory, digits: 0, unit: " MB" },
      ];
    },
  },

  limits: {
    title: "Time to refuse or pass on, under a 512 MB heap",
    command: ["--max-old-space-size=512", require.resolve("./time-expand.js")],
    jobs: () => {
      const glob = (pattern, outcome) => ({ file: "index.js", text: `import "./${pattern}";`, outcome });
      const broken = (file, text) => ({ file, text, size: 5e6, outcome: "unchanged" });
      return {
        "{a,b} forty times": glob("{a,b}".repeat(40), "brace alternatives"),
        "{1..99999999}": glob("{1..99999999}", "brace alternatives"),
        "5,000 characters": glob("*".padEnd(5000, "a"), "length limit"),
        "100,001 files": { ...glob("**/*.js", "maxFiles"), file: path.join(projects.oneGlob(100_000), "other.js") },
        "5 MB of import from *": broken("index.js", "import from * "),
        "5 MB of unclosed quotes, script": broken("index.js", "import '*"),
        "5 MB of unclosed comments, script": broken("index.js", "import /* "),
        "5 MB of unclosed quotes, SCSS": broken("main.scss", '@import "#{'),
        "5 MB of unclosed comments, SCSS": broken("main.scss", "@use /* "),
      };
    },
    figures: (samples) => Object.entries(samples).map(([name, it]) => time(name, pick(it))),
  },
};
