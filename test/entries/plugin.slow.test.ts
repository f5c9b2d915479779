import { buildInProcess, contentOf, projectOf, scripts, watchInProcess } from "../support/bundler";
import { capturing } from "../support/print";
import { createProject, sheets } from "../support/project";
import { eventually, settled } from "../support/watch";

const FILES = {
  ...scripts(
    "src/main.js",
    "src/[id].js",
    "src/setup/first.js",
    "src/setup/a.js",
    "src/setup/z.js",
    "src/setup/a.test.js",
  ),
  ...scripts("src/pages/home.js", "src/pages/blog/[slug].js", "blocks/card/view.js"),
  ...sheets("blocks/card/style.scss", "blocks/card/_partial.scss", "blocks/plain/style.scss"),
};

/** The output's path counts from the project. */
const simple = (entry: unknown, output: { path?: string } = {}, options: object = { ignore: "**/*.test.js" }) =>
  capturing({ entry, output, options }, ({ here, styles, globs, Extract }) => ({
    entry,
    output: { ...output, path: here(output.path ?? "dist") },
    resolve: { alias: { "@": here("src") } },
    module: { rules: [styles] },
    plugins: [globs(options), new Extract()],
  }));

const PAGE = { dependOn: "main", filename: "p/[name].js", library: { type: "var", name: "page" } };
const GLOBBED = {
  main: "./src/main.js",
  "[id]": "./src/[id].js",
  setup: ["./src/setup/first.js", "./src/setup/*.js"],
  "pages/[path][name]": { import: "@/pages/**/*.js", ...PAGE },
  "blocks/[folder]": "./blocks/*/*.{js,scss}",
};
const BY_HAND = {
  main: "./src/main.js",
  "[id]": "./src/[id].js",
  setup: ["./src/setup/first.js", "./src/setup/a.js", "./src/setup/z.js"],
  "pages/blog/[slug]": { import: "@/pages/blog/[slug].js", ...PAGE },
  "pages/home": { import: "@/pages/home.js", ...PAGE },
  "blocks/card": ["./blocks/card/style.scss", "./blocks/card/view.js"],
  "blocks/plain": "./blocks/plain/style.scss",
};

/** Three configs, with `entry` as an object, as a function and as requests alone. */
function inEachForm(entry: object, requests: string | string[]) {
  const output = (name: string) => ({ path: `dist/${name}`, clean: true, enabledLibraryTypes: ["var"] });
  const configs = [
    simple(entry, output("object")),
    simple(
      capturing({ entry }, async () => entry),
      output("function"),
    ),
    simple(requests, output("string")),
  ];
  return capturing({ configs }, (tools) => {
    const made = configs.map((it) => it(tools));
    if (tools.isRspack) return made;
    const Html = tools.load("html-webpack-plugin");
    const RemoveEmpty = tools.load("webpack-remove-empty-scripts");
    made[0].plugins.push(new Html({ filename: (name) => `${name.replace(/\W/g, "-")}.html` }), new RemoveEmpty());
    return made;
  });
}

describe.each(["webpack", "@rspack/core"])("under %s", (bundler) => {
  test("a production build has the bytes of the entries by hand", async () => {
    const written = inEachForm(BY_HAND, ["./src/setup/a.js", "./src/setup/first.js", "./src/setup/z.js"]);
    const globbed = inEachForm(GLOBBED, "./src/setup/*.js");
    const project = projectOf(
      FILES,
      capturing({ written, globbed }, (tools) => (tools.byHand ? written : globbed)(tools)),
    );
    const contents = [];
    for (const byHand of [true, false]) {
      expect(await buildInProcess(project, bundler, { mode: "production", byHand })).toMatchObject({
        errors: [],
        warnings: [],
      });
      contents.push(contentOf(project));
      project.remove("dist");
    }
    expect(Object.keys(contents[0])).toEqual(
      expect.arrayContaining(["object/p/pages/blog/[slug].js", "function/blocks/card.css"]),
    );
    expect(contents[1]).toEqual(contents[0]);
  });

  test("entries come and go in watch mode, and another edit builds that file alone", async () => {
    const project = projectOf(
      scripts("p/a.js", "p/x/b.js"),
      simple({ "[path][name]": "./p/**/*.js" }, { clean: true }),
    );
    const watched = await watchInProcess(project, bundler);
    const steps: [() => unknown, string[]][] = [
      [() => project.write(scripts("p/y/c.js")), ["a.js", "x/b.js", "y/c.js"]],
      [() => project.rename("p/x", "p/z"), ["a.js", "y/c.js", "z/b.js"]],
      [() => project.remove("p/y/c.js"), ["a.js", "z/b.js"]],
    ];
    for (const [change, names] of steps) {
      change();
      await eventually(() =>
        expect([Object.keys(contentOf(project)), watched.latest().modules]).toEqual([
          names,
          names.map((it) => `p/${it}`),
        ]),
      );
    }
    await settled(watched);
    project.write({ "p/a.js": "// edited" });
    await eventually(() => expect(watched.latest().built).toEqual(["p/a.js"]));
    expect(watched.builds.flatMap((it) => [...it.errors, ...it.warnings])).toEqual([]);
  });

  test.each(["[name].min.js", "[name].[contenthash:8].js", () => "[name].min.js"])(
    "output beside its source as %s is no entry, once it is ignored",
    async (filename) => {
      const project = projectOf(
        scripts("c/btn/btn.js", "c/card/card.js"),
        simple({ "c/[path][name]": "./c/**/*.js" }, { path: ".", filename }, { ignore: "**/*.{min,????????}.js" }),
      );
      const expected = { errors: [], warnings: [], modules: ["c/btn/btn.js", "c/card/card.js"] };
      for (let round = 0; round < 2; round++)
        expect(await buildInProcess(project, bundler, { cached: true, mode: "production" })).toMatchObject(expected);
      expect(Object.keys(contentOf(project, "c"))).toHaveLength(4);
      expect(
        (await buildInProcess(project.write(scripts("c/new.js")), bundler, { cached: true, mode: "production" }))
          .modules,
      ).toContain("c/new.js");
    },
  );

  test.each([
    [{ "[name]": "./src/*.js" }, "[name].js"],
    [{ "[name]": "./src/*.js" }, () => "[name].js"],
    [{ a: "./src/*.js" }, "[name].js"],
  ])("%j with %s would overwrite a source, so nothing is written", async (entry, filename) => {
    const project = projectOf(scripts("src/a.js", "src/b.js"), simple(entry, { path: "src", filename }));
    const before = contentOf(project, "src");
    const { errors } = await buildInProcess(project, bundler);
    expect([errors, contentOf(project, "src")]).toEqual([
      [expect.stringMatching(/would overwrite .*src\/[ab].js/s)],
      before,
    ]);
  });
});

test.each<[unknown, object, "errors" | "warnings", RegExp]>([
  [
    { main: "./p/a.js", "[name]": "./none/*.js" },
    {},
    "warnings",
    /entry "\[name\]": ".\/none\/\*.js": no file matches/,
  ],
  [{ "[name]": "./p/**/*.js" }, {}, "errors", /p\/a.js and .*p\/x\/a.js both get the name "a"/],
  [{ a: "./p/x/a.js", "[name]": "./p/*.js" }, {}, "errors", /p\/a.js .* and the key "a" both need the name "a"/],
  [
    { "[name]": "./p/*.js", "[name][ext]": "./p/x/*.js" },
    { name: () => "same" },
    "errors",
    /x\/a.js .* and .*p\/a.js .* both need the name "same"/,
  ],
  [{ "[name]-[hash]": "./p/*.js" }, {}, "errors", /no placeholder \[hash\]/],
  [{ "[folder]": "./p/*.js" }, {}, "errors", /p\/a.js gets the name ""/],
  ["./p/*.js", { name: () => 1 }, "errors", /"name" function returned number/],
])("%j %p gives one message", async (entry, options, kind, message) => {
  const report = await buildInProcess(projectOf(scripts("p/a.js", "p/x/a.js"), simple(entry, {}, options)));
  expect(report).toMatchObject({ errors: [], warnings: [], [kind]: [expect.stringMatching(message)] });
  expect(report[kind][0]).not.toMatch(/^\s+at /m);
});

describe("another plugin", () => {
  const build = (change: (entry) => unknown, isFirst: boolean) =>
    buildInProcess(
      projectOf(
        scripts("p/a.js", "x/b.js", "x/c.js"),
        capturing({ change, isFirst }, ({ globs }) => {
          const other = ({ options }) => change(options.entry);
          const plugins = isFirst ? [other, globs()] : [globs(), other];
          return { entry: { "[name]": "./p/*.js", c: "./x/c.js" }, module: {}, plugins };
        }),
      ),
    );

  test.each<[string, (entry: Record<string, { import: string[] }>) => unknown, number]>([
    ["adds an entry", (entry) => (entry.more = { import: ["./x/b*.js"] }), 3],
    ["adds to each entry", (entry) => Object.values(entry).forEach((it) => it.import.unshift("./x/b.js")), 3],
    ["deletes an entry", (entry) => delete entry.c, 1],
  ])("may stand before or after if it %s", async (_, change, count) => {
    const before = await build(change, true);
    const after = await build(change, false);
    expect(before).toMatchObject({ errors: [], warnings: [] });
    expect(before.modules).toHaveLength(count);
    expect(after).toEqual(before);
  });
});

test("it is imported by name, has types, and checks its options", () => {
  const project = createProject({
    "tsconfig.json": JSON.stringify({
      compilerOptions: { strict: true, module: "node16", skipLibCheck: true, types: [] },
    }),
    "config.mts": `import { GlobEntryPlugin, type GlobEntryOptions } from "glob-import-loader"; import type { Configuration } from "webpack";
      const options: GlobEntryOptions = { name: ({ key }, name) => key + name };
      export const config: Configuration = { plugins: [new GlobEntryPlugin(options)] };
      // @ts-expect-error
      new GlobEntryPlugin({ shape: "tree" });`,
  }).install("glob-import-loader", "webpack");
  expect(project.tsc().stdout).toBe("");
  expect(project.node("config.mjs").stderr).toContain("has an unknown property 'shape'");
});

test("list shows a config's glob entries", () => {
  expect(
    projectOf(FILES, simple({ main: "./src/main.js", "blocks/[folder]": "./blocks/*/*.{js,scss}" }))
      .cli("list")
      .stdout.split("\n"),
  ).toEqual([
    'entry "blocks/[folder]": "./blocks/*/*.{js,scss}"',
    "  base     blocks",
    "  match    blocks/card/style.scss as blocks/card",
    "  match    blocks/card/view.js as blocks/card",
    "  match    blocks/plain/style.scss as blocks/plain",
    "  skipped  blocks/card/_partial.scss (a Sass partial)",
    "",
  ]);
});
