import fs from "node:fs";
import fc from "fast-check";
import { buildInProcess, projectOf, REPORTER, scripts, watchByCommand, watchInProcess } from "../support/bundler";
import { capturing } from "../support/print";
import type { Project } from "../support/project";
import { runs } from "../support/seed";
import { eventually, settled } from "../support/watch";

const ENTRY = {
  "[name]": "./src/*/*.js",
  shared: "./shared/*.js",
  "use/[name]": { import: "./use/*.js", dependOn: "shared" },
  "lib/[name]": { import: "./lib/*.js", library: { type: "umd", name: "Lib" } },
};
const withPlugins = (...others: object[]) =>
  capturing({ ENTRY, others }, ({ globs }) => ({ entry: ENTRY, plugins: [globs(), ...others] }));

/** Each makes a file or folder if it is missing, and else takes it away. */
const TOGGLES = ["src/card/view.js", "src/promo/view.js", "shared/a.js", "use/b.js", "lib/c.js"];
const toggle = (project: Project, file: string) =>
  fs.existsSync(project.path(file)) ? project.remove(file.replace(/\/[^/]*$/, "")) : project.write(scripts(file));

function predict(project: Project) {
  const [card, promo, shared, use, lib] = TOGGLES.map((it) => fs.existsSync(project.path(it)));
  return {
    entries: [lib && "lib/c", shared && "shared", shared && use && "use/b", card !== promo && "view"].filter(Boolean),
    errors: [card && promo && /both get the name "view"/, use && !shared && /dependOn names "shared"/].flatMap((it) =>
      it ? expect.stringMatching(it) : [],
    ),
  };
}

// The first walk has each row by itself: a first match, a clash, a lost last match, a lost `dependOn` and a first library.
const WALKS = [
  [0, 2, 1, 1, 0, 3, 2, 2, 4, 4, 3, 2, 0],
  ...fc.sample(fc.array(fc.nat(TOGGLES.length - 1), { minLength: 10, maxLength: 10 }), { ...runs(1), unbiased: true }),
];

test.each(WALKS.map((it) => [it]))("webpack --watch outlives the changes %j", async (walk) => {
  const project = projectOf({}, withPlugins(REPORTER));
  const watched = await watchByCommand(project);
  await settled(watched);
  expect([watched.isAlive(), watched.latest().warnings.length]).toEqual([true, 4]);
  for (const step of walk) {
    toggle(project, TOGGLES[step]);
    const expected = predict(project);
    await eventually(() => expect(watched.latest()).toMatchObject(expected));
    if (expected.entries.includes("lib/c"))
      await eventually(() => expect(project.read("dist/lib/c.js")).toContain("define.amd"));
  }
  expect(watched.isAlive()).toBe(true);
});

test("so does Rspack's watcher", async () => {
  const project = projectOf({}, withPlugins());
  const watched = await watchInProcess(project, "@rspack/core");
  await settled(watched);
  for (const step of WALKS[0]) {
    toggle(project, TOGGLES[step]);
    const { entries, errors } = predict(project);
    await eventually(() =>
      expect([watched.latest().errors, watched.latest().modules!.length]).toEqual([errors, entries.length]),
    );
    if (entries.includes("lib/c"))
      await eventually(() => expect(project.read("dist/lib/c.js")).toContain("define.amd"));
  }
});

describe.each(["webpack", "@rspack/core"])("under %s", (bundler) => {
  test("a build that is left with no entry fails and cleans nothing, unless empty is set", async () => {
    const config = ({ globs, empty }) => ({
      entry: { "[name]": "./scr/*.js" },
      output: { clean: true },
      plugins: [globs({ empty })],
    });
    const project = projectOf(scripts("dist/old.js"), config);
    expect((await buildInProcess(project, bundler)).errors).toEqual([
      expect.stringMatching(/no file is left to build.*"empty"/s),
    ]);
    expect(fs.existsSync(project.path("dist/old.js"))).toBe(true);
    expect(await buildInProcess(project, bundler, { empty: "warn" })).toMatchObject({
      errors: [],
      warnings: [expect.anything()],
    });
  });

  test("an error in one key keeps a production build from writing", async () => {
    const project = projectOf(scripts("a.js", "p/a.js"), ({ globs }) => ({
      entry: { a: "./a.js", "[name]": "./p/*.js" },
      plugins: [globs()],
    }));
    expect((await buildInProcess(project, bundler, { mode: "production" })).errors).toHaveLength(1);
    expect(fs.existsSync(project.path("dist/a.js"))).toBe(false);
  });

  test("what a later plugin puts first in every entry stays there as files are added", async () => {
    const project = projectOf(scripts("poly.js", "p/a.js"), ({ globs }) => {
      const putFirst = ({ options }) => {
        for (const name in options.entry) options.entry[name].import.unshift("./poly.js");
      };
      return { entry: { all: "./p/*.js", "[name]": "./p/*.js" }, plugins: [globs(), putFirst] };
    });
    await watchInProcess(project, bundler);
    project.write(scripts("p/b.js"));
    const run = (name: string) => project.node(`dist/${name}.js`).stdout;
    await eventually(() => expect([run("all"), run("b")]).toEqual(["poly.js\np/a.js\np/b.js\n", "poly.js\np/b.js\n"]));
  });
});

test("a second instance with other options is an error, and one with the same is not", async () => {
  const project = projectOf(scripts("p/a.js"), ({ globs, differs }) => ({
    entry: "./p/*.js",
    plugins: [globs({ dot: true }), globs({ dot: !differs })],
  }));
  expect(await buildInProcess(project)).toMatchObject({ errors: [], modules: ["p/a.js"] });
  await expect(buildInProcess(project, "webpack", { differs: true })).rejects.toThrow(/two of GlobEntryPlugin/);
});
