import fc from "fast-check";
import { buildInProcess } from "../support/bundler";
import { createProject } from "../support/project";
import { runs } from "../support/seed";

// The generator knows which files it wrote, and gives them names that look like output.

const layout = fc.record({
  folder: fc.constantFrom("", "app", "app/js", "app/public", "app/dist"),
  filename: fc.constantFrom(
    '"[name].js"',
    '"[name].[contenthash:8].js"',
    '"js/[name].bundle.js"',
    '() => "[name].out.js"',
  ),
  asset: fc.constantFrom(
    '"[hash][ext]"',
    '"img/[name]-[hash:8][ext]"',
    '"dist/img/[name][ext]"',
    '() => "img/[name].[hash:8][ext]"',
  ),
  entry: fc.constantFrom('"./app/index.js"', '() => "./app/index.js"'),
  pattern: fc.constantFrom("./**/*.{js,png}", "./{js,img,lib}/**/*.{js,png}"),
  lookalikes: fc.subarray([
    "404.js",
    "report.20240315.js",
    "js/old.bundle.js",
    "img/shot-20240315.png",
    "img/plain.png",
    "helper.js",
  ]),
  hasChunk: fc.boolean(),
  mode: fc.constantFrom("development", "production"),
  bundler: fc.constantFrom("webpack", "webpack", "@rspack/core"),
});

test.each(fc.sample(layout, { ...runs(20), unbiased: true }))(
  "each source is bundled or named, and no output is bundled in silence: %j",
  async (it) => {
    const lookalikes = it.folder === "" ? [] : it.lookalikes.map((name) => `${it.folder}/${name}`);
    const sources = ["app/lib/a.js", "app/lib/logo.png", ...lookalikes];
    const index = (round: number) =>
      `import all from "${it.pattern}"; console.log(all, ${round}); ${it.hasChunk ? 'import("../lazy.js");' : ""}`;
    const project = createProject({
      ...Object.fromEntries([...sources, "lazy.js"].map((name) => [name, `console.log("${name}");\n`])),
      "package.json": "{}",
      "webpack.config.js": `module.exports = () => ({ mode: "${it.mode}", devtool: false, entry: ${it.entry},
      output: { path: require("node:path").join(__dirname, "${it.folder}"), filename: ${it.filename}, assetModuleFilename: ${it.asset} },
      module: { rules: [{ test: /js$/, loader: "glob-import-loader" }, { test: /png$/, type: "asset/resource" }] } });`,
    }).use();
    const wanted = sources.filter((file) => !it.pattern.includes("{js,img") || /^app\/(js|img|lib)\//.test(file));

    for (let round = 0; round < 3; round++) {
      // An edit gives each build other hashes.
      const { errors, warnings, modules } = await buildInProcess(
        project.write({ "app/index.js": index(round) }),
        it.bundler,
      );
      const bundled = modules!.filter((file) => !/^(app\/index|lazy)\.js$|node_modules|^\.\./.test(file));
      expect([round, errors, bundled.filter((file) => !sources.includes(file))]).toEqual([round, [], []]);
      const lost = wanted.filter((file) => !bundled.includes(file));
      const [, first, more = "0"] = /: (\S+)(?: \(and (\d+) more\))? is skipped/.exec(warnings[0] ?? "") ?? [];
      expect([round, lost.length, warnings.length]).toEqual(
        lost.length === 0 ? [round, 0, 0] : [round, Number(more) + 1, 1],
      );
      if (lost.length > 0) expect(lost.map((file) => project.path(file))).toContain(first);
    }
  },
);
