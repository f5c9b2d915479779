import { createElement, Suspense } from "react";
import { prerender } from "react-dom/static";
import { build, ours } from "../support/build";
import { examples, tableRows } from "../support/docs";
import { createProject, modules } from "../support/project";

const recipe = (page: string, heading: string) => examples(`docs/${page}.md`, heading)[0];

test("lazy React routes", async () => {
  const page = (name: string) => `log.push("${name}"); export default () => <h1>${name}</h1>;`;
  const presets = [[require.resolve("@babel/preset-react"), { runtime: "automatic", development: false }]];
  const result = await build(
    {
      "pages/index.jsx": page("Home"),
      "pages/about/index.jsx": page("About"),
      "pages/users/[id].jsx": page("User"),
      "index.jsx": recipe("shapes", "Lazy React routes"),
    },
    {
      rules: [{ test: /\.jsx$/, use: [{ loader: "babel-loader", options: { presets } }, ours()] }],
      externals: /^react/,
    },
  );
  expect(result.assets).toHaveLength(4);
  const { exports, log } = result.run();
  expect(exports.routes.map(({ path }) => path)).toEqual(["/about", "/", "/users/:id"]);
  const { prelude } = await prerender(createElement(Suspense, {}, createElement(exports.routes[2].Component)));
  expect(await new Response(prelude).text()).toContain("<h1>User</h1>");
  expect(log).toEqual(["User"]);
});

test("chunk names", async () => {
  const files = modules("pages/about.js", "pages/blog/post.js", "admin/users.js");
  const { assets } = await build({
    ...files,
    "index.js": `${recipe("shapes", "Chunk names")} log.push(pages, admin);`,
  });
  expect(assets.sort()).toEqual(["admin-users-js.js", "main.js", "page-about.js", "page-blog/post.js"]);

  for (const [[placeholder], [value]] of tableRows("docs/shapes.md", "Chunk names")) {
    const index = `export { default } from "./pages/**/*.js" with { load: "lazy", chunkName: "a${placeholder}z" };`;
    expect((await build({ ...files, "index.js": index })).assets).toContain(`a${value}z.js`);
  }
});

test("a folder of images", async () => {
  const [index, rule] = examples("docs/shapes.md", "A folder of images");
  const result = await build(
    { "photos/beach.JPG": "BEACH", "photos/hill.png": "HILL", "index.js": index },
    { rules: [{ test: /\.js$/, ...ours() }, new Function(`${rule} return images;`)()] },
  );
  expect(result.read(result.run().exports.url)).toBe("BEACH");
});

test("a namespace and a barrel ship only what is used", async () => {
  const icons = {
    "src/icons/Home.js": 'export default () => log.push("HOME");',
    "src/icons/Debug.js": 'export default () => log.push("MAP of the state");',
    "src/icons/Map.js": 'export default () => log.push("MAP");',
  };
  const barrel = {
    "src/icons/index.js": recipe("scripts", "Barrels"),
    "src/index.js": 'import { Home } from "./icons"; Home();',
  };
  for (const files of [{ "src/index.js": recipe("scripts", "Bundle size") }, barrel]) {
    const result = await build({ ...icons, ...files }, { mode: "production", entry: "./src/index.js" });
    expect([result.run().log, result.read("main.js").includes("MAP")]).toEqual([["HOME"], false]);
  }
});

test("a merge ships every file, and a named import from a barrel does not", async () => {
  const api = {
    "api/reading.js": 'export const list = () => log.push("LIST");',
    "api/admin.js": 'export const remove = () => log.push("ADMIN");',
  };
  const outcomeOf = async (files: Record<string, string>) => {
    const result = await build({ ...api, ...files }, { mode: "production", entry: "./index.js" });
    return [result.run().log, result.read("main.js").includes("ADMIN")];
  };
  const merge = 'import * as api from "./api/*.js" with { shape: "merge" }; api.list();';
  expect(await outcomeOf({ "index.js": merge })).toEqual([["LIST"], true]);
  const named = examples("docs/scripts.md", "Bundle size")[1];
  expect(await outcomeOf({ "index.js": named, "api/index.js": 'export * from "./*.js";' })).toEqual([["LIST"], false]);
});

test("a list of files at build time", async () => {
  const result = await build({
    "posts/2026-01-15.md": "# First",
    "posts/2026-03-02.md": "# Second",
    "index.js": recipe("shapes", "A list of files at build time"),
  });
  expect({ ...result.run().exports }).toEqual({ count: 2, latest: "./posts/2026-03-02.md" });
  expect(result.read("main.js")).not.toContain("Second");
});

test("only the modules that a JSON file lists, also from the persistent cache", () => {
  const project = createProject({
    "package.json": "{}",
    "features/chat.js": 'export default "CHAT";',
    "features/search.js": 'export default "SEARCH";',
    "features/video.js": 'export default "VIDEO";',
    "index.js": 'import * as features from "./features/*.js"; console.log(features);',
    "webpack.config.js": recipe("options", "Only the modules that a JSON file lists"),
    "build.js": `require("webpack")({ ...require("./webpack.config.js"), mode: "none", entry: "./index.js" }, () => {});`,
  }).install("webpack", "glob-import-loader");
  const bundled = (list: string[]) => {
    project.write({ "features.json": JSON.stringify(list) }).node("build.js");
    return project.read("dist/main.js").match(/CHAT|SEARCH|VIDEO/g);
  };
  expect(bundled(["search", "video"])).toEqual(["SEARCH", "VIDEO"]);
  expect(bundled(["chat"])).toEqual(["CHAT"]);
});

test("a package's locales", async () => {
  const [code] = examples("docs/shapes.md", "A package's locales");
  const result = await build(createProject({ "index.js": code }).install("date-fns"));
  const { loadLocale } = result.run().exports;
  expect([(await loadLocale("fr")).code, (await loadLocale("none")).code]).toEqual(["fr", "en-US"]);
  expect(result.read("main.js")).not.toContain("janvier");
});
