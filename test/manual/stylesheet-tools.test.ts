import postcss from "postcss";
import { build, ours, quietSass, toCss } from "../support/build";
import { examples } from "../support/docs";
import { createProject, sheets, sheetsIn, type Project } from "../support/project";

/** The two values that the manual's pair for a tool defines. */
const pairOf = (tool: string) =>
  new Function("require", `${examples("docs/migrating.md", tool)[0]} return [theirs, ours];`)(require);

const parts = (extension: string, ...more: string[]) =>
  sheets(...["a", "b", "deep/c", ...more].map((it) => `parts/${it}.${extension}`));

async function built(project: Project, ...use: (object | string)[]) {
  return sheetsIn((await build(project, { rules: [{ test: /main\.\w+$/, use: [...toCss, ...use] }] })).css);
}

async function processed(project: Project, plugins: postcss.AcceptedPlugin[]) {
  return sheetsIn((await postcss(plugins).process(project.read("main.css"), { from: project.path("main.css") })).css);
}

describe("less-plugin-glob", () => {
  const [theirs, own] = pairOf("less-plugin-glob").map((options: object) => ({ loader: "less-loader", options }));
  const both = async (files: object) => {
    const project = createProject({ ...files, "main.less": '@import "p";', "p.less": '@import "parts/**";' });
    return [await built(project, theirs), await built(project, own, ours())];
  };

  test("the same files", async () => {
    const [before, after] = await both(parts("less"));
    expect([after, after.length]).toEqual([before.toSorted(), 3]);
  });

  // Its order is that in which the disk answers. With more files than Node has threads, some answer before `deep/`.
  test("it does not sort", async () => {
    const [before, after] = await both(parts("less", ..."stuvwxyz"));
    expect(after).toEqual(before.toSorted());
    expect(after).not.toEqual(before);
  });
});

test.each([
  ["postcss-import-ext-glob", '@import-glob "parts/**/*.css";', ["Z"]],
  ["postcss-easy-import", '@import "./parts/**/*.css";', ["z"]],
])("%s: the same files in the same order", async (tool, main, more) => {
  const project = createProject({ ...parts("css", ...more), "main.css": main });
  const [theirs, own] = pairOf(tool);
  const before = await processed(project, theirs);
  expect(before).toHaveLength(4);
  expect([await processed(project, own), await built(project, ours())]).toEqual([before, before]);
});

test("gulp-sass-glob: ignorePaths is ignore", async () => {
  const project = createProject({ ...parts("scss", "Z", "deep/_draft"), "main.scss": '@import "parts/**/*.scss";' });
  const [stream, options] = pairOf("gulp-sass-glob");
  stream.end({ path: project.path("main.scss"), contents: Buffer.from(project.read("main.scss")) });
  const { contents } = await new Promise<{ contents: Buffer }>((done) => stream.once("data", done));
  const sass = { loader: "sass-loader", options: { sassOptions: quietSass } };
  const after = await built(project, sass, ours(options));
  expect([after, after.length]).toEqual([await built(project.write({ "main.scss": contents }), sass), 4]);
});

describe("node-sass-glob-importer", () => {
  const both = async (files: object) => {
    const project = createProject({ ...files, "main.scss": '@import "p";', "_p.scss": '@import "parts/**/*.scss";' });
    const paths = [project.path("lib")];
    const [theirs, own] = pairOf("node-sass-glob-importer").map((it: { sassOptions?: object }) => ({
      loader: "sass-loader",
      options: {
        ...it,
        implementation: "sass",
        sassOptions: { ...it.sassOptions, ...quietSass, includePaths: paths, loadPaths: paths },
      },
    }));
    return [await built(project, theirs), await built(project, own, ours())];
  };

  test("the same files in the same order", async () => {
    const [before, after] = await both(parts("scss", "Z"));
    expect([after, after.length]).toEqual([before, 4]);
  });

  test("it joins the load paths, and we take the first with a match", async () => {
    expect(await both(sheets("parts/a.scss", "lib/parts/b.scss"))).toEqual([
      ["parts/a.scss", "lib/parts/b.scss"],
      ["parts/a.scss"],
    ]);
  });
});

test("Stylus has globs of its own", () => {
  const project = createProject({ ...sheets("parts/a.styl", "parts/b.styl") });
  expect(sheetsIn(require("stylus").render('@import "parts/*"', { filename: project.path("main.styl") }))).toEqual([
    "parts/a.styl",
    "parts/b.styl",
  ]);
});
