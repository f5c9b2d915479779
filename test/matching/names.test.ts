import { build, matches, run } from "../support/build";
import { createProject, modules } from "../support/project";

const { globEntries } = require("glob-import-loader");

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
    const entries = globEntries({ "[name]": "./m/*.js" }, { context: createProject(files).dir });
    expect(Object.keys(entries)).toEqual([composed]);
  });

  test("stays as it is in a path, which must open the file", async () => {
    const index = 'export { default } from "./m/*.js" with { load: "none" };';
    expect((await run({ ...files, "index.js": index })).exports.default).toEqual([`./m/${decomposed}.js`]);
  });
});
