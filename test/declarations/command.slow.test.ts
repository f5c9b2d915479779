import { spawn } from "node:child_process";
import { cpSync, existsSync, readdirSync } from "node:fs";
import path from "node:path";
import { attempt, ours, run } from "../support/build";
import { examples } from "../support/docs";
import { createProject, ROOT, TOOLS, type Files } from "../support/project";
import { eventually } from "../support/watch";

const tsconfig = (more = {}) =>
  JSON.stringify({
    compilerOptions: {
      strict: true,
      noUnusedLocals: true,
      noUnusedParameters: true,
      verbatimModuleSyntax: true,
      resolveJsonModule: true,
      target: "es2022",
      module: "esnext",
      moduleResolution: "bundler",
      lib: ["es2022"],
      skipDefaultLibCheck: true,
      types: [],
      ...more,
    },
  });

const HOME = 'export const title = "Home"; export const size = 1; export default class Home { home = true }';
const BLOG = 'export const title = "Blog"; export const size = "big"; export default () => 2;';

/** Each case has a folder of its own, with code that must compile and code that must not. */
const CASES: [statement: string, accepted: string, rejected: string][] = [
  ['import v from "G"', "v.map((page) => page.title.length) satisfies number[]", "v[0].missing"],
  ['import v from "G" with { shape: "object" }', "v.home.title satisfies string", "v.missing"],
  ['import v from "G" with { shape: "object", import: "size" }', "v.home.toFixed()", "v.home satisfies string"],
  ['import v from "G" with { shape: "tree", import: "default" }', "v.blog.post() satisfies number", "v.blog.missing"],
  ['import v from "G" with { shape: "merge" }', "[v.size.toFixed(), new v.home().home]", "v.size satisfies string"],
  [
    'import v from "G" with { shape: "object", load: "lazy", key: "pascal" }',
    "v.Post().then((it) => it.size.length)",
    "v.Post.size",
  ],
  ['import v from "G" with { shape: "tree", load: "getter", import: "default" }', "new v.home().home", "v.home()"],
  ['import v from "G" with { load: "getter" }', "v.map((it) => it.title)", "v[2]"],
  ['import v from "G" with { shape: "tree", key: "wildcard" }', "v.blog.post.size.length", "v.post"],
  ['import v from "G" with { load: "none" }', "v.map((it) => it.length)", "v[0] satisfies number"],
  ['import * as v from "G"', 'v["blog/post"]() satisfies number', "v.default"],
  ['import { default as v } from "G"', "new v[1]().home", "new v[0]()"],
  ['import { Home as V, post } from "G"', "[new V() satisfies V, post()]", "new V().missing"],
  ['import { title as v } from "G" with { named: "exports" }', "v satisfies string[]", "v satisfies number[]"],
  ['import { _importMeta as v } from "G"', "v[0].absolutePath.length", "v[0].missing"],
  ['const v = await import("G")', "v.map((it) => it.title.length)", "v[0].missing"],
  ['const v = await import("G", { with: { shape: "object", import: "size" } })', "v.home.toFixed()", "v.missing"],
  ['import v from "G/none/*" with { empty: "ignore" }', "v.map((it) => it.anything)", "v satisfies string"],
  ['import v from "G/none/*" with { empty: "ignore", shape: "tree" }', "Object.keys(v)", "v satisfies string"],
];

function caseFiles(which: "accepted" | "rejected"): Files {
  const files: Files = { "tsconfig.json": tsconfig() };
  CASES.forEach(([statement, accepted, rejected], index) => {
    const source = statement.replace("G/", `./p${index}/`).replace('"G"', `"./p${index}/**/*.ts"`);
    files[`src/p${index}/home.ts`] = HOME;
    files[`src/p${index}/blog/post.ts`] = BLOG;
    files[`src/case${index}.ts`] =
      `${source};\nexport const good = ${accepted};\n${which === "rejected" ? `export const bad = ${rejected};` : ""}`;
  });
  return {
    ...files,
    "src/colours/link.json": '{ "default": "#00f", "hover": "#008" }',
    "src/case-json.ts":
      'import * as v from "./colours/*.json"; export const good = v.link.hover.length + v.link.default.length;',
    "src/e/a.ts": "export const a = 1;",
    "src/f/b.ts": "export default 1;",
    "src/data/n.json": '{ "n": 1 }',
    "src/barrel.ts": 'export * from "./e/*.ts"; export { b } from "./f/*"; export * as data from "./data/*.json";',
    "index.ts": `import "./src/case*.ts"; import { a, b, data } from "./src/barrel"; export default [a, b, data.n.n] satisfies number[];`,
  };
}

const errorLines = (output: string) => [...new Set(output.match(/\w+\.ts\(\d+/g))].sort();
const everyThirdLine = CASES.map((_, index) => `case${index}.ts(3`).sort();

describe("ts-loader with full type checking", () => {
  const setup = { resolve: { extensions: [".ts", ".js"] }, rules: [{ test: /\.ts$/, use: ["ts-loader", ours()] }] };

  test("passes on the code for every form and shape", async () => {
    expect((await (await run(caseFiles("accepted"), setup)).exports).default).toEqual([1, 1, 1]);
  });

  test("rejects wrong uses of it", async () => {
    expect(errorLines((await attempt(caseFiles("rejected"), setup)).errors.join())).toEqual(everyThirdLine);
  });

  test("with Node's module rules and extensionAlias, and a hot update", async () => {
    const files = {
      "tsconfig.json": tsconfig({ module: "nodenext", moduleResolution: "nodenext" }),
      "package.json": '{ "type": "module" }',
      "env.d.ts":
        "interface ImportMeta { webpackHot?: { accept(path: string | string[], then: (ids: string[]) => void): void } }",
      "p/home.ts": HOME,
      "index.ts":
        'import v from "./p/*.ts"; import.meta.webpackHot?.accept("./p/*.ts", (ids) => ids.length); export default v[0].title;',
    };
    expect(
      (await run(files, { ...setup, resolve: { extensionAlias: { ".js": [".ts", ".js"] } } })).exports.default,
    ).toBe("Home");
  });

  test("a variable that is read by name and named in a type", async () => {
    const index = `import * as pages from "./p/*.ts"; const key: keyof typeof pages = "post";
      export default [key, pages.post() satisfies number];`;
    const files = {
      "tsconfig.json": tsconfig(),
      "p/post.ts": BLOG,
      "p/other.ts": "export default 1;",
      "index.ts": index,
    };
    expect((await run(files, setup)).exports.default).toEqual(["post", 2]);
  });

  test.each([
    ["esModuleInterop", {}],
    ["TypeScript's defaults", { module: "es2020", moduleResolution: "node", verbatimModuleSyntax: false }],
  ])("beside the declarations, a match of any extension keeps its type, with %s", async (_, options) => {
    const files = {
      "tsconfig.json": tsconfig({ ...options, noImplicitAny: false }),
      "assets.d.ts": `declare module "*.svg" { const url: string; export default url; }
        declare module "*?size" { const size: number; export default size; }`,
      "icons/a.svg": "<svg/>",
      "j/b.js": "export default 1;",
      "src/index.ts": `import * as icons from "../icons/*.svg"; import * as j from "../j/*.js";
        import size from "../icons/a.svg?size"; export const a: number = size;
        export default [icons.a.length, j.b];
        // @ts-expect-error
        icons.a satisfies number;`,
    };
    const rules = [
      { test: /\.ts$/, use: ["ts-loader", ours({ types: true })] },
      { test: /\.svg$/, type: "asset/source" },
    ];
    expect((await run(files, { ...setup, rules, entry: "./src/index.ts" })).exports.default).toEqual([6, 1]);
  });

  test("an extension stays where leaving it off would find another file", async () => {
    const files = { "tsconfig.json": tsconfig(), "p/a.ts": "export default 1;", "p/a.js": "export default 2;" };
    const rules = [{ test: /\.ts$/, use: [{ loader: "ts-loader", options: { transpileOnly: true } }, ours()] }];
    const { exports } = await run(
      { ...files, "index.ts": 'export { default } from "./p/*.ts";' },
      { rules, resolve: { extensions: [".js", ".ts"] } },
    );
    expect(exports.default).toEqual([1]);
  });
});

describe.each(["typescript", "typescript-latest"])("generated declarations, read by %s", (compiler) => {
  const check = (files: Files, ...args: string[]) => {
    const project = createProject({
      ...files,
      "tsconfig.json": tsconfig({ noEmit: true, noUncheckedSideEffectImports: true }),
    });
    const { status, stderr } = project.cli("types", ...args);
    expect([status, status ? stderr : ""]).toEqual([0, ""]);
    return { notes: stderr, output: project.tsc(compiler).stdout };
  };

  test("accept every right use", () => {
    expect(check(caseFiles("accepted"))).toEqual({ notes: "", output: "" });
  });

  test("reject every wrong one", () => {
    expect(errorLines(check(caseFiles("rejected"), "--out", "types/globs.d.ts").output)).toEqual(everyThirdLine);
  });

  describe("no value has a default that is not there", () => {
    const files = {
      "l/main-page.ts": "export default 1;",
      "l/wide.ts": "export default 2;",
      "d/default.ts": "export default 1;",
      "d/wide.ts": "export default 2;",
    };
    const dynamic = (pattern: string, attributes = "") =>
      `const v = await import("${pattern}", { with: { import: "default", ${attributes} } });`;
    const OBJECT = 'shape: "object"';

    test("where TypeScript can state it", () => {
      const cases = [
        ['import * as v from "./G/d/*.ts";', "v.default.toFixed()", "v.default.wide"],
        [dynamic("./G/d/*.ts", OBJECT), "v.default.toFixed()", "v.default.wide"],
        [
          dynamic("./G/l/*.ts", OBJECT),
          'Object.values(v).map((it) => it + v["main-page"]) satisfies number[]',
          "v.default",
        ],
        [
          dynamic("./G/l/*.ts", 'shape: "tree"'),
          "(key: keyof typeof v) => v[key].toFixed()",
          "Object.values(v)[0].length",
        ],
        [dynamic("./G/l/*.ts"), "v satisfies number[]", "v.default"],
        ['const v = await import("./G/l/*.ts", { with: { shape: "merge" } });', "v.wide.toFixed()", "v.default"],
        [`import w from "./G/l/*.ts" with { import: "default" }; ${dynamic("./G/l/*.ts")}`, "w[0] + v[1]", "v.default"],
        [`import * as w from "./G/l/*.ts"; ${dynamic("./G/l/*.ts", OBJECT)}`, "w.wide + v.wide", "v.default"],
      ];
      const project: Files = {};
      for (const [at, [statement, accepted, rejected]] of cases.entries()) {
        for (const [name, content] of Object.entries(files)) project[`g${at}/${name}`] = content;
        project[`case${at}.ts`] =
          `${statement.replaceAll("/G/", `/g${at}/`)}\nexport const good = ${accepted};\n${rejected};`;
      }
      const { notes, output } = check(project);
      expect([notes, errorLines(output)]).toEqual(["", cases.map((_, at) => `case${at}.ts(3`)]);
    });

    test.each([
      ['import * as v from "./d/*.ts" with { shape: "merge" };', 'no type for the key "default"'],
      ['import * as v from "./d/*.ts"; export { default as w } from "./d/*.ts";', "typed unknown"],
    ])("and else is unknown, with a note: %s", (statement, note) => {
      const { notes, output } = check({ ...files, "index.ts": `${statement} export default v;\nv.default.wide;` });
      expect([notes, errorLines(output)]).toEqual([expect.stringContaining(note), ["index.ts(2"]]);
    });
  });

  test("a glob with a variable is any, and the manual's annotation gives it a type", () => {
    const [annotated] = examples("docs/typescript.md", "What is not checked");
    const files = {
      "locales/en/home.json": '{ "title": "Home" }',
      "plain.ts": "export default async (lang: string) => (await import(`./locales/${lang}/*.json`)).missing;",
      "index.ts": `loadTexts("fr").then((it) => it.home.title.length);\nloadTexts("fr").then((it) => it.missing);\n${annotated}`,
    };
    const { notes, output } = check(files);
    expect([notes, errorLines(output)]).toEqual(["", ["index.ts(2"]]);
  });

  test("files that TypeScript cannot type break nothing, and ordinary imports keep their types", () => {
    const files = {
      "assets.d.ts": 'declare module "*.svg" { const url: string; export default url; }',
      ...Object.fromEntries(["i/a.svg", "i/b.png", "s/c.scss", "j/d.js"].map((name) => [name, ""])),
      "index.ts": `import * as icons from "./i/*"; import a from "./i/a.svg"; import "./s/*.scss"; import js from "./j/*.js";
        export const good = [icons.a satisfies string, icons.b.anything, a satisfies string, js[0].anything];
        export const bad = icons.a satisfies number;`,
    };
    expect(errorLines(check(files).output)).toEqual(["index.ts(3"]);
  });

  test("a mistyped ordinary import is still an error", () => {
    const files = {
      "p/home.ts": HOME,
      "index.ts":
        'import all from "./p/*.ts"; import any from "./p/h*"; import real from "./p/home";\nimport a from "./p/typo";\nimport b from "./p/hmoe";\nexport default [all, any, new real(), a, b];',
    };
    expect(errorLines(check(files).output)).toEqual(["index.ts(2", "index.ts(3"]);
  });

  test("overlapping and star-free patterns get their own types", () => {
    const files = {
      "p/a.ts": "export default 1;",
      "p/b/index.ts": "export default 'b';",
      "q/c.ts": "export default true;",
      "webpack.config.js":
        'module.exports = { resolve: { extensions: [".ts"] }, module: { rules: [{ loader: "glob-import-loader", options: { directories: true } }] } };',
      "index.ts": `import * as one from "./p/*.ts"; import * as two from "./p/*/index.ts"; import * as three from "./{p,q}/[ac].ts"; import * as four from "./q";
        export default [one.a satisfies number, two.b satisfies string, three["q/c"] satisfies boolean, four.c satisfies boolean];`,
    };
    expect(check(files)).toEqual({ notes: "", output: "" });
  });

  /** Puts the spellings that the command printed in the place of the globs. */
  function respelled(files: Files, notes: string): Files {
    const changed = { ...files };
    for (const [, file, spelling] of notes.matchAll(/^ {2}(\S+):\d+: (".*")$/gm)) {
      changed[file] = String(files[file]).replace(/"[^"]*\*[^"]*"/, spelling);
    }
    expect(changed).not.toEqual(files);
    return changed;
  }

  test("one glob in many folders has the union of their types, and a respelling makes each exact", () => {
    const files: Files = {};
    for (let at = 0; at < 48; at++) {
      files[`c${at}/hooks/use.ts`] = `export const name = "hook"; export const only${at} = 1;`;
      files[`c${at}/index.ts`] =
        'import hooks from "./hooks/**/*.*"; export const names: string[] = hooks.map((it) => it.name);';
    }
    const { notes, output } = check(files);
    expect([notes.match(/cannot tell/g), output]).toEqual([["cannot tell"], ""]);

    const exact = { ...files, "c7/index.ts": 'import hooks from "./hooks/**/*.*"; export default hooks[0].only7;' };
    expect(check(exact).output).toContain("only7");
    expect(check(respelled(exact, notes))).toEqual({ notes: "", output: "" });
  });

  test.each([
    ['import routes from "./p/**/*.ts" with { shape: "object", load: "lazy" };', "routes.a().then((it) => it.title)"],
    ['import routes from "./p/**/*.ts" with { shape: "object", key: "path" };', 'routes["./p/a.ts"].title'],
    ['import * as routes from "./p/**/*.ts" with { load: "lazy" };', "routes.a().then((It) => new It().home)"],
  ])("%s beside the titles of the same files", (statement, use) => {
    const files = {
      "p/a.ts": HOME,
      "a-titles.ts": 'import titles from "./p/*.ts" with { import: "title" }; export default Object.keys(titles);',
      "routes.ts": `${statement} export default Object.keys(routes);`,
    };
    const { notes, output } = check(files);
    expect([notes, output]).toEqual([expect.stringContaining("union"), ""]);
    const exact = {
      ...files,
      "a-titles.ts": files["a-titles.ts"].replace("Object.keys(titles)", "titles[0].length"),
      "routes.ts": `${statement} export default ${use};`,
    };
    expect(check(respelled(exact, notes))).toEqual({ notes: "", output: "" });
  });

  test("a respelling keeps the keys that the wildcards give", () => {
    const files = {
      "p/en/home.ts": HOME,
      "a.ts": 'import all from "../project/p/*/home"; export default all;',
      "b.ts":
        'import all from "../project/p/*/home" with { shape: "object", key: "wildcard" }; export default all.en.title;',
    };
    expect(check(respelled(files, check(files).notes))).toEqual({ notes: "", output: "" });
  });

  test.each([
    ["the project", "", {}],
    ["a package in it", "kit/", { "kit/package.json": "{}" }],
  ])("a respelling does not go through the folder of %s", (_, folder, more) => {
    const files = {
      ...more,
      [`${folder}m/b.ts`]: "export default 1;",
      [`${folder}m/x/c.ts`]: "export default 1;",
      [`${folder}index.ts`]: 'import * as a from "./m/*.ts"; import * as b from "./m/**/*.ts";',
    };
    const { stdout, stderr } = createProject(files).cli("types");
    expect(stdout + stderr).toContain('index.ts:1: "./m/**/*.t[s]"');
  });

  test("a barrel exports each file's class as a value and as a type", () => {
    const files = {
      "ui/home-page.ts": HOME,
      "ui/index.ts": 'export * from "./*.ts" with { import: "default", key: "pascal" };',
      "index.ts": 'import * as ui from "./ui/index"; export const good: ui.HomePage = new ui.HomePage();\nui.title;',
    };
    expect(errorLines(check(files).output)).toEqual(["index.ts(2"]);
  });

  test("one barrel line in two folders types each name any, and the manual's line has exact types", () => {
    const [line] = examples("docs/scripts.md", "Barrels");
    const projectWith = (lineFor: (folder: string) => string) => ({
      "src/a/ui/home.ts": HOME,
      "src/b/ui/post.ts": BLOG,
      ...Object.fromEntries(
        ["src/a/ui", "src/b/ui"].map((it) => [`${it}/index.ts`, lineFor(it).replace("*.js", "*.ts")]),
      ),
      "index.ts": `import { Home } from "./src/a/ui"; import { Post } from "./src/b/ui"; export const good: [Home, number] = [new Home(), Post()];
        Post().missing;
        export { Post as Wrong } from "./src/a/ui";`,
    });
    expect(check(projectWith(() => line.replace("/src/icons", ".")))).toEqual({
      notes: expect.stringContaining("typed any"),
      output: "",
    });
    const { notes, output } = check(projectWith((folder) => line.replace("src/icons", folder)));
    expect([notes, errorLines(output)]).toEqual(["", ["index.ts(2", "index.ts(3"]]);
  });

  test("pass as an ES module under nodenext", () => {
    const project = createProject({
      "package.json": '{ "type": "module" }',
      "tsconfig.json": tsconfig({ module: "nodenext", moduleResolution: "nodenext", noEmit: true }),
      "p/a.ts": HOME,
      "p/b.svg": "",
      "index.ts": 'import * as all from "./p/*"; export default new all.a().home satisfies boolean;',
    });
    expect([project.cli("types").status, project.tsc(compiler).stdout]).toEqual([0, ""]);
  });

  test.each([
    ["two shapes of one glob", { "other.ts": 'export * as all from "./p/*.ts";' }, "cannot tell"],
    [
      "a banner",
      {
        "webpack.config.js":
          'module.exports = { module: { rules: [{ loader: "glob-import-loader", options: { banner: () => "var v;" } }] } };',
      },
      "A banner decides",
    ],
  ])("%s: unknown, and a note", (_, more, note) => {
    const { notes, output } = check({
      "p/a.ts": HOME,
      "index.ts": 'import v from "./p/*.ts";\nexport default v.length;',
      ...more,
    });
    expect(notes).toContain(note);
    expect(output.trim()).toMatch(/^index.ts\(2,16\): error TS18046: 'v' is of type 'unknown'.$/);
  });
});

describe("the declaration file", () => {
  const files = { "src/p/a.ts": HOME, "src/index.ts": 'import * as v from "./p/*.ts";' };

  test("is the same wherever the project lies", () => {
    const [first, second] = ["one", "two/deep"].map((folder) => {
      const project = createProject(files, folder);
      project.cli("types", "src");
      return project.read("glob-imports.d.ts");
    });
    expect(first).toContain('import("./src/p/a.ts")');
    expect(first).toBe(second);
  });

  test("--check fails when it is stale, and writes nothing", () => {
    const project = createProject(files);
    expect([project.cli("types", "--check").status, existsSync(project.path("glob-imports.d.ts"))]).toEqual([1, false]);
    expect([project.cli("types").status, project.cli("types", "--check").status]).toEqual([0, 0]);
    expect(project.write({ "src/p/b.ts": BLOG }).cli("types", "--check")).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("stale"),
    });
  });

  test("stays whole when a glob fails", () => {
    const project = createProject(files);
    project.cli("types");
    const before = project.read("glob-imports.d.ts");
    expect(project.write({ "src/z.ts": 'import { Nope } from "./p/*";' }).cli("types").status).toBe(1);
    expect([project.read("glob-imports.d.ts"), readdirSync(project.dir)]).toEqual([
      before,
      ["glob-imports.d.ts", "src"],
    ]);
  });

  test("has the other files' types when one has an attribute that is no string", () => {
    const project = createProject({ ...files, "src/z.ts": '\nimport all from "./p/*.ts" with { nocase: true };' });
    expect(project.cli("types")).toMatchObject({ status: 1, stderr: expect.stringMatching(/^error: \S+z.ts:2:\d+: /) });
    expect(project.read("glob-imports.d.ts")).toContain("a.ts");
  });

  test.each([
    ["without esModuleInterop", { moduleResolution: "node" }],
    ["under nodenext", { module: "nodenext", moduleResolution: "nodenext" }],
  ])("types JSON %s", (_, options) => {
    const project = createProject({
      "package.json": '{ "type": "module" }',
      "tsconfig.json": tsconfig({ noEmit: true, ...options }),
      "c/a.json": '{ "n": 1 }',
      "c/b.json": '{ "default": "b", "n": 2 }',
      "index.ts": 'import * as c from "./c/*.json"; c.a.n + c.b.n + c.b.default.length;\nc.a.missing;\nc.b.missing;',
    });
    project.cli("types");
    expect(errorLines(project.tsc().stdout)).toEqual(["index.ts(2", "index.ts(3"]);
  });

  test.each(["typescript-latest", "no TypeScript"])("is written with %s beside ts-loader", (compiler) => {
    const project = createProject({
      ...files,
      "src/index.ts": 'import * as v from "@/p/*.ts";',
      "webpack.config.js": `module.exports = { resolve: { alias: { "@": __dirname + "/src" } },
        module: { rules: [{ test: /ts$/, use: ["ts-loader", "glob-import-loader"] }] } };`,
    }).install("glob-import-loader");
    cpSync(path.join(TOOLS, "ts-loader"), project.path("node_modules/ts-loader"), { recursive: true });
    if (compiler === "typescript-latest") project.link("node_modules/typescript", path.join(TOOLS, compiler));
    expect(project.cli("types")).toMatchObject({ status: 0, stderr: "" });
    expect(project.cli("expand", "src/index.ts")).toMatchObject({ status: 0, stderr: "" });
  });

  test.each([
    ["every form", caseFiles("accepted")],
    ["no glob", { "index.ts": "" }],
  ])("passes ESLint, Biome and Prettier untouched, with %s", (_, sources) => {
    const project = createProject({
      ...sources,
      "eslint.config.mjs": 'import ts from "typescript-eslint"; export default ts.configs.recommended;',
    }).link("node_modules", path.join(ROOT, "node_modules"));
    project.cli("types", "--out", "globs.d.ts");
    for (const command of [
      ["node_modules/eslint/bin/eslint.js", "--max-warnings=0"],
      ["node_modules/prettier/bin/prettier.cjs", "--check"],
      [path.join(TOOLS, "@biomejs/biome/bin/biome"), "check", "--error-on-warnings"],
    ]) {
      const { status, stdout, stderr } = project.node(...command, "globs.d.ts");
      expect(status === 0 ? "" : `${command[0]} ${stdout}${stderr}`).toBe("");
    }
  });

  test("--watch follows new files and new globs, and outlives a mistake", async () => {
    const project = createProject(files).backdate();
    const child = spawn(process.execPath, [path.join(ROOT, "dist/exports/command.js"), "types", "--watch"], {
      cwd: project.dir,
    });
    let errors = "";
    child.stderr.on("data", (data) => (errors += data));
    const holds = (text: string) => eventually(() => expect(project.read("glob-imports.d.ts")).toContain(text));
    try {
      await holds("a.ts");
      project.write({ "src/p/b.ts": BLOG });
      await holds("b.ts");
      project.write({ "src/more.ts": 'import { c } from "./q/*";' });
      await eventually(() => expect(errors).toContain('"./q/" leads to no folder'));
      project.write({ "src/q/c.ts": BLOG });
      await holds("c.ts");
    } finally {
      child.kill();
    }
  });
});

test("each entry for another tool has types that fit that tool's own", () => {
  const compilerOptions = { strict: true, noEmit: true, module: "nodenext", types: ["node"], skipLibCheck: true };
  const project = createProject({
    "tsconfig.json": JSON.stringify({ compilerOptions }),
    "tools.mts": `import { defineConfig } from "vite";
      import postcss from "postcss";
      import forVite from "glob-import-loader/vite";
      import forPostcss from "glob-import-loader/postcss";
      import { withGlobImports } from "glob-import-loader/next";
      import { createGlobResolver } from "glob-import-loader/eslint";
      import type { Options as JestOptions } from "glob-import-loader/jest";
      defineConfig({ plugins: [forVite({ sort: "natural" })] });
      postcss([forPostcss, forPostcss({ empty: "error" })]);
      export const strict: boolean = withGlobImports({ reactStrictMode: true }).reactStrictMode;
      export const options: JestOptions = { transformer: ["ts-jest", {}], shape: "tree" };
      // @ts-expect-error There is no such order.
      createGlobResolver({ sort: "size" });`,
  }).install("glob-import-loader", "vite", "postcss", "@types/node");
  expect(project.tsc()).toMatchObject({ status: 0, stdout: "" });
});
