import path from "node:path";
import { createProject, TOOLS } from "../support/project";
import { MEANT, type Seen } from "./meant";
import { COMMITS, exec, install } from "./packages";
import { describeProject, drawScenarios } from "./projects";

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

test("the release builds most projects with no message, and some of each form", () => {
  const quiet = scenarios.filter((_, index) => isQuiet(release[index]));
  expect(quiet.length).toBeGreaterThan(scenarios.length * 0.6);
  expect(new Set(quiet.map(({ form }) => form))).toEqual(new Set(scenarios.map(({ form }) => form)));
});

test.each(scenarios.map((scenario, index) => [Object.values(scenario).join(" | "), scenario, index] as const))(
  "%s",
  (_, scenario, index) => {
    const [before, now] = [release[index], candidate[index]];
    const withoutMeant = (seen: Seen) => allowances.reduce((it, allow) => allow(it, scenario), seen);
    if (isQuiet(before)) expect(withoutMeant(now)).toEqual(withoutMeant(before));
    else if (before.errors.length === 0) expect(now.errors).toEqual([]);
  },
);

test("the package exports all that the release did", async () => {
  const script = `const { exports } = require("glob-import-loader/package.json");
    for (const subpath of Object.keys(exports).filter((it) => !it.endsWith(".json")))
      for (const name of ["", ...Object.keys(require(subpath.replace(".", "glob-import-loader")))]) console.log(subpath, name);`;
  const [before, now] = await withBoth(async (it) => (await exec(it, process.execPath, "-e", script)).split("\n"));
  expect(before.filter((it) => !now.includes(it))).toEqual([]);
});

test.each(["expand src/importer.js", "list src/importer.js --json", "list webpack.config.js", "types src"])(
  "the command %s answers as the release's did",
  async (line) => {
    const index = scenarios.findIndex(
      (it, at) => it.chain === "alone" && it.names === "usual" && it.layout === "apart" && isQuiet(release[at]),
    );
    const [before, now] = await withBoth((folder) =>
      exec(
        path.join(folder, `p${index}`),
        process.execPath,
        "../node_modules/.bin/glob-import-loader",
        ...line.split(" "),
      ).then(
        (stdout) => ({ stdout: stdout.replaceAll(folder, "") }),
        ({ stderr }) => ({ stderr }),
      ),
    );
    expect(now).toEqual("stdout" in before ? before : { stdout: expect.any(String) });
  },
);
