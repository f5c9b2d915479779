import fs from "node:fs";
import fc from "fast-check";
import { bundlerHost, createLayout, viteHost, type Mode } from "../support/output/hosts";
import { buildWithAdvice } from "../support/output/layouts";
import { runs } from "../support/seed";

// The generator knows which files it wrote, and gives them names that look like output.

const HOSTS = {
  webpack: bundlerHost("webpack", "newest"),
  "webpack's entries": bundlerHost("webpack", "newest", true),
  Rspack: bundlerHost("@rspack/core", "newest"),
  "Rspack's entries": bundlerHost("@rspack/core", "newest", true),
  Vite: viteHost("newest"),
};
const LOOKALIKES = ["404.js", "report.20240315.js", "js/old.bundle.js", "vendor.min.js", "main-carousel.js"];
const REACH = {
  "./site/**/*.js": /^site\//,
  "./site/{js,lib}/**/*.js": /^site\/(?:js|lib)\//,
  "./site/*/*": /^site\/\w+\/[^/]+$/,
};

const layouts = fc.record({
  host: fc.constantFrom(...Object.keys(HOSTS)),
  folder: fc.constantFrom("", "site", "site/js", "site/public", "site/static/modern"),
  filename: fc.constantFrom<string | Record<Mode, string>>(
    "[name].js",
    "[name].[hash].js",
    "js/[name].bundle.js",
    "site/lib/[name]-[hash].js",
    { development: "[name].dev.js", production: "[name].min.js" },
  ),
  pattern: fc.constantFrom(...Object.keys(REACH)),
  lookalikes: fc.subarray(LOOKALIKES),
  hasChunk: fc.boolean(),
  hasSourceMap: fc.boolean(),
});

test.each(fc.sample(layouts, { ...runs(16), unbiased: true }))("the bundle holds the sources alone: %j", async (it) => {
  const host = HOSTS[it.host];
  const lookalikes = it.lookalikes.map((name) => `${it.folder || "site"}/${name}`);
  const first = (round: number) => `console.log(${round}); ${it.hasChunk ? 'import("../../lazy.js");' : ""}`;
  const project = createLayout(host, { ...it, sources: ["site/lib/a.js", "lazy.js", ...lookalikes] });
  const texts = lookalikes.map(project.read);
  const sources = ["site/lib/a.js", ...lookalikes].filter((file) => REACH[it.pattern].test(file)).sort();

  let settled: string | undefined;
  for (const [round, mode] of (["development", "production", "development"] as const).entries()) {
    fs.rmSync(project.path("node_modules"), { recursive: true, force: true });
    // An edit gives each build other hashes.
    project.write({ "site/lib/a.js": first(round) });
    if (round === 2) settled = project.read("layout.json");
    expect(await buildWithAdvice(host, project, mode)).toEqual({ errors: [], warnings: [], modules: sources });
    expect([project.read("site/lib/a.js"), ...lookalikes.map(project.read)]).toEqual([first(round), ...texts]);
  }
  // One paste for each mode is enough.
  expect(project.read("layout.json")).toBe(settled);
});
