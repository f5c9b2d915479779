import fs from "node:fs";
import path from "node:path";
import { openExamplePage } from "../support/browser";
import { ROOT } from "../support/project";
import { eventually } from "../support/watch";

test("only the chunks that the page names are fetched", async () => {
  const { page, fetched } = await openExamplePage();
  await page.getByText("Hello from a chunk of my own.").waitFor();
  await page.getByText("Clicks: 0").click();
  await page.getByText("Clicks: 1").waitFor();
  expect(fetched()).toEqual(["counter", "greeting"]);

  await page.getByRole("button", { name: "clock" }).click();
  await page.getByText("Loaded at").waitFor();
  expect(fetched()).toEqual(["clock", "counter", "greeting"]);
  // The second mount() left the counter alone.
  expect(await page.getByText("Clicks:").allTextContents()).toEqual(["Clicks: 1"]);
});

test("an edit arrives without a reload", async () => {
  const { page, project, pageLoads } = await openExamplePage();
  await page.getByText("Hello from a chunk").waitFor();
  const file = "src/widgets/greeting.js";
  project.write({ [file]: project.read(file).replace("Hello", "Goodbye") });
  await page.getByText("Goodbye from a chunk").waitFor();
  expect(pageLoads()).toBe(1);
});

test("a new file arrives without a restart", async () => {
  const { page, project } = await openExamplePage();
  project.write({ "src/widgets/banner.js": 'export default ([it]) => (it.textContent = "I am new.");' });
  await page.getByRole("button", { name: "banner" }).click();
  await page.getByText("I am new.").waitFor();
  expect(await page.locator("nav button").allTextContents()).toEqual(["banner", "clock", "counter", "greeting"]);
});

test("an entry comes and goes with its file, and hot updates go on", async () => {
  const { page, project, pageLoads } = await openExamplePage({
    "extras/a.js": "",
    "own.config.js": fs.readFileSync(path.join(ROOT, "fixtures/page/webpack.config.js")),
    "webpack.config.js": `const config = require("./own.config.js"), { GlobEntryPlugin } = require("glob-import-loader");
      module.exports = { ...config, entry: { main: config.entry, "extras/[name]": "./extras/*.js" }, plugins: [...(config.plugins ?? []), new GlobEntryPlugin()] };`,
  });
  const entries = async () =>
    (await (await page.request.get(`${page.url()}webpack-dev-server`)).text()).match(/(?<=>)extras\/\w\.js(?=<)/g);
  await page.getByText("Hello from a chunk").waitFor();
  project.write({ "extras/b.js": "" }).remove("extras/a.js");
  await eventually(async () => expect(await entries()).toEqual(["extras/b.js"]));
  const file = "src/widgets/greeting.js";
  project.write({ [file]: project.read(file).replace("Hello", "Goodbye") });
  await page.getByText("Goodbye from a chunk").waitFor();
  expect(pageLoads()).toBe(1);
});
