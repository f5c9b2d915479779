import { examples } from "../support/docs";
import { frameworkProject } from "../support/frameworks";
import { sheets, sheetsIn } from "../support/project";

jest.setTimeout(600_000);

const PAGE = "docs/frameworks.md";
const named = (...names: string[]) => Object.fromEntries(names.map((it) => [it, `export default "${it}";`]));

test.each([
  ["@wordpress/scripts", "wp-scripts", "build"],
  ["Rsbuild", "rsbuild", "dist"],
])("%s builds scripts and Sass partials with the manual's config", (heading, bin, output) => {
  const [config] = examples(PAGE, heading);
  const project = frameworkProject({
    ...named("src/m/a.js", "src/m/b.js"),
    ...sheets("src/c/a.scss", "src/c/b.scss"),
    [/^\/\/ (\S+)/.exec(config)![1]]: examples(PAGE, "Frameworks")[0] + config,
    "src/index.js": 'import "./main.scss"; import { default as all } from "./m/*.js"; console.log(all.join());',
    "src/main.scss": '@use "parts";',
    "src/_parts.scss": '@use "c/*";',
  });
  expect(project.exec(bin, "build")).not.toMatch(/warning/i);
  expect(project.node("-e", project.readAll(output, ".js")).stdout).toBe("src/m/a.js,src/m/b.js\n");
  expect([...new Set(sheetsIn(project.readAll(output, ".css")))]).toEqual(["src/c/a.scss", "src/c/b.scss"]);
});

test.each([[[]], [["--experimental-modules"]]])("@wordpress/scripts takes both recipes, with the flags %j", (flags) => {
  const project = frameworkProject({
    ...named("src/m/a.js", "src/extras/b.js"),
    "src/card/block.json": JSON.stringify({
      name: "x/card",
      editorScript: "file:./index.js",
      viewScriptModule: "file:./view.js",
    }),
    "src/card/index.js": 'import { default as all } from "../m/*.js"; console.log(all.join());',
    "src/card/view.js": 'import { default as all } from "../m/*.js"; console.log(all.join());',
    "rule.js": examples(PAGE, "Frameworks")[0] + examples(PAGE, "@wordpress/scripts")[0],
    "webpack.config.js": `require("./rule.js"); ${examples("docs/entries.md", "@wordpress/scripts")[0]}`,
  });
  expect(project.exec("wp-scripts", "build", ...flags)).not.toMatch(/warning/i);
  for (const name of ["index", ...(flags.length > 0 ? ["view"] : [])])
    expect(project.read(`build/card/${name}.js`)).toContain("src/m/a.js");
  expect(project.read("build/extras/b.asset.php")).toContain("dependencies");
});

test("Rsbuild makes a page of each entry that globEntries() gives", () => {
  const project = frameworkProject({
    "src/a/index.js": 'console.log("page a");',
    "src/b/index.js": 'console.log("page b");',
    "rsbuild.config.mjs": examples("docs/entries.md", "With Rsbuild")[0],
  });
  expect(project.exec("rsbuild", "build")).not.toMatch(/warning/i);
  for (const name of ["a", "b"]) {
    const scripts = project.read(`dist/${name}.html`).match(/(?<=src="\/)[^"]+/g)!;
    expect(
      scripts
        .map((it) => project.read(`dist/${it}`))
        .join()
        .match(/page \w/g),
    ).toEqual([`page ${name}`]);
  }
});

/** What a server build of `index.js` prints. */
function printed(files: Record<string, string>, rules: string) {
  const project = frameworkProject({
    ...named("m/a.js", "m/b.js"),
    ...files,
    "webpack.config.js": `${examples(PAGE, "Svelte and MDX")[0]}
      module.exports = { mode: "development", target: "node", entry: "./index.js", module: { rules: [${rules}] } };`,
  });
  expect(project.exec("webpack")).not.toContain("Module Warning");
  return project.node("dist/main.js").stdout;
}

test("Svelte", () => {
  const files = {
    "App.svelte":
      '<script>\n  import * as all from "./m/*.js";\n</script>\n<p>import "./m/*.js": {Object.values(all).join()}</p>',
    "index.js":
      'import { render } from "svelte/server"; import App from "./App.svelte"; console.log(render(App).body);',
  };
  const svelte =
    '{ test: /\\.svelte$/, loader: "svelte-loader", options: { compilerOptions: { generate: "server" } } }';
  expect(printed(files, `rule, ${svelte}`)).toContain('<p>import "./m/*.js": m/a.js,m/b.js</p>');
});

test.each([
  ["before", "rule", ' with { load: "lazy" }'],
  ["after", '{ ...rule, enforce: "post" }', ""],
])("MDX, %s its loader", (_, rule, attributes) => {
  const files = {
    "page.mdx": [
      "# It's a title",
      'import * as all from "./m/*.js"\nimport { a } from "./m/*.js"',
      `import lazy from "./m/*.js"${attributes}`,
      "Don't {Object.values(all).join()} {a} {lazy.length}",
      '```js\nimport "./none/*.js";\n```',
    ].join("\n\n"),
    "index.js": `import { renderToStaticMarkup } from "react-dom/server"; import Page from "./page.mdx";
      console.log(renderToStaticMarkup(Page({})));`,
  };
  const html = printed(files, `${rule}, { test: /\\.mdx$/, loader: "@mdx-js/loader" }`);
  expect(html).toContain("t m/a.js,m/b.js m/a.js 2</p>");
  expect(html).toContain("import &quot;./none/*.js&quot;;");
});

test("with the manual's compilers, Knip finds the files that no glob imports, and no others", () => {
  const project = frameworkProject({
    "package.json": '{ "type": "module" }',
    ...named("src/m/a.ts", "src/n/b.js", "src/unused.ts"),
    "src/index.ts": 'import "./m/*.ts"; import "./more.js";',
    "src/more.js": 'import "./n/*.js";',
    "knip.config.js": examples("docs/tools.md", "Knip")[0],
  });
  const report = project.exec("knip", "--include", "files", "--no-exit-code");
  expect(report.match(/src\/\S+/g)).toEqual(["src/unused.ts"]);
});
