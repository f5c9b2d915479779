import { existsSync } from "node:fs";
import { attempt, build, failure, ours, toCss, type Setup } from "../support/build";
import { createProject, sheets, sheetsIn, type Files } from "../support/project";
import { eventually, watch } from "../support/watch";

const withLess = (less: object, options?: object): Setup => ({
  rules: [{ test: /\.(less|css)$/, use: [...toCss, { loader: "less-loader", options: less }, ours(options)] }],
});
const order = async (...args: Parameters<typeof build>) => sheetsIn((await build(...args)).css);
const parts = sheets("c/a.less", "c/deep/b.less");

test("a glob works in an imported file, at any depth", async () => {
  const files = {
    ...parts,
    "c/deep/more.less": '@import "../../d/*";',
    ...sheets("d/e.less"),
    "p.less": '@import "c/**/*.less";',
  };
  expect(await order({ ...files, "main.less": '@import "p";' })).toEqual(["c/a.less", "c/deep/b.less", "d/e.less"]);
});

test.each([['@import "c/*";'], [(source: string) => `@import "c/*"; ${source}`]])(
  "and in additionalData: %s",
  async (additionalData) => {
    expect(await order({ ...parts, ...sheets("main.less") }, withLess({ additionalData }))).toEqual([
      "c/a.less",
      "main.less",
    ]);
  },
);

test("the options apply there, the user's plugins stay, and the entry is skipped", async () => {
  const plugin = {
    install: (_less, plugins) => plugins.addPostProcessor({ process: (css) => `${css} .x { from: "plugin" }` }),
  };
  const files = { ...sheets("2.less", "10.less"), "p.less": '@import (multiple) "*";', "main.less": '@import "p";' };
  const setup = withLess({ lessOptions: () => ({ plugins: [plugin] }) }, { sort: "natural" });
  expect(await order(files, setup)).toEqual(["2.less", "10.less", "plugin"]);
});

test("partials: false leaves imported files to Less", async () => {
  const files = { ...parts, "p.less": '@import "c/*";', "main.less": '@import "p";' };
  expect(await failure(files, withLess({}, { partials: false }))).toContain("'c/*' wasn't found");
});

test("messages name the real file and line", async () => {
  const files = { ...parts, "main.less": '@import "p";' };
  expect(await failure({ ...files, "p.less": '@import\n "c/**/*";\na { b: @none }' })).toContain(
    "p.less (line 3, column 7)",
  );
  expect((await attempt({ ...files, "p.less": '\n@import "none/*";' })).warnings).toEqual([
    expect.stringContaining('p.less:2:9: "none/*"'),
  ]);
  expect(
    await failure({ ...files, "p.less": '@d: "none";\n@import "@{d}/*";' }, withLess({}, { empty: "error" })),
  ).toMatch(/p.less:2:\d+: "none\/\*"/);
});

test("a base is looked for in paths", async () => {
  const project = createProject({ ...sheets("lib/p/a.less", "lib/p/b.less"), "main.less": '@import "p/*.less";' });
  expect(await order(project, withLess({ lessOptions: { paths: [project.path("lib")] } }))).toEqual([
    "lib/p/a.less",
    "lib/p/b.less",
  ]);
});

test.each([
  ['@dir: "c"; @import "@{dir}/*.less";', '@import "c/a.less";'],
  ['@all: "c/**/*"; @import "@{all}";', '@import "c/a.less"; @import "c/deep/b.less";'],
  ['@dir: "c"; @import (reference) "@{dir}/*"; .y { .x(); }', '@import (reference) "c/a.less"; .y { .x(); }'],
  ['@dir: "c"; @import "@{dir}/*" print;', '@import "c/a.less" print;'],
  ['@dir: "c"; @import (inline) "@{dir}/*";', '@import (inline) "c/a.less";'],
  ['@dir: "plain"; @import "@{dir}/*.css";', '@import "plain/a.css";'],
  [
    '@dir: "c"; @import "@{dir}/*"; @import (multiple) "@{dir}/*";',
    '@import "c/a.less"; @import (multiple) "c/a.less";',
  ],
  ['@dir: "none"; @import (optional) "@{dir}/*"; @import "c/a";', '@import "c/a";'],
])("a glob that variables make: %s", async (globbed, byHand) => {
  const compiled = async (files: Files) => (await build({ ...parts, ...sheets("plain/a.css"), ...files })).css;
  const expected = await compiled({ "main.less": byHand });
  expect(sheetsIn(expected)).not.toEqual([]);
  expect(await compiled({ "main.less": globbed })).toBe(expected);
  expect(await compiled({ "main.less": '@import "p";', "p.less": globbed })).toBe(expected);
});

test("a CSS match keeps its place, and a compiled twin is skipped", async () => {
  const files = {
    ...sheets("p/a.less", "p/a.css", "p/b.css", "p/c.less"),
    "main.less": '.x { from: "first" } @import "p/*";',
  };
  expect(await order(files)).toEqual(["first", "p/a.less", "p/b.css", "p/c.less"]);
});

test.each(['@import "c/*";', '@dir: "c"; @import "@{dir}/*";'])(
  "a new file is noticed, and only real files are watched: %s",
  async (rule) => {
    const project = createProject({ ...parts, "p.less": rule, "main.less": '@import "p";' });
    const { latest } = await watch(project);
    expect([...latest().stats.compilation.fileDependencies].filter((it) => !existsSync(it))).toEqual([]);
    project.write(sheets("c/z.less"));
    await eventually(() => expect(sheetsIn(latest().css)).toEqual(["c/a.less", "c/z.less"]));
  },
);

test("a mistake in a glob in additionalData fails the build", async () => {
  const setup = withLess({ additionalData: '@import "c/*"; @import "!@{dir}/old";' });
  expect(await failure(sheets("c/a.less", "main.less"), setup)).toContain("cannot take a variable");
});
