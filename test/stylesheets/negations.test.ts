import path from "node:path";
import fc from "fast-check";
import postcss from "postcss";
import postcssImport from "postcss-import";
import { attempt, build, failure, ours, quietSass, run, toCss } from "../support/build";
import { examples } from "../support/docs";
import { createProject, sheets, sheetsIn, TOOLS, type Files } from "../support/project";
import { runs } from "../support/seed";
import { eventually, watch } from "../support/watch";

const { expand } = require("glob-import-loader");
const forPostcss = require("glob-import-loader/postcss");

const orderOf = async (files: Files, setup = {}) => sheetsIn((await build(files, setup)).css);

describe("a stylesheet with negations is its imports written by hand", () => {
  const NAMES = ["p/a", "p/b", "p/old-x", "p/old", "q/a", "q/c"];
  /** Each pattern with the names that it stands for. */
  const PATTERNS: Record<string, RegExp> = {
    "p/*": /^p/,
    "q/*": /^q/,
    "{p,q}/*": /./,
  };
  const NEGATIONS: Record<string, RegExp> = {
    ...Object.fromEntries(NAMES.map((name) => [name, new RegExp(`^${name}$`)])),
    "p/old*": /old/,
    "p/{a,b}": /^p\/[ab]/,
    "*/a": /a$/,
    "q/**": /^q/,
    "p/none*": /none/,
  };
  const target = fc.oneof(
    fc.constantFrom(...NAMES, ...Object.keys(PATTERNS)),
    fc.constantFrom(...Object.keys(NEGATIONS)).map((it) => `!${it}`),
  );
  const sheet = fc.record({
    targets: fc
      .tuple(fc.constantFrom(...Object.keys(PATTERNS)), fc.array(target, { minLength: 2, maxLength: 5 }))
      .chain(([glob, rest]) => fc.shuffledSubarray([glob, ...rest], { minLength: rest.length + 1 })),
    isList: fc.boolean(),
  });
  const trials = fc.sample(sheet, runs(12));

  function byHand(targets: string[]): string[] {
    const isLeftOut = (name: string) => targets.some((it) => it[0] === "!" && NEGATIONS[it.slice(1)].test(name));
    return targets.flatMap((it) => {
      if (it[0] === "!") return [];
      return it in PATTERNS ? NAMES.filter((name) => PATTERNS[it].test(name) && !isLeftOut(name)) : [it];
    });
  }

  /** A folder for each trial. The root loads their stylesheets, each through another. */
  function createFiles(extension: string, rule: string, write: (targets: string[]) => string[]): Files {
    const end = extension === "sass" ? "\n" : ";\n";
    const isSass = extension.startsWith("s");
    const print = (keyword: string, paths: string[], clause = "") =>
      paths.map((it) => `${keyword} "${it}"${clause}${end}`).join("");
    const load = rule === "@import" ? rule : "@forward";
    const files: Files = {
      [`main.${extension}`]: print(
        load,
        trials.map((_, at) => `./t${at}/outer.${extension}`),
      ),
    };
    for (const [at, { targets, isList }] of trials.entries()) {
      const paths = write(targets).map((it) => (NAMES.includes(it) && !isSass ? `./${it}.${extension}` : it));
      const fileNames = NAMES.map((it) => `t${at}/${isSass ? it.replace("/", "/_") : it}.${extension}`);
      const list = paths.length > 0 ? `@import ${paths.map((it) => `"${it}"`).join(", ")}${end}` : "";
      let source = isList && isSass && rule === "@import" ? list : print(rule, paths, rule === "@use" ? " as *" : "");
      if (rule === "load-css")
        source = print("@use", ["sass:meta"]) + paths.map((it) => `@include meta.load-css("${it}")${end}`).join("");
      Object.assign(files, sheets(...fileNames), {
        [`t${at}/outer.${extension}`]: print(load, [`./inner.${extension}`]),
        [`t${at}/inner.${extension}`]: source,
      });
    }
    return files;
  }

  const underWebpack =
    (sass = {}) =>
    async (files: Files) =>
      (await build(files, { sass })).css;
  const underVite = (files: Files) => {
    const main = Object.keys(files)[0];
    const project = createProject({
      ...files,
      "vite.config.mjs": `import globs from "glob-import-loader/vite";
        export default { plugins: [globs()], css: { preprocessorOptions: { scss: ${JSON.stringify(quietSass)} } },
          build: { cssMinify: false, rolldownOptions: { input: "${main}", output: { assetFileNames: "out.css" } } } };`,
    }).use();
    expect(project.node(path.join(TOOLS, "vite/bin/vite.js"), "build")).toMatchObject({ status: 0, stderr: "" });
    return project.read("dist/out.css");
  };
  const underPostcss = async (files: Files) => {
    const project = createProject(files);
    const plugins = [forPostcss(), postcssImport({ plugins: [forPostcss()] })];
    const result = await postcss(plugins).process(project.read("main.css"), { from: project.path("main.css") });
    expect(result.warnings().filter(({ plugin }) => plugin === "glob-import-loader")).toEqual([]);
    return result.css;
  };
  const bySassItself = (files: Files) => {
    const project = createProject(files);
    const script = `const { globImporter } = require("glob-import-loader/sass");
      console.log(require("sass").compile("main.scss", { importers: [globImporter()], silenceDeprecations: ["import"] }).css);`;
    const { stdout, stderr } = project.install("sass", "glob-import-loader").node("-e", script);
    expect(stderr).toBe("");
    return stdout;
  };
  const withImportLoaders = async (files: Files) => {
    const use = [toCss[0], { loader: "css-loader", options: { importLoaders: 1 } }, ours()];
    return (await build(files, { rules: [{ test: /\.css$/, use }] })).css;
  };

  test.each<[string, string, string, (files: Files) => string | Promise<string>]>([
    ["sass-loader", "scss", "@import", underWebpack()],
    ["sass-loader", "scss", "@use", underWebpack()],
    ["sass-loader", "scss", "@forward", underWebpack()],
    ["sass-loader", "scss", "load-css", underWebpack()],
    ["sass-loader", "sass", "@import", underWebpack()],
    ["sass-loader", "sass", "@use", underWebpack()],
    ["the legacy API", "scss", "@import", underWebpack({ implementation: "sass", api: "legacy" })],
    ["less-loader", "less", "@import", underWebpack()],
    ["css-loader", "css", "@import", withImportLoaders],
    ["postcss-import", "css", "@import", underPostcss],
    ["Sass's compile()", "scss", "@import", bySassItself],
    ["Sass's compile()", "scss", "@forward", bySassItself],
    ["Vite", "scss", "@import", underVite],
    ["Vite", "less", "@import", underVite],
  ])("under %s, in %s with %s", async (...[, extension, rule, compile]) => {
    const expected = sheetsIn(await compile(createFiles(extension, rule, byHand)));
    expect(expected.length).toBeGreaterThan(trials.length);
    expect(sheetsIn(await compile(createFiles(extension, rule, (it) => it)))).toEqual(expected);
  });
});

test("the manual's first, last and left out", async () => {
  const [list, own] = examples("docs/stylesheets.md", "First or last or left out");
  const parts = ["parts/_reset.scss", "parts/_card.scss", "parts/_table.scss", "parts/_overrides.scss"];
  expect(await orderOf({ ...sheets(...parts), "main.scss": list })).toEqual(parts);
  const components = sheets("components/_card.scss", "components/_legacy-grid.scss", "components/legacy.scss");
  expect(await orderOf({ ...components, "main.scss": own })).toEqual(["components/_card.scss"]);
});

describe("a negation", () => {
  const files = sheets("lib/ui/_a.scss", "lib/ui/_old.scss");

  test.each([
    "lib/ui/old",
    "./lib/ui/_old.scss",
    "lib/ui/old.scss",
    "lib/ui/o*.scss",
    "ui/old",
    "ui/ol?",
    "@ui/old",
    "~@ui/o*",
    "link/old",
  ])("is resolved as an import of %s would be", async (spelling) => {
    const project = createProject({ ...files, "main.scss": `@use "!${spelling}"; @use "lib/ui/*";` }).link(
      "link",
      "lib/ui",
    );
    const sassOptions = { loadPaths: [project.path("lib")] };
    const { css } = await build(project, {
      resolve: { alias: { "@ui": project.path("lib/ui") } },
      sass: { sassOptions },
    });
    expect(sheetsIn(css)).toEqual(["lib/ui/_a.scss"]);
  });

  test("holds for its own stylesheet alone, and may take every match", async () => {
    const project = {
      ...files,
      "_p.scss": '@use "lib/ui/_o*";',
      "main.scss": '@use "lib/ui/*"; @use "!lib/ui/*"; @use "p";',
    };
    expect(await orderOf(project)).toEqual(["lib/ui/_old.scss"]);
  });

  test("takes no namespace, and its files get no variable", async () => {
    const project = {
      "a/_old.scss": "$n: 0 !default;",
      "a/_new.scss": "$n: 0 !default;",
      "k/_index.scss": '@forward "../a/*"; @forward "!../a/new"; @forward "!../a/old";',
      "b/_old.scss": "$n: 2;",
      "main.scss": '@use "!a/old"; @use "{a,k}/*" with ($n: 1); @use "b/*"; .x { from: "#{new.$n}#{old.$n}" }',
    };
    expect(await orderOf(project)).toEqual(["12"]);
  });

  test("holds for a glob that Less's variables make, but takes no variable itself", async () => {
    const project = (negation: string) => ({
      ...sheets("c/a.less", "c/old.less"),
      "main.less": `@dir: "c"; @import "@{dir}/*";\n@import "${negation}";`,
    });
    expect(await orderOf(project("!c/old"))).toEqual(["c/a.less"]);
    expect(await orderOf(project("!c/o*"))).toEqual(["c/a.less"]);
    expect((await attempt(project("!c/odl"))).warnings).toHaveLength(1);
    expect(await failure(project("!@{dir}/old"))).toMatch(/main.less:2:9: .*cannot take a variable/);
  });

  test("loads nothing beside an import of one file by Less's variables, also without partials", async () => {
    const project = {
      ...sheets("c/a.less", "c/old.css", "d/b.less"),
      "main.less": '@dir: "d"; @import "c/*"; @import "!c/old.css"; @import "@{dir}/b";',
    };
    const { css } = await build(project, { options: { partials: false } });
    expect([sheetsIn(css), css.includes("@import")]).toEqual([["c/a.less", "d/b.less"], false]);
  });

  test.each([
    ["a.scss", '@import "c/*",\n  "!c/old";\n@import "!c/x*";\n.last {}'],
    ["a.sass", "@import c/*, !c/old\n@use '!c/x*'\n\n.last {}"],
    ["a.less", '@import (reference) "c/*";\r\n@import\r\n  (reference) "!c/old";\r\n.last {}'],
    ["a.css", '@import url("./c/*") print;\n@import url(!./c/old.css);\n@import-glob "c/a*" "!c/x*";\n.last {}'],
  ])("in %s leaves nothing behind, and each line keeps its number", async (name, source) => {
    const project = createProject(sheets("c/a.css", "c/old.css"));
    const { code, warnings } = await expand(source, { file: project.path(name) });
    expect([warnings, code.split(/\r?\n/).indexOf(".last {}")]).toEqual([[], 3]);
    expect(code).toContain("c/a");
    expect(code).not.toMatch(/!|old/);
  });

  test("with no wildcard and no file gets one warning", async () => {
    const source = '@use "lib/ui/*";\n@use "!lib/ui/odl";\n@forward "lib/*/a";';
    expect((await attempt({ ...files, "main.scss": source })).warnings).toEqual([
      expect.stringContaining('main.scss:2:6: "!lib/ui/odl": this leads to no file'),
    ]);
  });

  test.each(["!lbi/ui/old*", "!lbi/ui/{a,old}"])("whose base leads to no folder gets one warning: %s", async (typo) => {
    const source = `@use "lib/ui/*";\n@use "${typo}";\n@use "!lib/ui/none*";`;
    expect((await attempt({ ...files, "main.scss": source })).warnings).toEqual([
      expect.stringContaining(`main.scss:2:6: "${typo}": "lbi/ui/" leads to no folder`),
    ]);
  });

  test("is left to the next tool in a stylesheet with no glob, and so are loaders", async () => {
    const file = createProject(sheets("c/a.css")).path("main.css");
    const source = '@import "!./c/a.css";';
    expect((await expand(source, { file })).code).toBe(source);
    expect((await expand('@import "!!./c/*.css";', { file })).code).toBe('@import "!!./c/a.css";');
  });

  describe.each([
    ["scss", "@use", "sass"],
    ["less", "@import", "less"],
  ])("with no glob beside it, in %s", (extension, rule, compiler) => {
    const main = `main.${extension}`;
    const parts = sheets(`p/a.${extension}`, `p/old.${extension}`);
    const kept = [`p/a.${extension}`];
    const withData = (additionalData: string) => {
      const use = [...toCss, { loader: `${compiler}-loader`, options: { additionalData } }, ours()];
      return { rules: [{ test: /\.(scss|less)$/, use }] };
    };

    test("loads nothing, also in a partial and without partials", async () => {
      const source = `// ${rule} "p/*";\n${rule} "!p/old";\n${rule} "p/a";`;
      expect(await orderOf({ ...parts, [main]: source })).toEqual(kept);
      expect(await orderOf({ ...parts, [main]: source }, { options: { partials: false } })).toEqual(kept);
      expect(await orderOf({ ...parts, [`inner.${extension}`]: source, [main]: `${rule} "inner";` })).toEqual(kept);
    });

    test("leaves a path that starts with ! and an import of CSS as they are", async () => {
      const project = {
        ...parts,
        ...sheets(`!p/a.${extension}`),
        "plain.css": "",
        [main]: `${rule} "!p/a";\n@import "!./plain.css";`,
      };
      const compile = async (...more: object[]) => {
        const rules = [{ test: /\.(scss|less)$/, type: "asset/source", use: [`${compiler}-loader`, ...more] }];
        const index = `export { default } from "./${main}";`;
        return (await run({ ...project, "index.js": index }, { rules })).exports.default;
      };
      const expected = await compile();
      expect(expected).toContain("!./plain.css");
      expect(await compile(ours())).toBe(expected);
    });

    test.each(["!p/old", "!p/o*"])("is an error in additionalData, unless a glob is there: %s", async (negation) => {
      const data = `${rule} "${negation}";`;
      expect(await failure({ ...parts, [main]: `// ${data}\n${rule} "p/*";` }, withData(data))).toContain(
        "Move it into the stylesheet that has the glob",
      );
      expect(await orderOf({ ...parts, [main]: "" }, withData(`${rule} "p/*"; ${data}`))).toEqual(kept);
    });

    test("that names a file holds for a glob in additionalData", async () => {
      expect(await orderOf({ ...parts, [main]: `${rule} "!p/old";` }, withData(`${rule} "p/*";`))).toEqual(kept);
    });
  });

  test("is the reason that list gives", () => {
    const project = createProject({ ...files, "main.scss": '@use "lib/ui/*"; @use "!lib/ui/old";' });
    expect(project.cli("list", "main.scss").stdout).toContain('skipped  lib/ui/_old.scss (left out by a "!" pattern)');
  });

  test("keeps the build's own output out", async () => {
    const project = createProject({ ...sheets("c/a.css"), "main.css": '@import "./c/*.css"; @import "!./c/main*";' });
    const setup = { output: { path: project.path("c") } };
    for (let round = 0; round < 2; round++) expect(sheetsIn((await build(project, setup)).css)).toEqual(["c/a.css"]);
  });

  test("holds for a file that comes while webpack watches", async () => {
    const project = createProject({ ...files, "main.scss": '@use "lib/ui/*"; @use "!lib/ui/old*";' });
    const { latest } = await watch(project);
    project.write(sheets("lib/ui/_old-2.scss", "lib/ui/_z.scss"));
    await eventually(() => expect(sheetsIn(latest().css)).toEqual(["lib/ui/_a.scss", "lib/ui/_z.scss"]));
  });
});
