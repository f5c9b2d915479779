import { buildInProcess, contentOf, projectOf, scripts, watchInProcess } from "../support/bundler";
import { examples } from "../support/docs";
import { capturing } from "../support/print";
import { sheets } from "../support/project";
import { viteBuild } from "../support/vite";
import { eventually } from "../support/watch";

const CLEAN = { errors: [], warnings: [] };
const page = (name: string) => `<!doctype html><html><head><title>${name}</title></head><body></body></html>`;

test.each([
  ["output.html", { html: true }, {}],
  ["html in a descriptor", {}, { html: { title: "made" } }],
])("with %s, the pages are those of the entries by hand", async (_, output, descriptor) => {
  const made = (request: string | string[]) => ({ import: request, ...descriptor, dependOn: "shared" });
  const written = { shared: "./s/a.js", one: made(["./p/one.css", "./p/one.js"]), "x/two": made("./p/x/two.js") };
  const globbed = { shared: "./s/*.js", "[path][name]": made("./p/**/*.{js,css}") };
  const project = projectOf(
    { ...scripts("main.js", "s/a.js", "p/one.js", "p/x/two.js"), ...sheets("p/one.css") },
    capturing({ output, written, globbed }, ({ byHand, globs }) => ({
      entry: { main: "./main.js", ...(byHand ? written : globbed) },
      output: { clean: true, htmlFilename: "[path][name].html", ...output },
      module: {},
      plugins: [globs()],
    })),
  );
  const contents = [];
  for (const byHand of [true, false]) {
    expect(await buildInProcess(project, "webpack", { mode: "production", byHand })).toMatchObject(CLEAN);
    contents.push(contentOf(project));
  }
  expect(Object.keys(contents[0])).toEqual(expect.arrayContaining(["one.html", "x/two.html"]));
  expect(contents[1]).toEqual(contents[0]);
});

test("pages come and go with their files", async () => {
  const project = projectOf(scripts("p/a.js"), ({ globs }) => ({
    entry: { "[name]": "./p/*.js" },
    output: { html: true, clean: true },
    plugins: [globs()],
  }));
  await watchInProcess(project);
  project.write(scripts("p/b.js")).remove("p/a.js");
  await eventually(() =>
    expect(Object.keys(contentOf(project)).filter((it) => it.endsWith(".html"))).toEqual(["b.html"]),
  );
});

test("a glob in a page's inline script or style is an error that says to move it", async () => {
  const project = projectOf(
    {
      ...scripts("p/m/a.js"),
      ...sheets("p/m/a.css"),
      "p/index.html": '<style>@import "./m/*.css";</style>\r\n<script type="module">import \'./m/*.js\';</script>',
    },
    ({ globs }) => ({ entry: { "[name]": "./p/*.html" }, plugins: [globs()] }),
  );
  expect((await buildInProcess(project)).errors.filter((it) => it.includes("Move it")).sort()).toEqual([
    expect.stringContaining('p/index.html:1:16: "./m/*.css"'),
    expect.stringContaining('p/index.html:2:30: "./m/*.js"'),
  ]);
});

test.each(["webpack", "@rspack/core"])(
  "under %s, the manual's HTML plugin gives each page its own template and chunk",
  async (bundler) => {
    const [recipe] = examples("docs/entries.md", "With html-webpack-plugin");
    const plugin =
      bundler === "webpack"
        ? recipe
        : recipe.replace('"html-webpack-plugin")', '"@rspack/core").rspack.HtmlRspackPlugin');
    const project = projectOf(
      {
        ...scripts("pages/a.js", "pages/x/b.js"),
        "pages/a.html": page("A"),
        "pages/x/b.html": page("B"),
        "recipe.js": plugin,
      },
      ({ load }) => load("./recipe.js"),
    ).install("glob-import-loader");
    expect(await buildInProcess(project, bundler)).toMatchObject(CLEAN);
    const parts = (name: string) => project.read(`dist/${name}.html`).match(/(?<=<title>)\w+|(?<=src=")[^"]+/g);
    expect([parts("a"), parts("x/b")]).toEqual([
      ["A", "a.js"],
      ["B", "../x/b.js"],
    ]);
  },
);

test("the manual's config for Vite builds each page", () => {
  const [config] = examples("docs/entries.md", "With Vite");
  const project = projectOf({
    "vite.config.mjs": config,
    "pages/a.html": page("A"),
    "pages/x/b.html": page("B"),
    ...scripts("src/theme.js"),
    ...sheets("src/theme.css"),
  });
  expect(viteBuild(project.install("glob-import-loader"))).toEqual({ status: 0, output: "" });
  expect(Object.keys(contentOf(project))).toEqual([
    expect.stringMatching(/^assets\/css\/theme-.*\.css$/),
    expect.stringMatching(/^assets\/js\/theme-.*\.js$/),
    "pages/a.html",
    "pages/x/b.html",
  ]);
});
