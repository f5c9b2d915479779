import { run } from "./build";
import type { Files } from "./project";

const part = (name: string) => `export default "${name}"; export const title = "The ${name}";`;

/** A project whose `src/forms.js` uses every form and shape, and whose `values()` gives them all as JSON. */
export const everyForm: Files = {
  "src/parts/Card.js": part("card"),
  "src/parts/nav-bar.js": part("bar"),
  "src/lib/math/add.js": 'export default "add"; export const sum = 1;',
  "src/lib/text/index.js": 'export default "text"; export const words = 2;',
  "src/effects/log.js": "export const log = [];",
  "src/effects/e/2.js": 'import { log } from "../log.js"; log.push(2);',
  "src/effects/e/10.js": 'import { log } from "../log.js"; log.push(10);',
  "src/old/a.cjs": 'exports.name = "a";',
  "src/old/b.cjs": 'exports.name = "b";',
  "src/required.cjs": 'exports.names = require("./old/*.cjs").map((it) => it.name);',
  "src/again.js": `export * from "./lib/**/*.js";
    export * as byKey from "./parts/*.js";
    export { Card as Renamed } from "./parts/*.js";`,
  "src/forms.js": `import "./effects/e/*.js" with { sort: "natural" };
    import { log } from "./effects/log.js";
    import modules from "./parts/*.js";
    import { Card, NavBar } from "./parts/*";
    import * as byKey from "./parts/*.js";
    import { default as defaults } from "./parts/*.js";
    import { title } from "./parts/*.js" with { named: "exports" };
    import { _importMeta as meta } from "./parts/*.js";
    import object from "./lib/**/*.js" with { shape: "object", key: "dotted", import: "default" };
    import tree from "./lib/**/*.js" with { shape: "tree", import: "default" };
    import merged from "./lib/**/*.js" with { shape: "merge", key: "camel" };
    import lazy from "./parts/*.js" with { shape: "object", load: "lazy", import: "title" };
    import getters from "./parts/*.js" with { shape: "object", load: "getter", import: "default" };
    import paths from "./parts/*.js" with { load: "none" };
    import ignored from "./parts/*.js" with { ignore: "nav-*", import: "default" };
    import none from "./none/*.js" with { empty: "ignore" };
    import aliased from "@/parts/*.js" with { import: "title" };
    import folders from "./lib/*" with { import: "default" };
    import * as again from "./again.js";
    import required from "./required.cjs";

    const plain = (value) => Object.fromEntries(Object.entries(value).sort());
    export async function values() {
      return JSON.stringify({
        log, modules: modules.map(plain), Card, NavBar, byKey, defaults, title, meta, object, tree, merged: plain(merged),
        lazy: await lazy["nav-bar"](), getters, paths, ignored, none, aliased, folders, again: plain(again), required: required.names,
        chosen: await import(\`./lib/\${["math", "text"][log.length - 2]}/*.js\`, { with: { shape: "object", import: "default" } }),
        unknown: await import(\`./lib/\${log.length}/*.js\`).catch((error) => error.message),
        promised: (await import("./parts/*.js")).map(plain),
      });
    }`,
};

/** What webpack makes of it, with `@` as an alias of `src`. */
export async function valuesUnderWebpack(project: { path(name: string): string }): Promise<object> {
  const { exports } = await run(project as never, {
    entry: "./src/forms.js",
    resolve: { alias: { "@": project.path("src") } },
  });
  const values = JSON.parse(await exports.values());
  expect(values).toMatchObject({
    log: [2, 10],
    tree: { math: { add: "add" } },
    required: ["a", "b"],
    chosen: { add: "add" },
  });
  return values;
}
