import { attempt, ours, run } from "../support/build";
import { buildInProcess, watchInProcess } from "../support/bundler";
import { createProject, type Files } from "../support/project";
import { eventually, settled, watch } from "../support/watch";

// TypeScript emits from types, so it must see the expanded text of each file first.

const compilerOptions = {
  module: "esnext",
  moduleResolution: "bundler",
  target: "es2022",
  lib: ["es2022"],
  types: [],
  skipDefaultLibCheck: true,
};
const colour = (blue: number) => `export const enum Color { Red = 1, Blue = ${blue} }`;
const files: Files = {
  "tsconfig.json": JSON.stringify({ compilerOptions }),
  "m/colour.ts": colour(2),
  "all.ts": 'export * from "./m/*.ts";',
  "index.ts": 'import { Color } from "./all"; export default Color.Blue;',
};
const setupWith = (options?: object, ofTsLoader?: object) => ({
  resolve: { extensions: [".ts", ".js"] },
  rules: [
    { test: /\.ts$/, loader: "ts-loader", options: ofTsLoader },
    { test: /\.ts$/, enforce: "pre" as const, use: [ours(options)] },
  ],
});

test.each<[string, Files, object]>([
  ["the tsconfig includes", {}, {}],
  ["only an import leads to", { "tsconfig.json": JSON.stringify({ compilerOptions, files: ["index.ts"] }) }, {}],
  [
    "also has a glob with an async banner",
    { "all.ts": `${files["all.ts"]} import "./m/*.ts";` },
    { banner: async () => undefined },
  ],
])("a const enum behind a file that %s", async (_, more, options) => {
  expect((await run({ ...files, ...more }, setupWith(options))).exports.default).toBe(2);
});

test("decorator metadata is that of the imports by hand", async () => {
  const emitted = async (all: string) => {
    const { exports } = await run(
      {
        "tsconfig.json": JSON.stringify({
          compilerOptions: { ...compilerOptions, experimentalDecorators: true, emitDecoratorMetadata: true },
        }),
        "m/service.ts": "export class Service {} export type Id = string;",
        "all.ts": all,
        "index.ts": `import { Service, type Id } from "./all"; export const seen: string[] = [];
          (Reflect as any).metadata = (_: string, types: Function[]) => () => void seen.push(...types.map((it) => it.name));
          @((it: any) => it) class App { constructor(a: Service, b: Id) {} } delete (Reflect as any).metadata;`,
      },
      setupWith(),
    );
    return exports.seen;
  };
  expect([await emitted('export * from "./m/service";'), await emitted(files["all.ts"] as string)]).toEqual([
    ["Service", "String"],
    ["Service", "String"],
  ]);
});

test("what was emitted follows the list, from the cache and in watch mode", async () => {
  const project = createProject({
    ...files,
    "package.json": "{}",
    "webpack.config.js": `module.exports = ({ cached }) => ({ mode: "development", target: "node", entry: "./index.ts", resolve: { extensions: [".ts"] },
      cache: cached && { type: "filesystem" } || true, output: { library: { type: "commonjs2" } },
      module: { rules: [{ test: /ts$/, loader: "ts-loader" }, { test: /ts$/, enforce: "pre", loader: "glob-import-loader" }] } });`,
  })
    .use()
    .backdate();
  const printed = () => project.node("-p", 'require("./dist/main.js").default').stdout;
  await buildInProcess(project, "webpack", { cached: true });
  project.write({ "m/second.ts": colour(3) }).remove("m/colour.ts");
  await buildInProcess(project, "webpack", { cached: true });
  expect(printed()).toBe("3\n");
  await watchInProcess(project.backdate());
  project.write({ "m/third.ts": colour(4) }).remove("m/second.ts");
  await eventually(() => expect(printed()).toBe("4\n"));
});

test("a glob in a referenced project gets the way out, which works", async () => {
  const project = createProject({
    "tsconfig.json": JSON.stringify({ compilerOptions, files: ["index.ts"], references: [{ path: "lib" }] }),
    "lib/tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, composite: true, outDir: "out" } }),
    "lib/p/a.ts": "export default 1;",
    "lib/index.ts": 'import * as all from "./p/*.ts"; export const a: number = all.a;',
    "index.ts": 'export { a as default } from "./lib";',
  });
  const setup = setupWith(undefined, { projectReferences: true });
  expect((await attempt(project, setup)).errors).toContainEqual(
    expect.stringMatching(/lib\/index.ts: with projectReferences.*enforce: "post"/),
  );
  expect(project.cli("types", "lib").stdout).toBe("Wrote lib/glob-imports.d.ts.\n");
  expect(
    (await run(project, { ...setup, rules: [setup.rules[0], { ...setup.rules[1], enforce: "post" }] })).exports.default,
  ).toBe(1);
});

test("a file's own Promise, Record and Exclude do not reach the generated types", async () => {
  const index = `import lazy from "./m/*.ts" with { load: "lazy" };
    import * as none from "./none/*.ts" with { empty: "ignore" };
    import plain from "./js/*.js";
    type Promise = 1; interface Record {} enum Exclude {}
    // @ts-expect-error
    lazy[0]().missing;
    // @ts-expect-error
    none satisfies number;
    export default plain[0].size satisfies number;`;
  const tsconfig = JSON.stringify({ compilerOptions: { ...compilerOptions, allowJs: true, outDir: "out" } });
  const project = { ...files, "tsconfig.json": tsconfig, "js/a.js": "export const size = 1;", "index.ts": index };
  expect((await run(project, setupWith())).exports.default).toBe(1);
});

test("with types, no rebuild checks a new match against the old declarations", async () => {
  const project = createProject({
    "tsconfig.json": JSON.stringify({ compilerOptions: { ...compilerOptions, strict: true } }),
    "env.d.ts": 'declare module "*.svg" { const url: string; export default url; }',
    "icons/a.svg": "a",
    "index.ts": 'import * as icons from "./icons/*.svg"; export const urls: string[] = Object.values(icons);',
  });
  const setup = setupWith({ types: true });
  const watched = await watch(project, { ...setup, rules: [...setup.rules, { test: /svg$/, type: "asset/source" }] });
  await settled(watched);
  project.write({ "icons/b.svg": "b" });
  await eventually(() => expect(watched.latest().run().exports.urls).toEqual(["a", "b"]));
  expect(watched.builds.flatMap(({ errors }) => errors)).toEqual([]);
});
