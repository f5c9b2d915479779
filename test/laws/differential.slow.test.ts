import fc from "fast-check";
import { CAPTURE, expectLaws, installed, type Trial } from "../support/laws";
import { createProject, modules, type Files } from "../support/project";
import { runs } from "../support/seed";

/** Where the files of `kit` lie, how a pattern starts for them, and the link that leads there. */
const REACHES = {
  relative: { folder: "kit", base: "./kit" },
  alias: { folder: "src/kit", base: "Kit" },
  "linked alias": { folder: "shared/kit", base: "Kit", link: "src/kit" },
  "load path": { folder: "lib/kit", base: "kit" },
  "linked load path": { folder: "shared/kit", base: "kit", link: "lib/kit" },
  package: { folder: "node_modules/kit", base: "kit" },
  "package by ~": { folder: "node_modules/kit", base: "~kit" },
  workspace: { folder: "packages/kit", base: "kit", link: "node_modules/kit" },
  pnpm: { folder: "node_modules/.pnpm/kit@1.0.0/node_modules/kit", base: "kit", link: "node_modules/kit" },
};

const scenario = fc.record({
  names: fc.uniqueArray(fc.constantFrom("a", "b", "nav-bar", "Card", "deep/e"), { minLength: 1, maxLength: 3 }),
  form: fc.constantFrom("@use", "@use", "@import", "@forward", "load-css"),
  place: fc.constantFrom("entry", "partial", "deep partial", "additionalData"),
  quietDeps: fc.boolean(),
  webpackImporter: fc.boolean(),
  externals: fc.boolean(),
  isBroken: fc.constantFrom(false, false, false, false, true),
  bundler: fc.constantFrom("webpack" as const, "webpack" as const, "rspack" as const),
});

type Scenario = (typeof scenario extends fc.Arbitrary<infer T> ? T : never) & { reach: string };

/** Every reach, for each compiler, with the rest drawn by the seed. */
function scenarios(salt: number): Scenario[] {
  const reaches = Object.keys(REACHES);
  const { seed, numRuns } = runs(reaches.length);
  return fc
    .sample(scenario, { seed: seed + salt, numRuns, unbiased: true })
    .map((it, index) => ({ ...it, reach: reaches[index % reaches.length] }));
}

interface Dialect {
  extension: string;
  /** The files of the kit. */
  kit: Files;
  fileOf(name: string): string;
  /** What comes before the glob, and loads a file of the kit by hand. */
  first(base: string): string;
  rule(path: string): string;
  load(path: string): string;
  /** The code of the loader, given that of the options that all compilers have. */
  loader(common: string, loadPaths: string): string;
}

function trialOf({ reach, names, place, webpackImporter, externals, bundler }: Scenario, dialect: Dialect): Trial {
  const { folder, base, link } = REACHES[reach];
  const { extension } = dialect;
  const project = createProject({ [`${folder}/package.json`]: '{ "name": "kit", "version": "1.0.0" }' });
  for (const [name, text] of Object.entries(dialect.kit)) project.write({ [`${folder}/${name}`]: text });
  project.write(modules(...names.map((name) => `${folder}/c/${name}.js`)));
  if (link) project.link(link, folder);

  const inOrder = (files: string[]) => files.sort((a, b) => a.localeCompare(b, "en"));
  const scriptBase = reach.includes("load path") ? "./lib/kit" : base.replace("~", "");
  const textOf = (globbed: boolean) => {
    const paths = globbed ? ["**/*"] : inOrder(names.map(dialect.fileOf));
    return `${dialect.first(base)}\n${paths.map((path) => dialect.rule(`${base}/c/${path}`)).join(" ")}\n`;
  };
  const filesOf = (globbed: boolean) => {
    const scripts = globbed ? ["**/*.js"] : inOrder(names.map((name) => `${name}.js`));
    const at = (wanted: string) => (place === wanted ? textOf(globbed) : "");
    return {
      "index.js": `import "./main.${extension}"; ${scripts.map((it) => `import "${scriptBase}/c/${it}";`).join(" ")}`,
      [`main.${extension}`]: `${at("entry")}${dialect.load("outer")}\n`,
      [`outer.${extension}`]: `${at("partial")}${dialect.load("inner")}\n`,
      [`inner.${extension}`]: `${at("deep partial")}.inner { a: b }\n`,
    };
  };
  const needsWebpack = !/relative|load path/.test(reach);
  return {
    project,
    bundler,
    globbed: filesOf(true),
    byHand: filesOf(false),
    config(ours, globbed) {
      const data = place === "additionalData" ? `additionalData: ${JSON.stringify(textOf(globbed))},` : "";
      const common = `sourceMap: true, ${webpackImporter || needsWebpack ? "" : "webpackImporter: false,"} ${data}`;
      const loader = dialect.loader(common, JSON.stringify([project.path("lib")]));
      return `{ resolve: { alias: { Kit: ${JSON.stringify(project.path("src/kit"))} } },
        externals: ${externals ? `[({ request }, done) => (/^kit.*js$/.test(request) ? done(null, "commonjs " + request) : done())]` : "[]"},
        module: { rules: [{ test: /\\.js$/, use: [${ours}] }, { test: /\\.${extension}$/, use: [${CAPTURE}, ${loader}, ${ours}] }] } }`;
    },
  };
}

function check(drawn: Scenario[], dialectOf: (it: Scenario) => Dialect) {
  const seen = expectLaws(
    drawn.map((it) => trialOf(it, dialectOf(it))),
    (index) => drawn[index],
  );
  // The builds by hand are sound, so that their being equal says something.
  seen.forEach(({ errors, log }, index) => {
    const { isBroken, names } = drawn[index];
    expect({ ...drawn[index], errors }).toEqual({
      ...drawn[index],
      errors: isBroken ? [expect.stringMatching(/undefined/i)] : [],
    });
    if (!isBroken) expect([log.length, log[0].css.match(/from:/g).length]).toEqual([names.length + 1, names.length]);
  });
  return seen;
}

const up = (name: string) => "../".repeat(name.split("/").length);

test.each(
  [
    ["sass-loader-10", "sass", undefined],
    ["sass-loader-12", "sass", undefined],
    ["sass-loader-12", "sass-embedded", undefined],
    ["sass-loader", "sass", "legacy"],
    ["sass-loader", "sass", "modern"],
    ["sass-loader", "sass-embedded", "modern"],
    ["sass-loader", "sass-embedded", "modern-compiler"],
    ["sass-loader-17", "sass-2", undefined],
    ["sass-loader-17", "sass-embedded-2", undefined],
  ].map((row, index) => [...row, index] as const),
)("%s with %s, api %s", (loader, sass, api, salt) => {
  const isLegacy = api === "legacy" || /-1[02]$/.test(loader as string);
  const drawn = scenarios(salt as number).map((it) => ({
    ...it,
    // The documented limit: under the legacy API, `sass` takes a partial that holds a glob for a dependency.
    quietDeps: it.quietDeps && !(isLegacy && sass === "sass" && it.place.includes("partial")),
    // Without an importer, sass-loader 12 and sass-embedded cannot load anything.
    webpackImporter: it.webpackImporter || (loader === "sass-loader-12" && sass === "sass-embedded"),
  }));
  const seen = check(drawn, ({ names, form, quietDeps, isBroken }) => {
    const fileOf = (name: string) => `${name.replace(/[^/]*$/, "_$&")}.scss`;
    const sheet = (name: string) =>
      `@use "${up(name)}vars";\n.x { from: "${name}"; x: vars.$x; old: map-get((a: 1), a); ${isBroken ? "y: $none" : ""} }\n`;
    return {
      extension: "scss",
      kit: {
        "_vars.scss": "$x: 1 !default;\nv { x: $x }\n",
        ...Object.fromEntries(names.map((it) => [`c/${fileOf(it)}`, sheet(it)])),
      },
      fileOf,
      first: (base) => `@use "sass:meta"; @use "${base}/vars" with ($x: 2);`,
      rule: (path) => (form === "load-css" ? `@include meta.load-css("${path}");` : `${form} "${path}";`),
      load: (path) => `@import "${path}";`,
      loader: (
        common,
        paths,
      ) => `{ loader: "${loader}", options: { ${common} implementation: ${installed(sass as string)},
        ${api ? `api: "${api}",` : ""} ${loader === "sass-loader-12" ? "warnRuleAsWarning: true," : ""} sassOptions: { quietDeps: ${quietDeps}, ${isLegacy ? "includePaths" : "loadPaths"}: ${paths} } } }`,
    };
  });
  expect(seen.some(({ warnings, printed }) => /map-get|Global built-in/.test(warnings + printed))).toBe(true);
  expect(seen.some(({ processes }) => processes > 0)).toBe(String(sass).includes("embedded"));
});

test.each(["less-loader", "less-loader-13"])("%s", (loader) => {
  check(scenarios(loader.length), ({ names, isBroken }) => {
    const sheet = (name: string) =>
      `@import "${up(name)}vars";\n.x { from: "${name}"; x: @x; a: url(a.png); ${isBroken ? "y: @none" : ""} }\n`;
    return {
      extension: "less",
      kit: {
        "vars.less": "@x: 1;\nv { x: @x }\n",
        ...Object.fromEntries(names.map((it) => [`c/${it}.less`, sheet(it)])),
      },
      fileOf: (name) => `${name}.less`,
      first: (base) => `@import "${base}/vars";`,
      rule: (path) => `@import "${path}";`,
      load: (path) => `@import "${path}";`,
      loader: (common, paths) => `{ loader: "${loader}", options: { ${common} lessOptions: { paths: ${paths} } } }`,
    };
  });
});
