import path from "node:path";
import { createProject, LOADER, TOOLS, type Files, type Project } from "./project";

/** One project, as written with globs and by hand. */
export interface Trial {
  project: Project;
  /** The files that differ, each way. */
  globbed: Files;
  byHand: Files;
  bundler?: "webpack" | "rspack";
  /** The code of the configuration, given that of our loader's place in `use` and whether there are globs. */
  config(ours: string, globbed: boolean): string;
}

export const CAPTURE = JSON.stringify(path.join(__dirname, "observe/capture.js"));
export const installed = (name: string) => `require(${JSON.stringify(path.join(TOOLS, name))})`;

/** Builds each trial three times, and expects both laws to hold. Returns what was seen with the imports written by hand. */
export function expectLaws(trials: Trial[], describe: (index: number) => unknown = () => undefined) {
  const ours = JSON.stringify(LOADER);
  const builds = trials.flatMap(({ project, globbed, byHand, bundler, config }) =>
    [[byHand, "", false] as const, [byHand, ours, false] as const, [globbed, ours, true] as const].map(
      ([files, loader, hasGlobs]) => `{
        bundler: ${bundler === "rspack" ? `${installed("@rspack/core/dist/index.js")}.rspack` : installed("webpack")},
        files: ${JSON.stringify(files)},
        config: { context: ${JSON.stringify(project.dir)}, entry: "./index.js", output: { path: ${JSON.stringify(project.path("dist"))} },
          ...${config(loader, hasGlobs)} } }`,
    ),
  );
  const runner = createProject({ "builds.js": `module.exports = [${builds.join(",")}];` });
  const { stdout } = runner.node(path.join(__dirname, "observe"), runner.path("builds.js"));
  expect(stdout).toMatch(/^\[/);
  const seen = JSON.parse(stdout);

  return trials.map((_, index) => {
    const [byHand, invisible, globbed] = seen.slice(index * 3, index * 3 + 3);
    const trial = describe(index);
    expect({ trial, law: "without a glob, the rule is invisible", ...invisible }).toEqual({
      trial,
      law: expect.any(String),
      ...byHand,
    });
    // A glob has its base to watch as well.
    expect({ trial, law: "a glob is its imports written by hand", ...globbed }).toEqual({
      trial,
      law: expect.any(String),
      ...byHand,
      watched: expect.anything(),
    });
    return byHand;
  });
}
