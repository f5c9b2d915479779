import fs from "node:fs";
import fc from "fast-check";
import { buildInProcess } from "../support/bundler";
import { createRepository } from "../support/changes";
import { RECORD } from "../support/output-cases";
import { createProject, type Project } from "../support/project";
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
  between: fc.array(fc.constantFrom("nothing", "no record", "a new clone"), { minLength: 3, maxLength: 3 }),
  mode: fc.constantFrom("development", "production"),
  bundler: fc.constantFrom("webpack", "webpack", "@rspack/core"),
});

/** Commits all but node_modules, and clones that. */
function cloneWithOutput(project: Project) {
  project.write({ ".gitignore": "node_modules\n" });
  createRepository(project, ".")(`built-${Date.now()}`, () => undefined);
  const clone = createProject();
  clone.git("clone", project.dir, ".");
  return clone.use();
}

test.each(fc.sample(layout, { ...runs(20), unbiased: true }))(
  "each source is bundled or named, and no output is bundled in silence: %j",
  async (it) => {
    const lookalikes = it.folder === "" ? [] : it.lookalikes.map((name) => `${it.folder}/${name}`);
    const sources = ["app/lib/a.js", "app/lib/logo.png", ...lookalikes];
    const index = (round: number) =>
      `import all from "${it.pattern}"; console.log(all, ${round}); ${it.hasChunk ? 'import("../lazy.js");' : ""}`;
    let project = createProject({
      ...Object.fromEntries([...sources, "lazy.js"].map((name) => [name, `console.log("${name}");\n`])),
      "package.json": "{}",
      "webpack.config.js": `module.exports = () => ({ mode: "${it.mode}", devtool: false, entry: ${it.entry},
      output: { path: require("node:path").join(__dirname, "${it.folder}"), filename: ${it.filename}, assetModuleFilename: ${it.asset} },
      module: { rules: [{ test: /js$/, loader: "glob-import-loader" }, { test: /png$/, type: "asset/resource" }] } });`,
    }).use();
    const wanted = sources.filter((file) => !it.pattern.includes("{js,img") || /^app\/(js|img|lib)\//.test(file));

    for (let round = 0; round < 3; round++) {
      if (it.between[round] === "no record") fs.rmSync(project.path(RECORD), { force: true });
      if (it.between[round] === "a new clone") project = cloneWithOutput(project);
      // An edit gives each build other hashes.
      const { errors, warnings, modules } = await buildInProcess(
        project.write({ "app/index.js": index(round) }),
        it.bundler,
      );
      const bundled = modules!.filter((file) => !/^(app\/index|lazy)\.js$|node_modules|^\.\./.test(file));
      expect([round, errors, bundled.filter((file) => !sources.includes(file))]).toEqual([round, [], []]);
      expect(sources.map(project.read)).toEqual(sources.map((name) => `console.log("${name}");\n`));
      const lost = wanted.filter((file) => !bundled.includes(file));
      const [, first, more = "0"] = /: (\S+)(?: \(and (\d+) more\))? is skipped/.exec(warnings[0] ?? "") ?? [];
      // Once the record has been lost, nothing proves older output, so the warning may name that too.
      if (it.between.slice(1, round + 1).some((event) => event !== "nothing") && first) {
        expect([warnings.length, Number(more) + 1 >= lost.length]).toEqual([1, true]);
        expect(bundled.map((file) => project.path(file))).not.toContain(first);
        continue;
      }
      expect([round, lost.length, warnings.length]).toEqual(
        lost.length === 0 ? [round, 0, 0] : [round, Number(more) + 1, 1],
      );
      if (lost.length > 0) expect(lost.map((file) => project.path(file))).toContain(first);
    }
  },
);
