import fs from "node:fs";
import fc from "fast-check";
import { attempt, type Result, type Setup } from "../support/build";
import { applyChange } from "../support/changes";
import { childCompiler, html } from "../support/child-compilers";
import { createProject, modules, sheets, type Project } from "../support/project";
import { runs } from "../support/seed";
import { eventually, watch, watchAll } from "../support/watch";

const stem = fc.constantFrom("m/a", "m/b", "m/x/a", "m/x/y/c", "m/z/index");
const change = fc.record({
  kind: fc.constantFrom("add", "add", "rename", "remove", "edit", "remake"),
  from: stem,
  to: stem,
  // What else happens around it.
  when: fc.constantFrom("idle", "idle", "during a build", "while the build is broken"),
});
const stories = (count: number, salt: number) => {
  const { seed, numRuns } = runs(count);
  return fc.sample(fc.array(change, { minLength: 6, maxLength: 6 }), { seed: seed + salt, numRuns, unbiased: true });
};

const INDEX =
  'import "./main.scss"; import * as all from "./m/**/*.js"; import folders from "./m/[xz]"; export default [all, folders.length];';
const LIST = 'import list from "./m/**/*.js" with { load: "none" };';

function start() {
  return createProject({
    ...modules("m/a.js"),
    ...sheets("m/a.scss"),
    "index.js": INDEX,
    "main.scss": '@use "p";',
    "_p.scss": '@use "m/**/*";',
    "page.js": `${LIST} export default () => list.join();`,
    "child.js": `${LIST} console.log(list);`,
  });
}

const setupFor = (project: Project, name: string, more: Setup = {}): Setup => ({
  options: { empty: "ignore" },
  sass: { api: "modern-compiler" },
  output: { path: project.path("..", name) },
  ...more,
  plugins: [html(), childCompiler, ...(more.plugins ?? [])],
});

const contentOf = (result: Result) => ({
  errors: result.errors,
  values: JSON.stringify(result.run()),
  css: result.css,
  html: result.read("index.html"),
  child: result.read("child.js").match(/var list = .*?;/)![0],
});
const cold = async (project: Project) => contentOf(await attempt(project, setupFor(project, "cold")));

test.each<[string, Setup[]]>([
  ["with importModule", [{}]],
  // sass-loader ends a shared Sass process when its compiler shuts down, which a child compiler never does.
  ["without importModule", [{ extract: { experimentalUseImportModule: false }, sass: { api: "modern" } }]],
  [
    "in a multi-compiler, one half of which compares hashes",
    [{}, { snapshot: { module: { timestamp: true, hash: true } } }],
  ],
])("after any changes, a watched build equals a cold one: %s", async (name, setups) => {
  for (const changes of stories(2, name.length)) {
    const project = start().backdate();
    let duringBuild: (() => unknown) | undefined;
    const plugins = [
      (compiler) => compiler.hooks.finishMake.tap("test", (it) => it.compiler === compiler && duringBuild?.()),
    ];
    const watched = await watchAll(
      project,
      setups.map((it, index) => setupFor(project, `watched${index}`, { ...it, plugins })),
    );

    for (const [step, change] of changes.entries()) {
      const touch = (code = "") => project.write({ "index.js": `${INDEX} // ${step}\n${code}` });
      if (change.when === "during a build") {
        await new Promise((done) => {
          duringBuild = () => done(((duringBuild = undefined), applyChange(project, change)));
          touch();
        });
      } else if (change.when === "while the build is broken") {
        project.write({ "main.scss": '@use "p"; a { b: $none }' });
        await eventually(() => expect(watched[0].latest().errors).not.toEqual([]));
        const { length } = watched[0].builds;
        applyChange(project, change);
        touch();
        await eventually(() => expect(watched[0].builds.length).toBeGreaterThan(length));
        project.write({ "main.scss": '@use "p";' });
      } else applyChange(project, change);

      const expected = await cold(project);
      for (const { latest } of watched)
        await eventually(() =>
          expect({ changes, step, ...contentOf(latest()) }).toEqual({ changes, step, ...expected }),
        );
    }
    await watched[0].stop();
  }
});

test("so does a restart from the filesystem cache, in either mode", async () => {
  for (const changes of stories(1, 0)) {
    const project = start().backdate();
    const cached = () =>
      setupFor(project, "cached", {
        cache: { type: "filesystem", cacheDirectory: project.path("../cache") },
        // With the numbered ids of `mode: "none"`, webpack's cache can swap two modules, also when imported by hand.
        optimization: { moduleIds: "named" },
      });
    // Each mode follows each.
    const modes = ["watch", "watch", "once", "once", "watch", "once"];
    await attempt(project, cached());
    for (const [step, change] of changes.entries()) {
      applyChange(project, change);
      const expected = await cold(project);
      if (modes[step] === "once") {
        expect(contentOf(await attempt(project, cached()))).toEqual(expected);
        continue;
      }
      const [{ builds, latest, stop }] = await watchAll(project, [cached()]);
      expect(contentOf(builds[0])).toEqual(expected);
      applyChange(project, { ...change, kind: "add", from: `m/new${step}` as never });
      const next = await cold(project);
      await eventually(() => expect(contentOf(latest())).toEqual(next));
      await stop();
    }
  }
});

test("a file that goes during the first build is missed by no later one", async () => {
  const project = createProject({ ...modules("m/a.js", "m/b.js"), "index.js": `${LIST} export default list;` });
  const plugins = [
    (compiler) => compiler.hooks.finishMake.tap("test", () => fs.rmSync(project.path("m/b.js"), { force: true })),
  ];
  const { latest } = await watch(project, { plugins });
  fs.utimesSync(project.path("m/a.js"), new Date(), new Date());
  await eventually(() => expect(latest().run().exports.default).toEqual(["./m/a.js"]));
});
