import { openExamplePage } from "../support/browser";
import { examples } from "../support/docs";

const noting = (name: string) => `export default (all) => log.push("${name}:" + all.map((it) => it.id));`;

/** A page with `body`, on which `mount`, `modules`, `log` and `events` are globals. */
async function open(body: string, more = "") {
  const opened = await openExamplePage({
    "public/index.html": `<link rel="icon" href="data:,"><script defer src="main.js"></script><body>${body}`,
    "src/modules/slider.js": noting("slider"),
    "src/modules/form.js": noting("form"),
    "src/modules/broken.js": 'export default () => { throw new Error("It broke"); };',
    "src/more.js": more,
    "src/index.js": `import { mount } from "glob-import-loader/runtime";
      import modules from "./modules/*.js" with { shape: "object", load: "lazy" };
      Object.assign(window, { mount, modules, log: [], events: [] });
      for (const state of ["pending", "loaded", "error"]) {
        document.addEventListener("glob:" + state, ({ target, detail }) =>
          events.push([target.id, detail.key, state, target.dataset.moduleState].join(" ")));
      }
      require("./more.js");`,
  });
  const states = () => opened.page.$$eval("p", (all) => all.map((it) => it.getAttribute("data-module-state")));
  return { ...opened, states, run: (code: string) => opened.page.evaluate<string[]>(code) };
}

test("each module is called once with the elements that are new to it", async () => {
  const { run, states } = await open('<p id=a data-module="slider"><p id=b data-module="form slider"><p id=c>');
  await run("Promise.all([mount(modules), mount(modules)])");
  expect((await run("log.splice(0)")).sort()).toEqual(["form:b", "slider:a,b"]);
  expect(await states()).toEqual(["loaded", "loaded", null]);
  expect(await run('events.filter((it) => it[0] === "a")')).toEqual([
    "a slider pending pending",
    "a slider loaded loaded",
  ]);
  await run('c.dataset.module = "slider"; mount(modules)');
  expect(await run("log")).toEqual(["slider:c"]);
});

test("a failing module stops no other, and a later call retries it", async () => {
  const { page, run, states } = await open(
    '<p id=a data-module="slider"><p id=b data-module="form"><p id=c data-module="broken form">',
  );
  await page.route("**/*slider*", (route) => route.abort(), { times: 1 });
  await run("mount(modules)");
  expect(await states()).toEqual(["error", "loaded", "error"]);
  expect(await run("events")).toContain("a slider error error");
  await run("mount(modules)");
  expect(await states()).toEqual(["loaded", "loaded", "error"]);
  expect(await run("log")).toEqual(["form:b,c", "slider:a"]);
});

test("root and attribute", async () => {
  const { run } = await open('<p id=a data-js="form"></p><div id=b data-js="form"><p id=c data-js="form"></div>');
  await run('mount(modules, { root: b, attribute: "data-js" })');
  expect(await run("log")).toEqual(["form:b,c"]);
});

test("a module that `when` refuses is not fetched, and is asked about again", async () => {
  const { run, fetched, states } = await open('<p id=a data-module="slider">');
  await run("mount(modules, { when: async () => false })");
  expect([fetched(), await states()]).toEqual([[], [null]]);
  await run("mount(modules, { when: async () => true })");
  expect([fetched(), await states()]).toEqual([["slider"], ["loaded"]]);
});

test("in place of @wezom/dynamic-modules-import: by selector, with a condition and state", async () => {
  const ours = examples("docs/migrating.md", "@wezom/dynamic-modules-import")[0].split("// Ours")[1];
  const { page, run, fetched, states } = await open(
    "<div id=root><p id=a class=js-slider><p id=b class=js-slider><p id=c class=js-form></div><p id=d class=js-slider>",
    ours,
  );
  await page.locator("#a[data-module-state=loaded]").waitFor({ state: "attached" });
  expect(await run("log")).toEqual(["slider:a,b"]);
  expect([fetched(), await states()]).toEqual([["slider"], ["loaded", "loaded", null, null]]);
});

test("the example in the docs", async () => {
  const [html, index, gallery] = examples("docs/mount.md", "mount()");
  const { page, fetched } = await openExamplePage({
    "public/index.html": `<script defer src="main.js"></script>${html}`,
    "src/index.js": index,
    "src/widgets/gallery.js": gallery,
  });
  await page.getByText("A gallery").waitFor();
  expect(fetched()).toEqual(["gallery"]);
});
