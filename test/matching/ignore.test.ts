import { attempt, matches, run } from "../support/build";
import { examples } from "../support/docs";
import { createProject, modules } from "../support/project";

const files = modules("m/a.js", "m/a.stories.js", "m/a.test.js", "m/blog/post.js", "m/blog/post.test.js");
const without = (...names: string[]) => Object.keys(files).filter((it) => !names.includes(it));

describe("an absolute pattern means its place", () => {
  test.each([
    ["m/*.test.js", ["m/a.test.js"]],
    ["**/*.test.js", ["m/a.test.js", "m/blog/post.test.js"]],
    ["{m,n}/*.{test,stories}.js", ["m/a.test.js", "m/a.stories.js"]],
    ["m/blog", ["m/blog/post.js", "m/blog/post.test.js"]],
    ["m/a.js", ["m/a.js"]],
    ["other/*.js", []],
    ["*.js", []],
  ])("%s", async (pattern, ignored) => {
    const project = createProject(files, "my [app] {a,b}");
    const options = { ignore: project.path(pattern) };
    expect(await matches("./m/**/*.js", project, { options })).toEqual(without(...ignored));
  });

  test("also behind a link, and in a glob with a variable", async () => {
    const index = "export default (name) => import(`./linked/${name}/*.js`);";
    const project = createProject({ ...files, "index.js": index }).link("linked", "m");
    const { exports, log } = await run(project, { options: { ignore: project.path("m/*/*.test.js") } });
    await exports.default("blog");
    expect(log).toEqual(["m/blog/post.js"]);
  });
});

describe("a pattern that leaves nothing out", () => {
  const project = createProject(files, "app/src");

  test.each([
    ["m/*.test.js", "*.test.js", ["m/a.test.js"]],
    ["./src/m/blog", "blog", ["m/blog/post.js", "m/blog/post.test.js"]],
    ["src/**/*.test.js", "**/*.test.js", ["m/a.test.js", "m/blog/post.test.js"]],
    ["*.(test|stories).js", "*.{test,stories}.js", ["m/a.test.js", "m/a.stories.js"]],
    ["./m/*.(test|stories).js", "./m/*.{test,stories}.js", ["m/a.test.js", "m/a.stories.js"]],
    ["!**/*.test.js", "**/*.test.js", ["m/a.test.js", "m/blog/post.test.js"]],
    ["post.js", "**/post.js", ["m/blog/post.js"]],
    ["*.test.js,*.stories.js", "{*.test.js,*.stories.js}", ["m/a.test.js", "m/a.stories.js"]],
    ["post.js, post.test.js", "**/{post.js,post.test.js}", ["m/blog/post.js", "m/blog/post.test.js"]],
  ])("%s gets the spelling that works", async (ignore, advice, ignored) => {
    const { warnings } = await attempt(project.write({ "index.js": 'import "./m/**/*.js";' }), { options: { ignore } });
    expect(warnings).toEqual([
      expect.stringContaining(`index.js:1:8: "./m/**/*.js": ignore: "${ignore}" leaves nothing out`),
    ]);
    expect(warnings[0]).toContain(`write "${advice}".`);
    expect(await matches("./m/**/*.js", project, { options: { ignore: advice } })).toEqual(without(...ignored));
  });

  test.each([
    ["**/*.{test, stories}.js", "**/*.{test,stories}.js"],
    ["{**/*.test.js, **/*.stories.js}", "{**/*.test.js,**/*.stories.js}"],
  ])("so does %s, which leaves out only its first alternative", async (ignore, advice) => {
    const { warnings } = await attempt(project.write({ "index.js": 'import "./m/**/*.js";' }), { options: { ignore } });
    expect(warnings).toEqual([expect.stringContaining(`To leave out a.stories.js, write "${advice}".`)]);
  });

  test.each(["./m/*/post.js", "*/post.js"])("so does %s, where a variable stands for the folder", async (ignore) => {
    project.write({ "index.js": "export default (name) => import(`./m/${name}/*.js`);" });
    expect((await attempt(project, { options: { ignore } })).warnings).toEqual([
      expect.stringContaining('leaves nothing out. To leave out post.js, write "post.js".'),
    ]);
    const { exports, log } = await run(project, { options: { ignore: "post.js" } });
    await exports.default("blog");
    expect(log).toEqual(["m/blog/post.test.js"]);
  });

  test.each([
    "*.spec.js",
    "m/*.spec.js",
    "x.js,y.js",
    "other/*.js",
    "./post.js",
    "./m/post.js",
    "*.test.js",
    "*.{test,x}.js",
  ])("is quiet where it is unused, and so is one that works: %s", async (ignore) => {
    expect(await matches("./m/**/*.js", project, { options: { ignore } })).toContain("m/blog/post.test.js");
  });
});

test("the manual's recipes", async () => {
  const [option, attribute] = examples("docs/patterns.md", "Leaving files out");
  const widgets = (...names: string[]) => modules(...names.map((it) => `widgets/${it}.js`));
  const options = new Function(`${option} return options;`)();
  const tests = widgets("a/b", "a/b.test", "a/b.stories", "c.spec", "a/__tests__/b");
  expect(await matches("./widgets/**/*.js", tests, { options })).toEqual(["widgets/a/b.js"]);
  const { log } = await run({ ...widgets("a/b", "a/b.test", "drafts/c"), "index.js": attribute });
  expect(log).toEqual(["widgets/a/b.js"]);
});

test("an option that is right for another glob gets the spelling that says so", async () => {
  const project = createProject({
    ...modules("utils/a.js", "utils/index.js", "parts/button/index.js"),
    "index.js": 'import "./utils/*.js"; import "./parts/**/*.js";',
  });
  expect((await attempt(project, { options: { ignore: "index.js" } })).warnings).toEqual([
    expect.stringContaining('"./index.js" says so, and ends this warning.'),
  ]);
  expect((await run(project, { options: { ignore: "./index.js" } })).log).toEqual([
    "utils/a.js",
    "parts/button/index.js",
  ]);
});

test.each([["**/*.{test,stories}.js"], [["**/*.test.js", "**/*.stories.js"]]])(
  "the attribute adds to the option %j",
  async (ignore) => {
    const index = 'import "./m/**/*.js" with { ignore: "a.js" };';
    expect((await run({ ...files, "index.js": index }, { options: { ignore } })).log).toEqual(["m/blog/post.js"]);
  },
);
