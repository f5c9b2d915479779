import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { viteWatcher, walk, WALKS } from "../support/checkouts";
import { everyForm, valuesUnderWebpack } from "../support/every-form";
import { capturing } from "../support/print";
import { named, sheets, sheetsIn, type Files, type Toolset } from "../support/project";
import {
  builtText,
  printViteConfig,
  serveVite,
  startCommand,
  startVite,
  viteBuild,
  viteStarter,
} from "../support/vite";
import { eventually } from "../support/watch";
import { expectToFollowChanges, viteHosts } from "../support/watching-hosts";

/** With the alias `@`. */
const withSettings = (settings: object = {}, hasPlugin = true) =>
  capturing({ settings, hasPlugin }, ({ globs, here }) => ({
    plugins: hasPlugin ? [globs()] : [],
    resolve: { alias: { "@": here("src") } },
    ...settings,
  }));

describe.each<[number, Toolset]>([
  [5, "oldest"],
  [6, "older"],
  [7, "previous"],
  [8, "newest"],
])("Vite %i", (version, toolset) => {
  const bundler = version < 8 ? "rollupOptions" : "rolldownOptions";
  const forNode = {
    build: {
      target: "esnext",
      modulePreload: false,
      [bundler]: { input: "src/main.js", output: { entryFileNames: "main.js" } },
    },
  };

  test("every form and shape is as under webpack", async () => {
    const main = { "src/main.js": 'import { values } from "./forms.js"; values().then(console.log);' };
    const project = viteStarter(toolset, { ...everyForm, ...main }, withSettings(forNode));
    expect(viteBuild(project)).toMatchObject({ status: 0 });
    expect(JSON.parse(project.node("dist/main.js").stdout)).toEqual(await valuesUnderWebpack(project));
  });

  test("globs in Sass and Less partials, and in a page's own script and style, are their imports by hand", () => {
    const build = (one: (prefix: string, extension: string) => string[], hasPlugin: boolean) => {
      const rules = (start: string, ...args: [string, string]) =>
        one(...args)
          .map((it) => `${start} "${it}";`)
          .join("");
      const files = {
        ...sheets("src/c/a.scss", "src/c/b.scss", "src/c/a.less", "src/c/b.less", "src/c/a.css", "src/c/b.css"),
        "src/c/a.js": 'console.log("a.js");',
        "src/c/b.js": 'console.log("b.js");',
        "src/main.js": 'import "./main.scss"; import "./main.less";',
        "src/main.scss": '@use "p";',
        "src/_p.scss": rules("@use", "c/", ".scss"),
        "src/main.less": '@import "q";',
        "src/q.less": rules("@import", "c/", ".less"),
        "index.html": `<style>${rules("@import", "./src/c/", ".css")}</style>
          <script type="module">import "/src/main.js"; ${rules("import", "./src/c/", ".js")}</script>`,
      };
      const project = viteStarter(toolset, files, withSettings({}, hasPlugin));
      const { status, output } = viteBuild(project);
      const css = sheetsIn(builtText(project, ".html") + builtText(project, ".css"));
      return { status, output, css, scripts: builtText(project, ".js").match(/[ab]\.js/g) };
    };
    const byHand = build((prefix, extension) => ["a", "b"].map((it) => prefix + it + extension), false);
    expect([byHand.status, byHand.css.length, byHand.scripts]).toEqual([0, 6, ["a.js", "b.js"]]);
    expect(build((prefix, extension) => [`${prefix}*${extension}`], true)).toEqual(byHand);
  });

  test("a package's conditions, a plugin's alias and a Web Worker", () => {
    const exports = { "./locale/en-US": { import: "./en.js", require: "./en.cjs" } };
    const files = {
      ...named("node_modules/dates/en.js", "lib/a.js", "src/jobs/b.js"),
      "node_modules/dates/package.json": JSON.stringify({ name: "dates", type: "module", exports }),
      "src/worker.js": 'import jobs from "./jobs/*.js"; postMessage(jobs);',
      "src/main.js": `import locales from "dates/locale/en-*"; import lib from "%/*.js"; console.log(locales, lib);
        new Worker(new URL("./worker.js", import.meta.url), { type: "module" });`,
    };
    const project = viteStarter(toolset, files, ({ globs, here }) => {
      const alias = { name: "alias", resolveId: (id) => (id.startsWith("%/") ? here(`lib${id.slice(1)}`) : null) };
      return { plugins: [globs(), alias] };
    });
    expect(viteBuild(project)).toEqual({ status: 0, output: "" });
    for (const file of ["node_modules/dates/en.js", "lib/a.js", "src/jobs/b.js"])
      expect(builtText(project, ".js")).toContain(file);
  });

  test("the dev server's scan finds the packages behind globs", async () => {
    const dependency = (name: string): Files => ({
      [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: "1.0.0" }),
      [`node_modules/${name}/index.js`]: "module.exports = 1;",
      [`src/${name}/a.js`]: `export { default } from "${name}";`,
    });
    const files = {
      ...["relative", "aliased", "inline", "component"].map(dependency).reduce((all, it) => ({ ...all, ...it })),
      "src/App.vue": '<script setup>import all from "@/component/*.js";</script>',
      "src/main.js":
        'import { a } from "./relative/*"; import all from "@/aliased/*.js" with { shape: "tree" }; import "./App.vue";',
      "index.html": '<script type="module">import "/src/main.js"; import "@/inline/*.js";</script>',
    };
    // Vite 5 would keep the result of its scan until a page has loaded, which finds the packages by itself.
    const project = viteStarter(toolset, files, withSettings({ optimizeDeps: { holdUntilCrawlEnd: false } }));
    const { output } = await serveVite(project);
    await eventually(() => {
      const { optimized } = JSON.parse(project.read("node_modules/.vite/deps/_metadata.json"));
      expect(Object.keys(optimized).sort()).toEqual(["aliased", "component", "inline", "relative"]);
    });
    expect(output()).not.toMatch(/fail|error/i);
  });

  test("the dev server has a new match, also in a page's own script and style", async () => {
    const files = {
      ...named("src/m/a.js"),
      ...sheets("src/c/a.scss", "src/d/a.css"),
      "src/main.js": 'import "./m/*.js";',
      "src/main.scss": '@use "p";',
      "src/_p.scss": '@use "c/*";',
      "index.html": '<style>@import "./src/d/*.css";</style><script type="module">import "./src/m/*.js";</script>',
    };
    const project = viteStarter(toolset, files);
    const { get } = await serveVite(project);
    const page = await get("/");
    expect([sheetsIn(page), await get(/src="(\/index.html\?.*?)"/.exec(page)![1].replace("&amp;", "&"))]).toEqual([
      ["src/d/a.css"],
      expect.stringContaining("/m/a.js"),
    ]);
    expect((await get("/src/main.js")) + (await get("/src/main.scss"))).toMatch(/m\/a.js[^]*c\/a.scss/);
    project.write({ ...named("src/m/b.js"), ...sheets("src/c/b.scss") });
    await eventually(async () =>
      expect((await get("/src/main.js")) + (await get("/src/main.scss"))).toMatch(/m\/b.js[^]*c\/b.scss/),
    );
  });

  test("vite build --watch sees a missing base appear, and then a new file", async () => {
    const project = viteStarter(toolset, {
      "src/main.js": 'import all from "./late/deep/*.js"; console.log("list", all);',
    });
    const output = startVite(project, "build", "--watch");
    await eventually(() => expect(output()).toContain("leads to no folder"));
    for (const file of ["src/late/deep/a.js", "src/late/deep/b.js"]) {
      await sleep(500);
      project.write(named(file));
      await eventually(() => expect(builtText(project, ".js")).toContain(file));
    }
  });

  const KIT = {
    ...named("node_modules/kit/web/fetch.js", "node_modules/kit/server/disk.js"),
    "node_modules/kit/package.json": JSON.stringify({
      name: "kit",
      type: "module",
      exports: { "./drivers/*": { browser: "./web/*.js", node: "./server/*.js" } },
    }),
  };

  test("a package offers each environment what its own conditions give", () => {
    const files = {
      ...KIT,
      "src/main.js": 'import * as drivers from "kit/drivers/*"; console.log(JSON.stringify(drivers));',
      "serve.js": `import { createServer } from "vite";
        const server = await createServer({ server: { middlewareMode: true, ws: false, hmr: false }, optimizeDeps: { noDiscovery: true } });
        await server.transformRequest("/src/main.js");
        await server.ssrLoadModule("/src/main.js");
        await server.close();`,
    };
    const project = viteStarter(toolset, files);
    const onServer = '{"disk":"node_modules/kit/server/disk.js"}\n';
    expect(project.node("serve.js").stdout).toBe(onServer);
    expect(viteBuild(project, "--ssr", "src/main.js")).toEqual({ status: 0, output: "" });
    expect(project.node("dist/main.js").stdout).toBe(onServer);
    expect(viteBuild(project)).toEqual({ status: 0, output: "" });
    expect(builtText(project, ".js")).toContain("web/fetch.js");
  });

  test("Vite is given no more to watch than the imports by hand give it, but for a marker", () => {
    const watchedWith = (hasPlugin: boolean, ending: string) => {
      const files = {
        ...KIT,
        ...sheets("node_modules/theme/index.css", "src/c/a.css", "src/c/a.scss"),
        "node_modules/theme/package.json": '{ "name": "theme", "style": "index.css" }',
        "src/main.js": `import "./main.css"; import "./main.scss"; import "kit/drivers/fetch${ending}";`,
        "src/main.css": `@import "theme"; @import "@/c/a${ending}.css";`,
        "src/main.scss": `@use "@/c/a${ending}.scss";`,
        "watch.js": `import { build } from "vite";
          const paths = new Set();
          // Each plugin's hook is given a context that notes what the plugin asks to have watched.
          const spy = { name: "spy", configResolved: ({ plugins }) => plugins.filter((it) => it.transform).forEach(wrap) };
          function wrap(plugin) {
            const [holder, key] = typeof plugin.transform === "object" ? [plugin.transform, "handler"] : [plugin, "transform"];
            const original = holder[key];
            holder[key] = function (...args) {
              const add = this.addWatchFile.bind(this);
              this.addWatchFile = (path) => { paths.add(path.replace(process.cwd(), "")); add(path); };
              return original.apply(this, args);
            };
          }
          const watcher = await build({ logLevel: "silent", plugins: [spy], build: { watch: {} } });
          await new Promise((done, fail) => watcher.on("event", ({ code, error }) => (error ? fail(error) : code === "END" && done())));
          await watcher.close();
          console.log(JSON.stringify([...paths].sort()));`,
      };
      const ran = viteStarter(toolset, files, withSettings({}, hasPlugin)).node("watch.js");
      expect(ran).toMatchObject({ status: 0 });
      return JSON.parse(ran.stdout) as string[];
    };
    const byHand = watchedWith(false, "");
    expect(byHand).toContain("/src/c/a.css");
    expect(watchedWith(true, "")).toEqual(byHand);
    const more = watchedWith(true, "*").filter((it) => !byHand.includes(it));
    expect(more).toEqual(Array(3).fill(expect.stringContaining("glob-import-loader-markers")));
  });

  async function startWatching(settings: object, plugin?: object) {
    const files = {
      ...named("src/m/a.js"),
      "src/main.js": 'import all from "./m/*.js"; import "./last.js"; console.log(all);',
      "src/last.js": "",
      "../temp/.keep": "",
    };
    const config = capturing({ settings, plugin }, ({ globs }) => ({ plugins: [globs(), plugin], ...settings }));
    const project = viteStarter(toolset, files, config);
    const output = startVite(Object.assign(project, { env: { TMPDIR: project.path("../temp") } }), "build", "--watch");
    await eventually(() => expect(output()).toContain("built in"));
    await sleep(500);
    async function expectToBuild(name: string) {
      project.write(named(name));
      await eventually(() => expect(builtText(project, ".js")).toContain(name));
    }
    return { project, output, expectToBuild };
  }

  test.each([{ include: "src/**" }, { exclude: ["**/temp/**"] }])(
    "build.watch %j lets a new file be built",
    async (watch) => {
      const { expectToBuild } = await startWatching({ build: { watch } });
      await expectToBuild("src/m/b.js");
    },
  );

  test("a file that comes during a slow rebuild fails no build", async () => {
    async function transform(code) {
      if (!code.includes("slow")) return;
      console.log("slow begins");
      await new Promise((done) => setTimeout(done, 1000));
    }
    const { project, output, expectToBuild } = await startWatching({}, { name: "slow", transform });
    project.write({ "src/last.js": 'console.log("slow");' });
    await eventually(() => expect(output()).toContain("slow begins"));
    await expectToBuild("src/m/b.js");
    expect(output()).not.toMatch(/error|Cannot/i);
  });

  test("new files are built after the system has cleaned its temporary folder", async () => {
    const { project, output, expectToBuild } = await startWatching({});
    for (const name of fs.readdirSync(project.path("../temp"))) project.remove(`../temp/${name}`);
    await sleep(500);
    await expectToBuild("src/m/b.js");
    await sleep(500);
    await expectToBuild("src/m/c.js");
    expect(output()).not.toContain("ENOENT");
  });

  test("one plugin serves two dev servers, a build beside them, and the one that is left", () => {
    const files = {
      ...named("src/m/a.js"),
      "src/main.js": 'import all from "./m/*.js"; console.log(all);',
      "run.js": `import fs from "node:fs"; import { setTimeout as sleep } from "node:timers/promises";
        import { build, createServer } from "vite"; import globs from "glob-import-loader/vite";
        const settings = { configFile: false, logLevel: "error", plugins: [globs()], server: { middlewareMode: true, hmr: false, ws: false } };
        const servers = [await createServer(settings), await createServer(settings)];
        const read = async (server) => (await server.transformRequest("/src/main.js")).code;
        async function add(name) {
          await Promise.all(servers.map(read));
          await sleep(500);
          fs.writeFileSync("src/m/" + name, "");
          for (const server of servers) {
            for (let tries = 0; tries < 100 && !(await read(server)).includes(name); tries++) await sleep(50);
            console.log(name, (await read(server)).includes(name));
          }
        }
        await add("b.js");
        await build(settings);
        await add("c.js");
        await servers.pop().close();
        await add("d.js");
        await servers.pop().close();`,
    };
    const stdout = ["b", "b", "c", "c", "d"].map((name) => `${name}.js true\n`).join("");
    expect(viteStarter(toolset, files).node("run.js")).toMatchObject({ status: 0, stdout, stderr: "" });
  });

  // Vite 5 does not tell a hook which config it runs for.
  if (version > 5) {
    test("a watched build outlasts the restart and the end of a server that shares its plugin", () => {
      const files = {
        ...named("src/m/a.js"),
        "src/main.js": 'import all from "./m/*.js"; console.log(all);',
        "run.js": `import fs from "node:fs"; import { setTimeout as sleep } from "node:timers/promises";
          import { build, createServer } from "vite"; import globs from "glob-import-loader/vite";
          const settings = { configFile: false, logLevel: "error", plugins: [globs()], server: { middlewareMode: true, hmr: false, ws: false } };
          const server = await createServer(settings);
          const watcher = await build({ ...settings, build: { watch: {} } });
          let count = 0;
          watcher.on("event", ({ code }) => code === "END" && count++);
          async function expectBuild(wanted) {
            for (let tries = 0; tries < 200 && count < wanted; tries++) await sleep(50);
            await sleep(700);
            console.log(count);
          }
          await expectBuild(1);
          await server.restart();
          await server.close();
          fs.writeFileSync("src/m/b.js", 'export default "added";');
          await expectBuild(2);
          await watcher.close();`,
      };
      const project = viteStarter(toolset, files);
      expect(project.node("run.js")).toMatchObject({ status: 0, stdout: "1\n2\n" });
      expect(builtText(project, ".js")).toContain("added");
    });
  }

  test("server.watch.ignored holds in each form that chokidar takes", async () => {
    const config = ({ globs, here }) => {
      const byStats = (path, stats) => stats?.isDirectory() && path.endsWith("stats");
      const negated = ["**/negated/*/**", "!**/negated/kept", "!**/negated/kept/**"];
      const ignored = [
        "**/{braces,x}/**",
        "**/+(extglob|y)",
        /regexp/,
        here("src/path"),
        undefined,
        byStats,
        ...negated,
      ];
      return { plugins: [globs()], server: { host: "127.0.0.1", watch: { ignored } } };
    };
    const hidden = ["braces", "extglob/deep", "regexp", "path", "stats", "negated/other"];
    const seen = ["negated/kept", "plain"];
    const folders = [...hidden, ...seen];
    const files = {
      ...named(...folders.map((it) => `src/${it}/a.js`)),
      ...Object.fromEntries(folders.map((it, at) => [`list${at}.js`, `import "./src/${it}/*.js";`])),
      "src/main.js": "",
    };
    const project = viteStarter(toolset, files, config);
    const { get } = await serveVite(project);
    const listWithNewFile = async () => {
      const texts = await Promise.all(folders.map((_, at) => get(`/list${at}.js`)));
      return folders.filter((_, at) => texts[at].includes("/b.js"));
    };
    await listWithNewFile();
    await sleep(1000);
    project.write(named(...hidden.map((it) => `src/${it}/b.js`)));
    await sleep(1500);
    expect(await listWithNewFile()).toEqual([]);
    for (const folder of seen) {
      project.write(named(`src/${folder}/b.js`));
      await eventually(async () => expect(await listWithNewFile()).toContain(folder));
      await sleep(300);
    }
  });

  test("the dev server serves an installed package with a glob over its own files", async () => {
    const files = {
      ...named("node_modules/icons/all/a.js"),
      "node_modules/icons/package.json": '{ "name": "icons", "version": "1.0.0", "type": "module" }',
      "node_modules/icons/index.js": 'export { default } from "./all/*.js";',
      "src/main.js": 'import icons from "icons"; console.log(icons);',
    };
    const { get, output } = await serveVite(viteStarter(toolset, files));
    const [url] = /\/node_modules\/[^"]+/.exec(await get("/src/main.js"))!;
    expect(await get(url)).toContain('"node_modules/icons/all/a.js"');
    expect(output()).not.toMatch(/fail|error/i);
  });

  // The newest Vite stands in the tables themselves.
  if (toolset !== "newest") {
    test.each(Object.entries(viteHosts(toolset)))("%s follows each change", (_, host) => expectToFollowChanges(host));

    test.each(WALKS)("each edit after each checkout is built: %j", async (steps) => {
      expect(await walk(viteWatcher(toolset), steps)).toEqual([]);
    });
  }

  test("chunkName names each file's chunk", () => {
    const main = 'import all from "./p/*.js" with { load: "lazy", chunkName: "page-[name]" }; console.log(all);';
    const project = viteStarter(toolset, { ...named("src/p/a.js", "src/p/b.js"), "src/main.js": main });
    expect(viteBuild(project)).toEqual({ status: 0, output: "" });
    expect(fs.readdirSync(project.path("dist/assets")).sort().join()).toMatch(
      /^index-.*,page-a-[\w-]+\.js,page-b-[\w-]+\.js$/,
    );
  });

  test("with no glob, Less's additionalData leaves the source map as it is", async () => {
    const css = { devSourcemap: true, preprocessorOptions: { less: { additionalData: "@a: 1;\n@b: 2;\n@c: 3;\n" } } };
    const mappingsWith = async (hasPlugin: boolean) => {
      const { get } = await serveVite(
        viteStarter(
          toolset,
          { "src/main.js": "", "src/a.less": "\np { order: @b; }" },
          withSettings({ css }, hasPlugin),
        ),
      );
      const [, map] = /base64,([\w+/=]+)/.exec(await get("/src/a.less?direct"))!;
      return JSON.parse(Buffer.from(map, "base64").toString()).mappings;
    };
    expect(await mappingsWith(true)).toBe(await mappingsWith(false));
  });
});

test("vite-plugin-sass-glob-import and this plugin give the same CSS", () => {
  const files = {
    ...sheets("src/parts/_a.scss", "src/parts/_b.scss", "src/parts/deep/_c.scss"),
    "src/main.scss": '@import "parts/**/*.scss";',
    "src/main.js": 'import "./main.scss";',
  };
  const withTheirs = async ({ load }) => ({ plugins: [(await load("vite-plugin-sass-glob-import")).default()] });
  const [theirs, ours] = [withTheirs, undefined].map((config) => {
    const project = viteStarter("previous", files, config);
    expect(viteBuild(project).status).toBe(0);
    return builtText(project, ".css");
  });
  expect(theirs).toContain("_c.scss");
  expect(ours).toBe(theirs);
});

test.each<Toolset>(["newest", "previous"])(
  "the %s Vitest runs a project's test again for a new file",
  async (toolset) => {
    const files = {
      ...named("kit/m/a.js"),
      "kit/vite.config.js": printViteConfig(withSettings({ test: { globals: true } })),
      "kit/a.test.js": 'import { default as all } from "./m/*.js"; test("prints", () => console.log("found " + all));',
    };
    const project = viteStarter(toolset, files, withSettings({ test: { projects: ["kit"] } }, false));
    const output = startCommand(project, "../node_modules/vitest/vitest.mjs", "--watch");
    await eventually(() => expect(output()).toContain("Waiting"));
    await sleep(500);
    project.write(named("kit/m/b.js"));
    await eventually(() => expect(output()).toContain("found kit/m/a.js,kit/m/b.js\n"));
  },
);

test("Vitest 5 prints no message, and its cache of modules serves no old list", () => {
  const files = {
    ...named("src/m/a.js"),
    "src/all.js": 'export { default } from "./m/*.js";',
    "a.test.js": 'import all from "./src/all.js"; test("prints", () => console.log("found " + all));',
  };
  const project = viteStarter("previous", files, withSettings({ test: { globals: true, fsModuleCache: true } }));
  const run = () => project.node("../node_modules/vitest/vitest.mjs", "run");
  expect(run()).toMatchObject({ stderr: "", stdout: expect.not.stringMatching(/deprecated/i), status: 0 });
  project.write(named("src/m/b.js"));
  expect(run().stdout).toContain("found src/m/a.js,src/m/b.js\n");
});
