import { build, matches, run } from "../support/build";
import { modules } from "../support/project";

const { GlobEntryPlugin } = require("glob-import-loader");

describe("a name in decomposed Unicode", () => {
  const [composed, decomposed] = ["caf\u00e9", "cafe\u0301"];
  const files = modules(`m/${decomposed}.js`);

  test.each([
    ["name", composed],
    ["file", `${composed}.js`],
    ["path", `./m/${composed}.js`],
    ["pascal", "Caf\u00e9"],
  ])("has a composed %s key", async (key, expected) => {
    const index = `import * as all from "./m/*.js" with { key: "${key}" }; export default all["${expected}"];`;
    expect((await run({ ...files, "index.js": index })).exports.default).toBe(`m/${decomposed}.js`);
  });

  test("names its chunk and its entry as the composed name does", async () => {
    for (const chunkName of ["p-[name]", "p-[request]"]) {
      const chunksOf = async (name: string) => {
        const project = { ...modules(`m/${name}.js`), "index.js": 'export default import("./m/*.js");' };
        return (await build(project, { options: { chunkName } })).assets;
      };
      expect(await chunksOf(decomposed)).toEqual(await chunksOf(composed));
    }
    const { assets } = await build(files, { entry: { "[name]": "./m/*.js" }, plugins: [new GlobEntryPlugin()] });
    expect(assets).toEqual([`${composed}.js`]);
  });

  test("stays as it is in a path, which must open the file", async () => {
    const index = 'export { default } from "./m/*.js" with { load: "none" };';
    expect((await run({ ...files, "index.js": index })).exports.default).toEqual([`./m/${decomposed}.js`]);
  });
});

describe("what Windows leaves in a folder", () => {
  const left = ["m/a.png:Zone.Identifier", "m/b.png\uf03aZone.Identifier", "m/Desktop.ini", "m/Thumbs.db"];
  const files = modules("m/a.png", "m/my-desktop.ini", ...left);

  test.each([
    ["./m/*", ["m/a.png", "m/my-desktop.ini"]],
    ["./m/*.png*", ["m/a.png"]],
    ["./*/Thumbs.db", ["m/Thumbs.db"]],
    ["./m/*.ini", ["m/Desktop.ini", "m/my-desktop.ini"]],
  ])("is skipped unless it is spelt out: %s", async (pattern, expected) => {
    expect(await matches(pattern, files)).toEqual(expected);
  });
});
