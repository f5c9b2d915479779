import { createFsFromVolume, Volume } from "memfs";
import webpack from "webpack";
import { attempt, build, configure, matches, ours, quietSass, run, toCss, type Setup } from "../support/build";
import { createProject, modules, sheets, sheetsIn, type Files } from "../support/project";

const { expand } = require("glob-import-loader");

describe("a stylesheet behind a symlink is loaded once", () => {
  const linked = (files: Files, ...links: string[]) => {
    const project = createProject(files);
    for (const link of links) project.link(link, "store/kit");
    return project;
  };
  const kit = {
    "store/kit/_vars.scss": "$x: 1 !default; v { x: $x }",
    "store/kit/c/_a.scss": '@use "../vars"; a { x: vars.$x }',
    "main.scss": '@use "kit/vars" with ($x: 2); @use "kit/c/*";',
  };
  const squeezed = async (...args: Parameters<typeof build>) => (await build(...args)).css.replace(/[\s;]/g, "");

  test("from a package", async () => {
    expect(await squeezed(linked(kit, "node_modules/kit"))).toBe("v{x:2}a{x:2}");
  });

  test("with a name that webpack's importer cannot be asked for", async () => {
    const files = { ...kit, "store/kit/c/b #é.scss": '@use "../vars"; b { x: vars.$x }' };
    expect(await squeezed(linked(files, "node_modules/kit"))).toBe("v{x:2}a{x:2}b{x:2}");
  });

  test.each([[[]], [["node_modules/kit"]]])(
    "from a load path, with webpackImporter: false, beside %j",
    async (more) => {
      const project = linked(kit, "lib/kit", ...more);
      const sass = { webpackImporter: false, sassOptions: { loadPaths: [project.path("lib")] } };
      expect(await squeezed(project, { sass })).toBe("v{x:2}a{x:2}");
    },
  );

  test("in Less", async () => {
    const files = {
      "store/kit/vars.less": "v { x: 1 }",
      "store/kit/c/a.less": '@import "../vars"; a { x: 1 }',
      "main.less": '@import "~kit/vars"; @import "~kit/c/*";',
    };
    expect(await squeezed(linked(files, "node_modules/kit"))).toBe("v{x:1}a{x:1}");
  });
});

test.each<[string, (dir: string) => Setup]>([
  ["only the option resolve knows", (dir) => ({ options: { resolve: { alias: { kit: `${dir}/lib` } } } })],
  [
    "sass-loader does not ask for",
    (dir) => ({ resolve: { alias: { kit: `${dir}/lib` } }, sass: { webpackImporter: false } }),
  ],
])("a base that %s still leads to its files", async (_, setup) => {
  const project = createProject({ ...sheets("lib/a.scss"), "main.scss": '@use "kit/*";' });
  expect(sheetsIn((await build(project, setup(project.dir))).css)).toEqual(["lib/a.scss"]);
});

test("quietDeps silences a package's matches, and not the project's", async () => {
  const old = "a { b: map-get((c: d), c) }";
  const files = {
    "node_modules/kit/_a.scss": old,
    "own/_b.scss": old,
    "_p.scss": '@use "own/*";',
    "main.scss": '@use "kit/*"; @use "p";',
  };
  const { warnings } = await attempt(files, { sass: { sassOptions: { quietDeps: true } } });
  expect(warnings).toEqual([expect.stringContaining("own/_b.scss")]);
});

test("a template with no placeholder is a specifier", async () => {
  const source =
    "exports.all = require(`./m/*.js`); exports.later = import(`./m/*.js`); if (module.hot) module.hot.accept(`./m/*.js`);";
  const project = createProject({ ...modules("m/a.js", "m/b.js"), "index.js": source });
  const { exports } = await run(project);
  expect([exports.all, await exports.later]).toMatchObject(
    Array(2).fill([{ default: "m/a.js" }, { default: "m/b.js" }]),
  );
  expect((await expand(source, { file: project.path("index.js") })).code).toContain('accept(["./m/a.js", "./m/b.js"])');
});

describe("names are compared in composed form, by code point", () => {
  const [composed, decomposed] = ["m/caf\u00e9-1.js", "m/cafe\u0301-2.js"];
  const files = modules("m/😀.js", "m/😎.js", "m/🚀.js", "m/ab.js", "m/😀/x.js", "m/😎/y.js", composed, decomposed);

  test.each([
    ["./m/?.js", ["m/😀.js", "m/😎.js", "m/🚀.js"]],
    ["./m/??.js", ["m/ab.js"]],
    ["./m/[😀-😎].js", ["m/😀.js", "m/😎.js"]],
    ["./m/[!😀].js", ["m/😎.js", "m/🚀.js"]],
    ["./m/?/*.js", ["m/😀/x.js", "m/😎/y.js"]],
    ["./m/caf\u00e9*.js", [composed, decomposed]],
    ["./m/cafe\u0301*.js", [composed, decomposed]],
    ["./m/caf?-*.js", [composed, decomposed]],
  ])("%s", async (pattern, expected) => {
    expect((await matches(pattern, files)).sort()).toEqual([...expected].sort());
  });
});

test("syntax that the parser lacks hides no import", async () => {
  const project = createProject(modules("m/a.js", "m/b.js"));
  const around = (imports: string) => `// @flow
    /* import "./m/*.js";
    import "./m/*.js"; */
    ${imports}
    const all0 = \`
    import "./m/*.js";\`;
    export component Page() { return <p>It's {all.length}</p>; }`;
  const { code } = await expand(around('import "./m/*.js"\nimport all from "./m/a*" with { shape: "object" };'), {
    file: project.path("index.js"),
  });
  expect(code).toBe(
    around('import "./m/a.js"; import "./m/b.js";\nimport * as all0_ from "./m/a.js"; var all = { a: all0_ };'),
  );
});

test("a glob reads webpack's inputFileSystem", async () => {
  const project = createProject({ "index.js": "" });
  const files = {
    ...modules("m/a.js", "m/deep/b.js", "lib/c.js", "more/d.js"),
    "index.js": 'import "./m/**/*.js"; import "L/*.js";',
  };
  const memory = createFsFromVolume(Volume.fromJSON(files as Record<string, string>, project.dir));
  memory.symlinkSync(project.path("more"), project.path("m/link"));
  const compiler = webpack(
    configure(project, { resolve: { alias: { L: [project.path("none"), project.path("lib")] } } }),
  );
  // The loader itself is found on the real disk.
  compiler.resolverFactory.hooks.resolveOptions
    .for("loader")
    .tap("test", (it) => ({ ...it, fileSystem: require("node:fs") }));
  compiler.inputFileSystem = memory as never;
  const stats = await new Promise<webpack.Stats>((done) => compiler.run((_, it) => compiler.close(() => done(it!))));
  const {
    modules: built,
    warnings,
    errors,
  } = stats.toJson({ all: false, modules: true, warnings: true, errors: true });
  expect([errors, warnings]).toEqual([[], []]);
  expect(built!.flatMap(({ name }) => (name?.endsWith(".js") ? name : [])).sort()).toEqual(
    Object.keys(files)
      .map((it) => `./${it}`)
      .sort(),
  );
});

test.each([
  ["./m/*.js", "./m/b.js"],
  ["./m/*.js", "b.js"],
  ["M/*.js", "M/b*"],
  ["./m/*", "./m/{b,c}.js"],
])("%s with ignore: %s", async (pattern, ignore) => {
  const project = createProject({
    ...modules("m/a.js", "m/b.js"),
    "index.js": `import "${pattern}" with { ignore: "${ignore}" };`,
  });
  expect((await run(project, { resolve: { alias: { M: project.path("m") } } })).log).toEqual(["m/a.js"]);
});

test("under the legacy API, a load path comes before a package", async () => {
  const project = createProject(sheets("lib/kit/a.scss", "node_modules/kit/a.scss"));
  const sass = {
    loader: "sass-loader-12",
    options: { sassOptions: { ...quietSass, includePaths: [project.path("lib")] } },
  };
  const found = async (path: string) =>
    sheetsIn(
      (
        await build(project.write({ "main.scss": `@use "${path}";` }), {
          rules: [{ test: /\.scss$/, use: [...toCss, sass, ours()] }],
        })
      ).css,
    );
  expect(await found("kit/*")).toEqual(await found("kit/a"));
});
