import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { contentOf } from "../support/bundler";
import { examples } from "../support/docs";
import { everyForm, valuesUnderWebpack } from "../support/every-form";
import { capturing, print } from "../support/print";
import { createProject, named, type Files } from "../support/project";
import { runRollup, startRollup, type RollupTool } from "../support/rollup";
import { eventually } from "../support/watch";

const IMPORTS = `import globs from "glob-import-loader/rollup";
  import fs from "node:fs";
  import alias from "@rollup/plugin-alias";
  import commonjs from "@rollup/plugin-commonjs";
  import nodeResolve from "@rollup/plugin-node-resolve";
  const tools = { globs, fs, alias, commonjs, nodeResolve, src: import.meta.dirname + "/src" };`;

/** Makes a config of the `tools` above. */
type Config = (tools) => object;

const IN_OUT = { input: "src/main.js", output: { dir: "dist" } };
/** Lays a config over the usual input and output. */
const usual = (config: Config) => capturing({ IN_OUT, config }, (tools) => ({ ...IN_OUT, ...config(tools) }));
const PLAIN = usual(({ globs }) => ({ plugins: [globs()] }));

function projectFor(tool: RollupTool, files: Files, config = PLAIN) {
  return createProject({
    "package.json": '{ "type": "module" }',
    [`${tool}.config.mjs`]: `${IMPORTS}\nexport default (${print(config)})(tools);`,
    ...files,
  })
    .use()
    .backdate();
}

const LIST = {
  ...named("src/m/a.js"),
  "src/main.js": 'import { default as all } from "./m/*.js"; console.log(all.join());',
};

test.each<[RollupTool, string, Config]>([
  [
    "rollup",
    "first",
    usual((it) => ({ plugins: [it.globs(), it.alias({ entries: { "@": it.src } }), it.nodeResolve(), it.commonjs()] })),
  ],
  [
    "rollup",
    "last",
    usual((it) => ({ plugins: [it.commonjs(), it.alias({ entries: { "@": it.src } }), it.nodeResolve(), it.globs()] })),
  ],
  ["rolldown", "alone", usual(({ src, globs }) => ({ resolve: { alias: { "@": src } }, plugins: [globs()] }))],
  [
    "tsdown",
    "alone",
    ({ src, globs }) => ({ entry: "src/main.js", alias: { "@": src }, fixedExtension: false, plugins: [globs()] }),
  ],
])("every form and shape is as under webpack, in %s with our plugin %s", async (tool, _, config) => {
  const main = { "src/main.js": 'import { values } from "./forms.js"; values().then(console.log);' };
  const project = projectFor(tool, { ...everyForm, ...main }, config);
  expect(runRollup(project, tool)).toEqual({ status: 0, output: expect.stringContaining('"getter"') });
  expect(JSON.parse(project.node("dist/main.js").stdout)).toEqual(await valuesUnderWebpack(project));
});

test.each<[RollupTool, number]>([
  ["rollup", 0],
  ["rolldown", 0],
  ["tsdown", 1],
])("the manual's config works in %s", (tool, example) => {
  const config = examples("docs/bundlers.md", "Rollup and Rolldown")[example];
  const project = projectFor(tool, { ...LIST, [`${tool}.config.mjs`]: config });
  expect(runRollup(project, tool).status).toBe(0);
  expect(project.node(`dist/main.${tool === "tsdown" ? "mjs" : "js"}`).stdout).toBe("src/m/a.js\n");
});

describe.each<RollupTool>(["rollup", "rolldown"])("%s", (tool) => {
  test("a glob is its imports by hand, and without one the plugin is invisible", () => {
    const build = (main: string, hasPlugin: boolean) => {
      const files = {
        "src/m/a.js": "console.log(1);",
        "src/m/b.js": "console.log(2);",
        "node_modules/kit/package.json": '{ "name": "kit" }',
        "node_modules/kit/parts/c.js": "console.log(3);",
        "src/main.js": main,
      };
      const config = capturing({ hasPlugin }, ({ globs }) => ({
        external: [/^kit/],
        plugins: hasPlugin ? [globs()] : [],
      }));
      const project = projectFor(tool, files, usual(config));
      return [runRollup(project, tool).status, contentOf(project)];
    };
    const written = 'import "./m/a.js"; import "./m/b.js"; import "kit/parts/c.js";';
    const byHand = build(written, false);
    expect(byHand).toEqual([0, { "main.js": expect.stringContaining("kit/parts/c.js") }]);
    expect(build(written, true)).toEqual(byHand);
    expect(build('import "./m/*.js"; import "kit/parts/*.js";', true)).toEqual(byHand);
  });

  test("a tsconfig's paths find a base", () => {
    const files = {
      ...LIST,
      "tsconfig.json": '{ "compilerOptions": { "allowJs": true, "paths": { "~/*": ["./src/*"] } } }',
      "src/main.js": LIST["src/main.js"].replace("./m", "~/m"),
    };
    const project = projectFor(tool, files);
    expect(runRollup(project, tool).status).toBe(0);
    expect(project.node("dist/main.js").stdout).toBe("src/m/a.js\n");
  });

  test("a mistake fails the build with its place, and a stack trace keeps the user's", () => {
    const project = projectFor(tool, { ...LIST, "src/main.js": '\nimport "raw-loader!./m/*.js";' });
    expect(runRollup(project, tool)).toEqual({ status: 1, output: expect.stringContaining("main.js:2:8:") });
    project.write({ "src/main.js": 'import all\n  from "./m/*.js"; throw new Error(all[0].default);' });
    expect(runRollup(project, tool, "--sourcemap").status).toBe(0);
    expect(project.node("--enable-source-maps", "dist/main.js").stderr).toContain("src/main.js:2:26");
  });

  test("chunkName names each file's chunk", () => {
    const main = 'import all from "./m/*.js" with { load: "lazy", chunkName: "page-[name]" }; console.log(all);';
    const project = projectFor(tool, { ...LIST, "src/main.js": main });
    expect(runRollup(project, tool).status).toBe(0);
    expect(fs.readdirSync(project.path("dist")).sort().join()).toMatch(/^main\.js,page-a-[\w-]+\.js$/);
  });

  test("watch.include, types, and two configs that share the plugin all follow a new file", async () => {
    function config({ globs }) {
      const shared = { output: { dir: "dist" }, watch: { include: "src/**" }, plugins: [globs({ types: true })] };
      return ["main", "other"].map((name) => ({ ...shared, input: `src/${name}.js` }));
    }
    const project = projectFor(tool, { ...LIST, "src/other.js": LIST["src/main.js"] }, config);
    startRollup(project, tool);
    const expectAllToHold = (file: string) =>
      eventually(() => {
        for (const name of ["dist/main.js", "dist/other.js", "glob-imports.d.ts"])
          expect([name, project.read(name)]).toEqual([name, expect.stringContaining(file)]);
      });
    await expectAllToHold("src/m/a.js");
    for (const file of ["src/m/b.js", "src/m/c.js"]) {
      await sleep(500);
      project.write(named(file));
      await expectAllToHold(file);
    }
  });
});

test("Rolldown's platform decides what a package offers", () => {
  const files = {
    ...named("node_modules/kit/web/fetch.js", "node_modules/kit/server/disk.js"),
    "node_modules/kit/package.json": JSON.stringify({
      exports: { "./drivers/*": { browser: "./web/*.js", node: "./server/*.js" } },
    }),
    "src/main.js": 'import * as drivers from "kit/drivers/*"; console.log(Object.keys(drivers).join());',
  };
  const project = projectFor("rolldown", files);
  const printed = (...args: string[]) =>
    runRollup(project, "rolldown", ...args).status || project.node("dist/main.js").stdout;
  expect([printed(), printed("--platform", "node")]).toEqual(["fetch\n", "disk\n"]);
});

describe("a package's conditions", () => {
  const KIT = {
    ...named(...["esm/both", "esm/esm", "prod/prod", "dev/dev", "web/web"].map((it) => `node_modules/kit/${it}.mjs`)),
    "node_modules/kit/cjs/both.cjs": "exports.is = 1;",
    "node_modules/kit/package.json": JSON.stringify({
      exports: {
        "./kind/*": { require: "./cjs/*.cjs", import: "./esm/*.mjs" },
        "./whole/*": { require: "./cjs/*", import: "./esm/*" },
        "./mode/*": { production: "./prod/*.mjs", default: "./dev/*.mjs" },
        "./web/*": { browser: "./web/*.mjs" },
        "./web/any": "./esm/both.mjs",
      },
    }),
  };
  const keysOf = (pattern: string) => `import * as all from "${pattern}"; console.log(Object.keys(all).join());`;

  test.each([
    ["kit/kind/*", {}, "both,esm"],
    ["kit/whole/*", {}, "both,esm"],
    ["kit/mode/*", {}, "prod"],
    ["kit/mode/*", { exportConditions: ["development"] }, "dev"],
    ["kit/web/*", {}, "any"],
    ["kit/web/*", { browser: true }, "any,web"],
  ])("under Rollup, %s follows nodeResolve(%j) with no warning", (pattern, settings, keys) => {
    const config = usual(
      capturing({ settings }, (it) => ({ plugins: [it.nodeResolve(settings), it.commonjs(), it.globs()] })),
    );
    const files = { ...KIT, "src/main.js": keysOf(pattern), "env.mjs": "delete process.env.NODE_ENV;" };
    const project = projectFor("rollup", files, config);
    project.write({ "rollup.config.mjs": `import "./env.mjs";\n${project.read("rollup.config.mjs")}` });
    expect(runRollup(project, "rollup", "--failAfterWarnings")).toMatchObject({ status: 0 });
    expect(project.node("dist/main.js").stdout).toBe(`${keys}\n`);
  });

  test("under Rollup, an import by hand keeps its warning", () => {
    const files = { ...KIT, "src/main.js": `import "kit/web/web"; ${keysOf("kit/web/*")}` };
    const project = projectFor(
      "rollup",
      files,
      usual((it) => ({ plugins: [it.nodeResolve(), it.globs()] })),
    );
    expect(runRollup(project, "rollup").output).toContain('Could not resolve import "kit/web/web"');
  });

  test("under Rollup, two files may match each other through the package's imports", () => {
    const files = {
      "package.json": '{ "type": "module", "imports": { "#src/*": "./src/*" } }',
      "src/main.js": 'import "#src/*.js"; console.log("main");',
      "src/other.js": 'import "#src/*.js"; console.log("other");',
    };
    const project = projectFor(
      "rollup",
      files,
      usual((it) => ({ plugins: [it.commonjs(), it.nodeResolve(), it.globs()] })),
    );
    expect([runRollup(project, "rollup").status, project.node("dist/main.js").stdout]).toEqual([0, "other\nmain\n"]);
  });

  test.each<[RollupTool, Config]>([
    ["rollup", (it) => ({ input: "src/main.cjs", plugins: [it.nodeResolve(), it.commonjs(), it.globs()] })],
    ["rolldown", (it) => ({ input: "src/main.cjs", plugins: [it.globs()] })],
  ])("under %s, require() gets nothing that is offered to import alone", (tool, config) => {
    const files = { ...KIT, "src/main.cjs": 'console.log(require("kit/kind/*").length);' };
    const project = projectFor(tool, files, usual(config));
    expect([runRollup(project, tool).status, project.node("dist/main.js").stdout]).toEqual([0, "1\n"]);
  });
});

describe("a script that is imported as text stays as written", () => {
  const SOUND = 'import all from "../m/*.js"; // $& \n';
  const MISTAKEN = 'import all from "../missing/*.js";\n';
  const quoting = {
    name: "string",
    transform: (code, id) =>
      id.includes("demo") ? { code: `export default ${JSON.stringify(code)}`, map: { mappings: "" } } : null,
  };
  const quotingFirst = capturing({ quoting }, ({ globs }) => ({ plugins: [quoting, globs()] }));
  const quotingLast = capturing({ quoting }, ({ globs }) => ({ plugins: [globs(), quoting] }));
  function loading({ globs, fs }) {
    const load = (id) => (id.includes("demo") ? `export default ${JSON.stringify(fs.readFileSync(id, "utf8"))}` : null);
    return { plugins: [globs(), { name: "text", load }] };
  }

  test.each<[RollupTool, string, Config, string, string]>([
    ["rollup", "a transform", quotingFirst, "", SOUND],
    ["rolldown", "a transform", quotingLast, "", SOUND],
    ["rollup", "a load", loading, "", MISTAKEN],
    ["rolldown", "a load", loading, "", MISTAKEN],
    ["rollup", "an attribute", quotingLast, 'with { type: "text" }', MISTAKEN],
    ["rolldown", "moduleTypes", ({ globs }) => ({ moduleTypes: { ".jsx": "text" }, plugins: [globs()] }), "", MISTAKEN],
  ])("under %s, by %s", (tool, _way, config, attributes, source) => {
    const main = `import text from "./demo/a.jsx" ${attributes}; process.stdout.write(text);`;
    const files = { ...LIST, "src/demo/a.jsx": source, "src/main.js": main };
    const project = projectFor(tool, files, usual(config));
    expect(runRollup(project, tool)).toMatchObject({ status: 0 });
    expect(project.node("dist/main.js").stdout).toBe(source);
  });
});

test("Rolldown's watcher deletes no match by cleanDir, and builds once the glob is mended", async () => {
  const config = usual(({ globs }) => ({ output: { dir: "src/m/web", cleanDir: true }, plugins: [globs()] }));
  const files = { ...LIST, ...named("src/m/web/mine.js"), "src/main.js": 'import "./m/**/*.js";' };
  const project = projectFor("rolldown", files, config);
  const output = startRollup(project, "rolldown");
  await eventually(() => expect(output()).toMatch(/would delete \S*mine\.js/));
  expect(fs.readdirSync(project.path("src/m/web"))).toEqual(["mine.js"]);
  await sleep(500);
  project.write({ "src/main.js": LIST["src/main.js"] });
  await eventually(() => expect(project.read("src/m/web/main.js")).toContain("src/m/a.js"));
});

test.each<RollupTool>(["rollup", "rolldown", "tsdown"])("under %s, a wildcard does not enter dist", (tool) => {
  const place =
    tool === "tsdown"
      ? { entry: "main.js", clean: false, fixedExtension: false }
      : { input: "main.js", output: { dir: "dist" } };
  const files = { ...named("a.js", "dist/old.js"), "main.js": 'import all from "./**/*.js"; console.log(all.length);' };
  const project = projectFor(
    tool,
    files,
    capturing({ place }, ({ globs }) => ({ ...place, plugins: [globs()] })),
  );
  expect([runRollup(project, tool).status, project.node("dist/main.js").stdout]).toEqual([0, "1\n"]);
});

test("Rollup's option cache serves no old list", () => {
  const script = `import fs from "node:fs"; import { rollup } from "rollup"; import globs from "glob-import-loader/rollup";
    const { cache } = await rollup({ input: "src/main.js", plugins: [globs()] });
    fs.writeFileSync("src/m/b.js", 'export default "added";');
    const bundle = await rollup({ input: "src/main.js", plugins: [globs()], cache });
    console.log((await bundle.generate({})).output[0].code);`;
  expect(projectFor("rollup", { ...LIST, "build.js": script }).node("build.js").stdout).toContain("added");
});
