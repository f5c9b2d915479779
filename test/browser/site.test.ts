import { newPage, serveFixture } from "../support/browser";
import type { Files } from "../support/project";
import { eventually } from "../support/watch";

const STYLES = { color: "rgb(0, 128, 128)", fontStyle: "italic", textTransform: "uppercase" };

/** The scripts that have run on a page, and which of the pages' styles its body has. */
async function visit(url: string) {
  const page = await newPage();
  const response = await page.goto(url);
  const style = await page.evaluate(() => ({ ...getComputedStyle(document.querySelector("h1") ?? document.body) }));
  return {
    status: response!.status(),
    scripts: (await page.textContent("body"))!.match(/(?<=script of )\w+/g),
    styles: Object.keys(STYLES).filter((name) => style[name] === STYLES[name]),
  };
}

const FROM_SCRIPTS: Files = {
  "webpack.config.js": `const { GlobEntryPlugin } = require("glob-import-loader");
    module.exports = { mode: "development", context: __dirname, entry: { "[path][name]": "./pages/**/*.{js,css}" }, output: { html: true, filename: "[name].[contenthash].js", htmlFilename: "[path][name].html" },
      plugins: [new GlobEntryPlugin()], devServer: { host: "localhost", static: false } };`,
  "pages/index.css": "body { color: teal }",
  "pages/about.css": "body { font-style: italic }",
  "pages/blog/index.css": "body { text-transform: uppercase }",
};

test.each([
  ["HTML files", {}],
  ["scripts", FROM_SCRIPTS],
])("in a site of %s, each page runs its own script and styles, and a new one is served", async (_, files) => {
  const { project, url } = await serveFixture("site", files);
  expect(await visit(url)).toEqual({ status: 200, scripts: ["Home"], styles: ["color"] });
  expect(await visit(`${url}about.html`)).toEqual({ status: 200, scripts: ["About"], styles: ["fontStyle"] });
  expect(await visit(`${url}blog/`)).toEqual({ status: 200, scripts: ["Blog"], styles: ["textTransform"] });

  project.write({
    "pages/shop/cart.js": 'document.body.append("The script of Cart has run.");',
    "pages/shop/cart.html": '<!doctype html><h1>Cart</h1><script src="./cart.js"></script>',
  });
  await eventually(async () =>
    expect(await visit(`${url}shop/cart.html`)).toEqual({ status: 200, scripts: ["Cart"], styles: [] }),
  );
});
