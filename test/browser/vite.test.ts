import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { newPage } from "../support/browser";
import { COLOURLESS, createProject, type Files } from "../support/project";
import { eventually } from "../support/watch";

const servers: ChildProcess[] = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => server.kill() && once(server, "exit"))));

/** Serves a project with Vite's dev server, which is an ES module and so gets a process of its own. */
async function open(files: Files, plugin?: string) {
  const project = createProject({
    "index.html": '<p></p><script type="module" src="./index.js"></script>',
    "serve.mjs": `import { createServer } from "vite"; import globImports from "glob-import-loader/vite";
      const server = await createServer({ plugins: [${plugin ? `(await import("${plugin}")).default(),` : ""} globImports()], logLevel: "warn", server: { port: 0, host: "127.0.0.1" } });
      await server.listen();
      process.send(server.resolvedUrls.local[0]);`,
    ...files,
  }).install("glob-import-loader", "vite", "less", "lodash-es", "vue", "@vitejs/plugin-vue");
  const server = spawn(process.execPath, ["serve.mjs"], {
    cwd: project.backdate().dir,
    env: COLOURLESS,
    stdio: ["pipe", "pipe", "pipe", "ipc"],
  });
  servers.push(server);
  let output = "";
  for (const stream of [server.stdout, server.stderr]) stream!.on("data", (data) => (output += data));
  const [url] = await once(server, "message");

  const page = await newPage();
  let loads = 0;
  page.on("load", () => loads++);
  const connected = page.waitForEvent("websocket").then((socket) => socket.waitForEvent("framereceived"));
  await page.goto(url);
  await connected;
  const shows = (text: string) => eventually(async () => expect(await page.textContent("p")).toBe(text));
  return { project, page, shows, loads: () => loads, output: () => output };
}

const named = (name: string) => `export default "${name}";`;
const show = 'const show = () => (document.querySelector("p").textContent = Object.values(all).join()); show();';

test("a script that comes or goes shows without a restart", async () => {
  const { project, shows, output } = await open({
    "m/a.js": 'import { upperCase } from "lodash-es"; export default upperCase("a");',
    "index.js": `import * as all from "./m/**/*.js"; ${show}`,
  });
  await shows("A");
  project.write({ "m/deep/b.js": named("b") });
  await shows("A,b");
  project.remove("m/a.js");
  await shows("b");
  expect(output()).toBe("");
});

test("import.meta.hot.accept takes a glob", async () => {
  const { project, shows, loads } = await open({
    "m/a.js": named("a"),
    "m/b.js": named("b"),
    "index.js": `import * as all from "./m/*.js"; ${show} import.meta.hot.accept("./m/*.js", show);`,
  });
  await shows("a,b");
  project.write({ "m/b.js": named("edited") });
  await shows("a,edited");
  project.write({ "m/a.js": named("again") });
  await shows("again,edited");
  expect(loads()).toBe(1);
});

test.each([
  ["scss", '@use "p";', '@use "c/*";'],
  ["less", '@import "p";', '@import "c/*";'],
])("a new file for a glob in a %s partial is a hot update", async (extension, main, partial) => {
  const { project, page, loads } = await open({
    "index.js": `import "./main.${extension}";`,
    [`main.${extension}`]: main,
    [`p.${extension}`]: partial,
    [`c/a.${extension}`]: "p { order: 1 }",
  });
  const hasOrder = (order: string) =>
    eventually(async () =>
      expect(await page.evaluate('getComputedStyle(document.querySelector("p")).order')).toBe(order),
    );
  await hasOrder("1");
  project.write({ [`c/b.${extension}`]: "p { order: 2 }" });
  await hasOrder("2");
  project.write({ [`c/b.${extension}`]: "p { order: 3 }" });
  await hasOrder("3");
  expect(loads()).toBe(1);
});

test("a new match of a glob in a Vue component is a hot update", async () => {
  const files = {
    "m/a.js": named("a"),
    "c/a.css": "p { order: 1 }",
    "index.html": '<div></div><script type="module" src="./index.js"></script>',
    "index.js": 'import { createApp } from "vue"; import App from "./App.vue"; createApp(App).mount("div");',
    "App.vue": `<script setup>import * as all from "./m/*.js";</script>
      <template><p>{{ Object.values(all).join() }}</p></template><style>@import "./c/*.css";</style>`,
  };
  const { project, page, shows, loads } = await open(files, "@vitejs/plugin-vue");
  await shows("a");
  project.write({ "m/b.js": named("b") });
  await shows("a,b");
  project.write({ "c/b.css": "p { order: 2 }" });
  await eventually(async () =>
    expect(await page.evaluate('getComputedStyle(document.querySelector("p")).order')).toBe("2"),
  );
  expect(loads()).toBe(1);
});
