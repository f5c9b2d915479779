import fs from "node:fs";
import path from "node:path";
import { build, run, toCss } from "../support/build";
import { examples, tableRows } from "../support/docs";
import { optionNames } from "../support/options";
import { createProject, modules, ROOT, sheets, sheetsIn } from "../support/project";

const { expand } = require("glob-import-loader");
const evaluate = (code: string) => new Function("module", `${code}; return module.exports;`)({});
const pages = {
  ...modules("src/pages/about.js", "src/pages/blog/post.js", "src/pages/.draft.js"),
  "src/index.js": 'import pages from "./pages/**/*.js";',
};

test("every link leads to a page and a heading", () => {
  const links = ["README.md", ...fs.readdirSync(path.join(ROOT, "docs")).map((name) => `docs/${name}`)].flatMap(
    (page) =>
      Array.from(
        fs.readFileSync(path.join(ROOT, page), "utf8").matchAll(/\]\(([\w./-]+\.md)(?:#([\w-]+))?\)/g),
        (link) => ({
          file: path.join(ROOT, path.dirname(page), link[1]),
          anchor: link[2],
        }),
      ),
  );
  expect(links.length).toBeGreaterThan(20);
  for (const { file, anchor } of links) {
    const headings = fs.readFileSync(file, "utf8").match(/(?<=^#+ ).*/gm)!;
    if (anchor)
      expect(
        headings.map((it) =>
          it
            .toLowerCase()
            .replace(/['.@/]/g, "")
            .replaceAll(" ", "-"),
        ),
      ).toContain(anchor);
  }
});

test("README: the script, the stylesheet and the rule", async () => {
  const [script, stylesheet] = examples("README.md", "glob-import-loader");
  const files = {
    ...modules("components/card/view.js", "routes/home.js", "routes/blog/post.js"),
    ...sheets("components/card/_card.scss"),
    "icons/home.svg": "<svg/>",
    "index.js": `${script} import "./main.scss"; export default [icons.home, post.default];`,
    "main.scss": '@use "parts";',
    "_parts.scss": stylesheet,
  };
  const rules = [
    ...evaluate(examples("README.md", "Install")[1]).module.rules,
    { test: /\.scss$/, use: [...toCss, "sass-loader"] },
    { test: /\.svg$/, type: "asset/source" },
  ];
  const result = await build(files, { rules });
  const { exports, log } = result.run();
  expect((await exports).default).toEqual(["<svg/>", "routes/blog/post.js"]);
  expect([...log, ...sheetsIn(result.css)]).toEqual([
    "components/card/view.js",
    "routes/blog/post.js",
    "components/card/_card.scss",
  ]);
});

test("patterns: the orders", async () => {
  const project = createProject(modules("m/Zoo.js", "m/2.js", "m/_base.js", "m/apple.js", "m/10.js"));
  for (const [[sort], names] of tableRows("docs/patterns.md", "Order")) {
    const { code } = await expand('import "./m/*";', { file: project.path("a.js"), sort: JSON.parse(sort) });
    expect(code.match(/\w+(?=\.js)/g)).toEqual(names);
  }
});

test("options: every option is listed, and the rules, the inline form and the banner work", async () => {
  const listed = tableRows("docs/options.md", "Reference").map(([[name]]) => name);
  expect(listed.sort()).toEqual((await optionNames()).sort());

  const [config, inline] = examples("docs/options.md", "Where the loader goes");
  const files = {
    ...modules("m/2.js", "m/10.js"),
    ...sheets("c/a.scss"),
    "all.js": 'import "./m/*";',
    "s.scss": '@use "c/*";',
  };
  const { rules } = evaluate(config).module;
  const byRule = await run(
    { ...files, "index.js": 'import "./all.js"; export { default } from "./s.scss";' },
    { rules },
  );
  expect([...byRule.log, ...sheetsIn(String(byRule.exports.default))]).toEqual(["m/2.js", "m/10.js", "c/a.scss"]);
  expect((await run({ ...files, "index.js": inline }, { rules: [] })).log).toEqual(["m/2.js", "m/10.js"]);

  const banner = evaluate(`module.exports = ${examples("docs/options.md", "banner")[0]}`);
  const { exports } = await run(
    { ...files, "index.js": 'import m from "./m/*"; export { m };' },
    { options: { banner } },
  );
  expect(exports.m).toEqual({ 2: "m/2.js", 10: "m/10.js" });
});

test("scripts: the forms", async () => {
  const part = (name: string) => `export default "${name}"; export const title = "The ${name}";`;
  const { exports } = await run({
    "parts/Card.js": part("card"),
    "parts/nav-bar.js": part("bar"),
    "index.js": `${examples("docs/scripts.md", "Forms")[0]}
      export { modules, Card, NavBar, parts, list, title, meta, required, promised };`,
  });
  const namespaces = [{ default: "card" }, { default: "bar" }];
  expect({ ...exports, promised: await exports.promised }).toMatchObject({
    modules: namespaces,
    Card: "card",
    NavBar: "bar",
    parts: { Card: "card", "nav-bar": "bar" },
    list: ["card", "bar"],
    title: ["The card", "The bar"],
    meta: [{ importedPath: "./parts/Card" }, { importedPath: "./parts/nav-bar" }],
    required: namespaces,
    promised: namespaces,
  });
});

test("shapes: the example and the keys", async () => {
  const source = `${examples("docs/shapes.md", "Shapes")[0]} export { post };`;
  expect((await (await run({ ...modules("pages/blog/post.js"), "index.js": source })).exports).post).toBe(
    "pages/blog/post.js",
  );

  for (const [[key], keys] of tableRows("docs/shapes.md", "key")) {
    const index = `export * as all from "./lib/**/*.js" with { key: ${key} };`;
    const { exports } = await run({ ...modules("lib/math/add-all.js", "lib/text/index.js"), "index.js": index });
    expect(Object.keys(exports.all)).toEqual(keys);
  }
});

describe("stylesheets", () => {
  test("the rules", async () => {
    const project = createProject(sheets("parts/_card.scss", "parts/_nav.scss"));
    for (const [[before], [after]] of tableRows("docs/stylesheets.md", "Rules")) {
      expect((await expand(before, { file: project.path("main.scss") })).code).toBe(after);
    }
  });

  test("Sass without webpack", () => {
    const [full, short] = examples("docs/stylesheets.md", "Sass without webpack");
    const project = createProject({
      ...sheets("tokens/_a.scss", "tokens/_b.scss"),
      "tokens/_index.scss": examples("docs/stylesheets.md", "Globs in partials")[0],
      "main.scss": '@use "tokens";',
      "run.js": `${full} console.log(css); { ${short} console.log(css); }`,
    }).install("sass", "glob-import-loader");
    expect(sheetsIn(project.node("run.js").stdout).join()).toBe(
      "tokens/_a.scss,tokens/_b.scss,tokens/_a.scss,tokens/_b.scss",
    );
  });
});

test("troubleshooting: each message is one that the loader has", () => {
  const bundles = fs.readdirSync(path.join(ROOT, "dist")).filter((name) => name.endsWith(".js"));
  const code = bundles.map((name) => fs.readFileSync(path.join(ROOT, "dist", name), "utf8")).join("");
  for (const [[message]] of tableRows("docs/troubleshooting.md", "By message")) expect(code).toContain(message);
});

test("troubleshooting: the inline form", async () => {
  const { exports } = await run({
    ...sheets("c/a.scss"),
    "light.scss": '@use "c/*";',
    "index.js": `${examples("docs/troubleshooting.md", "Inline loaders")[0]} export { light };`,
  });
  expect(sheetsIn(String(exports.light))).toEqual(["c/a.scss"]);
});

test("TypeScript", async () => {
  const [index, tsconfig] = examples("docs/typescript.md", "TypeScript");
  const project = createProject({
    "tsconfig.json": tsconfig,
    "src/pages/home.ts": 'export default { title: "Home" };',
    "src/index.ts": `${index} export { default } from "./pages/h*" with { load: "lazy" };`,
  }).install("glob-import-loader");
  const [rule] = evaluate(examples("README.md", "Install")[1]).module.rules;
  const rules = [
    { ...rule, options: { types: true } },
    { test: /\.ts$/, loader: "ts-loader" },
  ];
  await build(project, { entry: "./src/index.ts", resolve: { extensions: [".ts"] }, rules });
  project.write({ "src/types.ts": examples("docs/typescript.md", "The package's types")[0] });
  expect(project.tsc()).toMatchObject({ status: 0, stdout: "" });
});

describe("command line", () => {
  test.each(["expand", "list", "types"])("%s", (heading) => {
    const [command, ...output] = examples("docs/command-line.md", heading)[0].trim().split("\n");
    expect(
      createProject(pages)
        .cli(...command.split(" ").slice(3))
        .stdout.trim(),
    ).toBe(output.join("\n"));
  });

  test("as a function", () => {
    const [code] = examples("docs/command-line.md", "As a function");
    const project = createProject({ ...pages, "run.mjs": code }).install("glob-import-loader");
    expect(project.node("run.mjs").stdout).toBe(code.split("// ")[1]);
  });
});
