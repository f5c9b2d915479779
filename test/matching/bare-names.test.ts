import { build, matches } from "../support/build";
import { createProject, modules, sheets, sheetsIn } from "../support/project";

// Where the extension is left off, `!(…)` goes by the name without it.

describe("in a script", () => {
  const names = "_main.js a.js a.test.js a-view.js main.js main-view.js sub/index.js sub/main.js".split(" ");
  const project = createProject(modules(...names.map((it) => `m/${it}`)));
  const allBut = (...left: string[]) => names.filter((it) => ![...left, "sub/main.js"].includes(it));

  test.each([
    ["!(main)", allBut("main.js")],
    ["!(main.js)", allBut("main.js")],
    ["!(main|sub|*.test)", allBut("main.js", "sub/index.js", "a.test.js")],
    ["**/!(main)", allBut("main.js")],
    ["{!(main|a),a}", allBut("main.js")],
    ["!(main)-view", ["a-view.js"]],
    ["a.!(js)", ["a.test.js"]],
  ])("./m/%s", async (pattern, expected) => {
    expect((await matches(`./m/${pattern}`, project)).sort()).toEqual(expected.map((it) => `m/${it}`).sort());
  });

  test("among a package's exports", async () => {
    const files = {
      ...modules("node_modules/kit/src/a.js", "node_modules/kit/src/main.js"),
      "node_modules/kit/package.json": JSON.stringify({ name: "kit", exports: { "./*": "./src/*" } }),
    };
    expect(await matches("kit/!(main)", files)).toEqual(["node_modules/kit/src/a.js"]);
  });
});

test.each([
  ["scss", '@import "c/main", "c/!(main)";', ["_main", "_a", "b"]],
  ["scss", '@import "c/main", "c/_!(main)";', ["_main", "_a"]],
  ["scss", '@import "c/!(_*)";', ["b"]],
  ["scss", '@use "c/!(a|b)";', ["_main"]],
  ["less", '@import "c/!(b|main)";', ["_a", "_main"]],
  ["css", '@import "./c/!(b|_main)";', ["_a"]],
])("in %s, %s", async (extension, source, expected) => {
  const paths = (names: string[]) => names.map((it) => `c/${it}.${extension}`);
  const { css } = await build({ ...sheets(...paths(["_a", "_main", "b"])), [`main.${extension}`]: source });
  expect(sheetsIn(css)).toEqual(paths(expected));
});
