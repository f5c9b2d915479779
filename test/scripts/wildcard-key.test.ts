import fc from "fast-check";
import { failure, run } from "../support/build";
import { tableRows } from "../support/docs";
import { createProject, named, type Files } from "../support/project";
import { runs } from "../support/seed";

const { expand } = require("glob-import-loader");

async function keysOf(pattern: string, paths: string[], options = {}) {
  const project = createProject(Object.fromEntries(paths.map((it) => [it, ""])));
  const source = `import all from ${JSON.stringify(pattern)} with { shape: "object", key: "wildcard", load: "none" };`;
  const { code } = await expand(source, { file: project.path("index.js"), ...options });
  return Object.keys(new Function(`${code.replace("export {};", "")} return all;`)());
}

test("the manual's keys", async () => {
  for (const [[pattern], [file], [key]] of tableRows("docs/shapes.md", "What the wildcards matched"))
    expect(await keysOf(pattern, [file])).toEqual([key]);
});

test.each([
  ["./p/**/*.page.js", "p/a.page.js", "a"],
  ["./p/**", "p/a/b.min.js", "a/b.min"],
  ["./p/*.*", "p/a.b.js", "a.b"],
  ["./p/*/index", "p/a/index.js", "a"],
  ["./p/*Store", "p/cartStore.js", "cart"],
  ["./p/x-*", "p/x-v1.2/index.js", "v1.2"],
  ["./p/*-*.js", "p/a-b-c.js", "a-b/c"],
  ["./p/step??.js", "p/step01.js", "01"],
  ["./p/*-[0-9]-*.js", "p/a-1-b-c.js", "a/1/b-c"],
  ["./p/@(get|set)-*.js", "p/get-a-b.js", "get/a-b"],
  ["./p/!(x).page.js", "p/a.page.js", "a"],
  ["./p/{a/b,c}/f{01..12}.js", "p/a/b/f07.js", "a/b/07"],
  ["./[lang]/(a+b)/*/$x (1).js", "[lang]/(a+b)/it's [1]/$x (1).js", "it's [1]"],
  ["./p/e\u0301-?.js", "p/\u00e9-\u{1f600}.js", "\u{1f600}"],
  ["./p//./*/./a.js", "p/x/a.js", "x"],
  ["@acme/plugin-*", "node_modules/@acme/plugin-seo/index.js", "seo"],
])("%s gives %s the key %s", async (pattern, file, key) => {
  expect(await keysOf(pattern, [file])).toEqual([key]);
});

test("under nocase, the key has the file's own letters", async () => {
  expect(await keysOf("./p/img_*.jpg", ["p/IMG_Sea.JPG"], { nocase: true })).toEqual(["Sea"]);
});

test("the key is the texts that were put in the wildcards' places", async () => {
  const wildcard = fc.constantFrom(
    ["*", "ab"],
    ["*", "(é)"],
    ["?", "x"],
    ["[a-c]", "b"],
    ["{x,yy}", "yy"],
    ["+(a|b)", "ab"],
    ["[!0]*", "a+"],
  );
  const step = fc.tuple(wildcard, fc.constantFrom("-", "_", "/", "/to/", ".n-"));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 4 }), async (steps) => {
      const spell = (column: number) => `p/${steps.map(([pair, text]) => pair[column] + text).join("")}z.js`;
      expect(await keysOf(`./${spell(0)}`, [spell(1)])).toEqual([steps.map(([[, text]]) => text).join("/")]);
    }),
    runs(60),
  );
});

describe("in each form", () => {
  const files = named("l/en/common.js", "l/pt-br/common.js");
  const [en, pt] = Object.keys(files);
  const valueOf = async (index: string, more: Files = {}) => {
    const { exports } = await run({ ...files, ...more, "index.js": index }, { options: { key: "wildcard" } });
    return JSON.parse(JSON.stringify(await (exports.default ?? exports)));
  };

  test.each([
    ['import * as l from "G"; export default l;', { en, "pt-br": pt }],
    ['import * as l from "G"; export default l.en;', en],
    ['export { default } from "G" with { shape: "tree" };', { en, "pt-br": pt }],
    ['import l from "G" with { shape: "merge" }; export default l;', { en, "pt-br": pt }],
    ['export { en, ptBr } from "G";', { en, ptBr: pt }],
    ['export * from "G" with { import: "default" };', { en, "pt-br": pt }],
  ])("%s", async (index, expected) => {
    expect(await valueOf(index.replace("G", "./l/*/common.js"))).toEqual(expected);
  });

  test.each([
    ["./t/${value}/*.page.js", "t/a[1]/home.page.js"],
    ["./t/*/x-${value}.js", "t/home/x-a[1].js"],
  ])("beside the variable in %s", async (template, file) => {
    const index = `const value = "a[1]"; export default import(\`${template}\`, { with: { shape: "object", import: "default" } });`;
    expect(await valueOf(index, named(file))).toEqual({ home: file });
  });

  test.each([
    ['import * as l from "./l/*/common.{js,mjs}"', /common\.js and .*common\.mjs both need the key "en"/],
    ['import { eng } from "./l/*/common.js"', /The nearest names are: en, ptBr/],
  ])("%s is the usual error", async (statement, message) => {
    const index = `${statement} with { key: "wildcard" };`;
    expect(await failure({ ...files, ...named("l/en/common.mjs"), "index.js": index })).toMatch(message);
  });
});
