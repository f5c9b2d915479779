import { execFile } from "node:child_process";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { buildInProcess, watchInProcess, type Report } from "../support/bundler";
import { examples } from "../support/docs";
import { createProject, type Project, type Toolset } from "../support/project";
import { eventually } from "../support/watch";
import { STARTERS, type Starter } from "./starters";

jest.setTimeout(600_000);

const README_RULE = /rule = (.*);/.exec(examples("README.md", "Globs in plain CSS")[0])![1];

function create({ config, options, files, part, importers }: Starter, toolset: Toolset, hasGlobs: boolean) {
  const text = `module.exports = ({ bundler, isRspack, mode = "development", cached }) => {
    const rule = ${hasGlobs ? `[{ ...${README_RULE}, options: ${JSON.stringify(options)} }]` : "[]"};
    const isDevelopment = mode === "development";
    const Extract = bundler.CssExtractRspackPlugin ?? require("mini-css-extract-plugin");
    const cache = !isRspack ? { cache: { type: "filesystem" } }
      : bundler.rspackVersion < "2" ? { cache: true, experiments: { cache: { type: "persistent" } } } : { cache: { type: "persistent" } };
    return { mode, ...(cached && cache), ${config} };
  };`;
  const parts = { ...part("a", "first"), ...part("b", "second") };
  const project = createProject({ ...files, ...parts, ...importers(hasGlobs ? undefined : ["a", "b"]) });
  project.write({ "package.json": '{ "name": "app" }', "webpack.config.js": text }).use(toolset);
  if ("kit/package.json" in files) project.link("node_modules/kit", "kit");
  return project.backdate();
}

/** What a user sees of a build: its messages, and if it is sound, the page and its CSS. */
async function observe(project: Project, { errors, warnings }: Report) {
  // A message may name the module's loaders, of which ours is one.
  const firstLines = (messages: string[]) =>
    messages
      .map((it) =>
        it
          .replaceAll(project.dir, "")
          .replace(/\((?:from |\S*!).*\)/g, "")
          .split("\n")
          .slice(0, 2)
          .join(" "),
      )
      .sort();
  const messages = { errors: firstLines(errors), warnings: firstLines(warnings) };
  if (errors.length > 0) return { ...messages, shown: "" };
  const page = await promisify(execFile)(process.execPath, [
    require.resolve("../support/bundler/page.js"),
    project.path("dist"),
  ]);
  const css = fs.existsSync(project.path("dist/main.css"))
    ? project.read("dist/main.css").replace(/\/\*[^]*?\*\/|\s/g, "")
    : "";
  return { ...messages, shown: page.stdout.trim() + css };
}

const DAYS: [toolset: Toolset, bundler: string, starters: string[]][] = [
  ["oldest", "webpack", ["ts-loader", "Sass and extracted CSS", "Module Federation"]],
  ["oldest", "webpack-5.20", ["plain scripts"]],
  ["older", "webpack-5.40", ["plain scripts"]],
  ["older", "webpack", ["ts-loader", "Sass and extracted CSS"]],
  ["newest", "webpack", Object.keys(STARTERS).slice(1)],
  ["older", "@rspack/core", ["ts-loader", "Sass and extracted CSS", "Module Federation"]],
  [
    "newest",
    "@rspack/core",
    ["ts-loader", "React with fast refresh", "Vue with TypeScript", "Sass and extracted CSS", "Module Federation"],
  ],
];

test.each(DAYS.flatMap(([toolset, bundler, starters]) => starters.map((it) => [it, toolset, bundler] as const)))(
  "%s, under the %s %s: each step of a day equals the project written by hand",
  async (name, toolset, bundler) => {
    const starter = STARTERS[name];
    const both = [create(starter, toolset, false), create(starter, toolset, true)];
    const [byHand] = both;
    const write = (files: object) => both.forEach((it) => it.write(files as never));
    const listByHand = (...names: string[]) => byHand.write(starter.importers(names));
    const remove = (part: string) => both.forEach((it) => it.remove(Object.keys(starter.part(part, ""))[0]));

    /** `shows` only makes sure that the project by hand has taken the step. */
    async function compare(step: string, shows: RegExp | "an error", reports: Report[]) {
      const [expected, actual] = await Promise.all(both.map((it, at) => observe(it, reports[at])));
      if (shows === "an error") expect([step, expected.errors]).not.toEqual([step, []]);
      else
        expect({ step, ...expected }).toMatchObject({
          step,
          errors: [],
          shown: expect.stringMatching(new RegExp(shows, "is")),
        });
      expect({ step, ...actual }).toEqual({ step, ...expected });
    }
    const build = async (step: string, shows: RegExp, settings = {}) =>
      compare(step, shows, await Promise.all(both.map((it) => buildInProcess(it, bundler, settings))));

    await build("build", /first.*second(?!.*twice)/);

    const watchers = await Promise.all(both.map((it) => watchInProcess(it, bundler)));
    async function rebuild(step: string, change: () => unknown, shows: RegExp | "an error") {
      const counts = watchers.map(({ builds }) => builds.length);
      await sleep(200);
      change();
      await eventually(async () => {
        watchers.forEach(({ builds, printed }, at) =>
          expect([step, at, builds.length > counts[at] || printed()]).toEqual([step, at, true]),
        );
        await compare(
          step,
          shows,
          watchers.map((it) => it.latest()),
        );
      }, 60_000);
    }
    await rebuild("edit", () => write(starter.part("b", "edited")), /first.*edited/);
    await rebuild("add", () => (write(starter.part("c", "third")), listByHand("a", "b", "c")), /edited.*third/);
    const removeB = () => (remove("b"), listByHand("a", "c"));
    // Until it restarts, Rspack goes on providing a shared file that is gone, and so fails the project by hand too.
    const removesLater = name === "Module Federation" && bundler.includes("rspack");
    if (!removesLater) await rebuild("remove", removeB, /^(?!.*edited).*third/);
    await rebuild("make a mistake", () => write(starter.mistake("c", bundler.includes("rspack"))), "an error");
    await rebuild("mend it", () => write(starter.part("c", "mended")), /mended/);
    await Promise.all(watchers.map((it) => it.stop()));
    if (removesLater) removeB();

    both.forEach((it) => it.backdate());
    await build("fill the cache", /^(?!.*edited).*mended/, { cached: true });
    write(starter.part("d", "fourth"));
    listByHand("a", "c", "d");
    await build("restart from the cache", /mended.*fourth/, { cached: true });
    await build("build for production", /first.*mended.*fourth/, { mode: "production" });
  },
);
