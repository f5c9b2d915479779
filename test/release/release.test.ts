import path from "node:path";
import { createProject, TOOLS } from "../support/project";
import { MEANT, type Seen } from "./meant";
import { COMMITS, exec, install } from "./packages";
import { describeProject, drawScenarios, type Scenario } from "./projects";

// What worked with the last release works the same with this one. Both are packed and installed, side by side.

jest.setTimeout(900_000);

// The meant differences are from the last release. Against another, each difference is shown.
const allowances = process.env.RELEASE ? [] : Object.values(MEANT);
const scenarios = drawScenarios();
const bench = createProject({ "projects.json": JSON.stringify(scenarios.map(describeProject)) });
const withBoth = <T>(action: (folder: string, name: keyof typeof COMMITS) => Promise<T>) =>
  Promise.all((["release", "candidate"] as const).map((name) => action(bench.path(name), name)));
const isQuiet = ({ errors, warnings }: Seen) => errors.length + warnings.length === 0;
let [release, candidate]: Seen[][] = [];

beforeAll(async () => {
  bench.link("node_modules", TOOLS);
  [release, candidate] = await withBoth(async (folder, name) => {
    await install(COMMITS[name], folder);
    await exec(folder, process.execPath, path.join(__dirname, "build.js"), bench.path("projects.json"));
    return JSON.parse(bench.read(`${name}/seen.json`));
  });
});

const label = (scenario: Scenario) => Object.values(scenario).join(" | ");
/** Where the release fails, there is nothing to compare. */
const provesNothing = (index: number) => release[index].errors.length > 0;

test("the release builds all but a few projects, and most with no message", () => {
  const failed = scenarios.filter((_, index) => provesNothing(index));
  expect(failed.length).toBeLessThan(scenarios.length * 0.15);
  expect(release.filter(isQuiet).length).toBeGreaterThan(scenarios.length * 0.6);
});

const groupOf = ({ bundler, form }: Scenario) => (bundler === "vite" ? "Vite" : form);

test.each([...new Set(scenarios.map(groupOf))])("the same messages, modules and values: %s", (group) => {
  const inGroup = [...scenarios.entries()].filter(([, it]) => groupOf(it) === group);
  const compared = inGroup.filter(([index]) => !provesNothing(index));
  const byLabel = (all: Seen[]) =>
    Object.fromEntries(
      compared.map(([index, scenario]) => [
        label(scenario),
        allowances.reduce((seen, allow) => allow(seen, scenario), all[index]),
      ]),
    );
  expect(compared.length).toBeGreaterThanOrEqual(inGroup.length / 2);
  expect(byLabel(candidate)).toEqual(byLabel(release));
});

test("a match that nothing reads needs no types, whatever the release did", () => {
  const errors = scenarios.flatMap(({ unread }, index) => (unread ? [candidate[index].errors] : []));
  expect(errors).toEqual([[], [], [], []]);
});

test("the package exports all that the release did", async () => {
  const script = `const { exports } = require("glob-import-loader/package.json");
    for (const subpath of Object.keys(exports).filter((it) => !it.endsWith(".json")))
      for (const name of ["", ...Object.keys(require(subpath.replace(".", "glob-import-loader")))]) console.log(subpath, name);`;
  const [before, now] = await withBoth(async (it) => (await exec(it, process.execPath, "-e", script)).split("\n"));
  expect(before.filter((it) => !now.includes(it))).toEqual([]);
});

test.each(["expand src/importer.js", "list src/importer.js --json", "list index.js", "types src"])(
  "the command %s answers as the release's did",
  async (line) => {
    const index = scenarios.findIndex(
      (it, at) =>
        it.chain === "alone" &&
        it.names === "usual" &&
        it.layout === "apart" &&
        it.bundler !== "vite" &&
        isQuiet(release[at]),
    );
    const [before, now] = await withBoth((folder) =>
      exec(
        path.join(folder, `p${index}`),
        process.execPath,
        "../node_modules/.bin/glob-import-loader",
        ...line.split(" "),
        `--config=${path.join(__dirname, "webpack.config.js")}`,
      ).then(
        (stdout) => ({ stdout: stdout.replaceAll(folder, "") }),
        ({ stderr }) => ({ stderr }),
      ),
    );
    expect(now).toEqual("stdout" in before ? before : { stdout: expect.any(String) });
  },
);
