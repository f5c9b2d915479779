import fs from "node:fs";
import { contentOf } from "../bundler";
import type { Project } from "../project";
import { createLayout, paste, readAdvice, type Host, type Layout, type Mode } from "./hosts";

const IN_JS = { pattern: "./js/*.js", sources: ["js/footer.js", "js/header.js"], folder: "js" };
const BELOW_SRC = { pattern: "./src/**/*.js", sources: ["src/a.js", "src/pages/report-20240315.js"] };

/** Layouts that build as they stand. */
const PLAIN: Record<string, Layout> = {
  "a dist below the base": { ...BELOW_SRC, folder: "src/dist/web", filename: "[name].[hash].js" },
  "a hand-written 404.js in the output folder": {
    pattern: "./assets/**/[0-9]*.js",
    sources: ["assets/js/404.js"],
    folder: "assets/js",
    filename: "[name].js",
  },
};

/** Layouts that need an `ignore`, with the one that they are given. */
const ADVISED: Record<string, Layout & { advice: string[] }> = {
  "a folder below the base": {
    ...BELOW_SRC,
    folder: "src/web",
    filename: "[name].[hash].js",
    advice: ["./src/web/**"],
  },
  "a folder below the base that is cleaned": {
    ...BELOW_SRC,
    folder: "src/web",
    filename: "[name].js",
    clean: true,
    advice: ["./src/web/**"],
  },
  "one name among the sources": { ...IN_JS, filename: "[name].js", advice: ["./js/app.js"] },
  "a name for each mode among the sources": {
    ...IN_JS,
    filename: { development: "[name].dev.js", production: "[name].min.js" },
    advice: ["./js/**/*.dev.js", "./js/**/*.min.js"],
  },
  "hashed names among sources that end alike": {
    ...BELOW_SRC,
    folder: "src",
    filename: "[name]-[hash].js",
    advice: ["./src/app-????????.js"],
  },
  "a link that leads among the sources": {
    ...IN_JS,
    folder: "site",
    filename: "to/[name].js",
    link: ["site/to", "js"],
    advice: ["./js/app.js"],
  },
};

/** Layouts whose build would destroy the source that is named. */
const LOSSES: Record<string, Layout & { lost: RegExp }> = {
  "a script with the bundle's name that links to a source map": {
    ...IN_JS,
    filename: "[name].js",
    files: {
      "js/app.js": "console.log(1);\n//# sourceMappingURL=app.js.map\n",
      "js/app.js.map": '{"version":3,"sources":[],"mappings":""}',
    },
    lost: /would overwrite \S*js\/app\.js/,
  },
  "a minified library with the bundle's name": {
    ...IN_JS,
    name: "vendor",
    filename: "[name].min.js",
    files: { "js/vendor.min.js": "!function(){console.log(1)}();" },
    lost: /would overwrite \S*js\/vendor\.min\.js/,
  },
  "a script in a folder that is cleaned": {
    ...BELOW_SRC,
    folder: "src/js",
    filename: "[name].js",
    clean: true,
    files: { "src/js/menu.js": "console.log(1);" },
    lost: /would delete \S*src\/js\/menu\.js/,
  },
};

/** Builds, and where that is refused, sees that nothing was written, pastes the advice and builds again. */
export async function buildWithAdvice(host: Host, project: Project, mode: Mode) {
  const before = contentOf(project, ".");
  const outcome = await host.build(project, mode);
  if (outcome.errors.length === 0) return outcome;
  expect([outcome.errors.length, contentOf(project, ".")]).toEqual([1, before]);
  paste(project, outcome.errors[0]);
  return host.build(project, mode);
}

/** One table of layouts, for any host that builds. */
export function describeLayouts(host: Host, { canClean = true } = {}) {
  const supported = <T extends Layout>(layouts: Record<string, T>) =>
    Object.entries(layouts).filter(([, { clean }]) => canClean || !clean);

  test.each(supported<Layout & { advice?: string[] }>({ ...PLAIN, ...ADVISED }))("%s", async (_, layout) => {
    const project = createLayout(host, layout);
    const right = { errors: [], warnings: [], modules: layout.sources };
    expect(await buildWithAdvice(host, project, "development")).toEqual(right);
    // As in a new clone with committed output. The edit gives the bundle another hash.
    fs.rmSync(project.path("node_modules"), { recursive: true, force: true });
    project.write({ [layout.sources[0]]: "console.log(2);" });
    expect(await buildWithAdvice(host, project, "production")).toEqual(right);
    expect(JSON.parse(project.read("layout.json")).ignore).toEqual(layout.advice ?? []);
  });

  test.each(supported(LOSSES))("no source is lost: %s", async (_, layout) => {
    const project = createLayout(host, layout);
    const before = contentOf(project, ".");
    const { errors } = await host.build(project, "development");
    expect([errors, contentOf(project, ".")]).toEqual([[expect.stringMatching(layout.lost)], before]);
  });

  test("no ignore is offered where nothing would be left to match", async () => {
    const project = createLayout(host, { ...IN_JS, sources: ["js/app.js"], filename: "[name].js" });
    const { errors } = await host.build(project, "development");
    expect(errors).toEqual([expect.stringMatching(/would overwrite \S*js\/app\.js/)]);
    expect(readAdvice(errors[0])).toBeUndefined();
  });
}
