import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { projectOf, watchInProcess } from "../support/bundler";
import { createRepository } from "../support/changes";
import { ROOT } from "../support/project";
import { runs } from "../support/seed";
import { eventually, settled } from "../support/watch";

// A random walk over branches. Each checkout comes from another process, and removes and makes again some folders.

const BRANCHES = {
  one: ["c/a.js", "c/x/one.js", "c/y/z/one.js"],
  two: ["c/a.js", "c/x/two.js", "c/y/z/two.js"],
  three: ["c/a.js", "c/x/three.js", "c/w/three.js"],
};
type Branch = keyof typeof BRANCHES;

/** Gives the edits that a watcher did not build. */
async function walk(bundler: string, steps: number[]) {
  const project = projectOf({}, '{ entry: "./c/index.js" }');
  const commit = createRepository(project, "c");
  const names = Object.keys(BRANCHES) as Branch[];
  for (const name of names)
    commit(name, () => {
      project.write({ "c/index.js": "" }).remove("c");
      project.write({
        ...Object.fromEntries(BRANCHES[name].map((it) => [it, ""])),
        "c/index.js": 'import "./**/*.js";',
      });
    });
  const watched = await watchInProcess(project.backdate(), bundler);
  await settled(watched);

  const lost: string[] = [];
  let at = names.length - 1;
  for (const [count, step] of steps.entries()) {
    const branch = names[(at = (at + step) % names.length)];
    project.git("checkout", "--force", branch);
    await eventually(() => expect(watched.latest().modules).toEqual([...BRANCHES[branch], "c/index.js"].sort()));
    await sleep(300);
    for (const file of BRANCHES[branch]) {
      const text = `edit ${count} of ${file}`;
      project.write({ [file]: `console.log("${text}");` });
      await eventually(() => expect(project.read("dist/main.js")).toContain(text), 8000).catch(() => lost.push(text));
    }
  }
  await watched.stop();
  return lost;
}

const WALKS = fc.sample(fc.array(fc.constantFrom(1, 2), { minLength: 6, maxLength: 6 }), runs(1)).map((it) => [it]);

// This webpack lies beside the package's own dependencies, as in a user's project.
describe.each([
  ["webpack", path.join(ROOT, "node_modules/webpack")],
  ["Rspack", "@rspack/core"],
])("%s", (_, bundler) => {
  test.each(WALKS)("builds each edit after each checkout: %j", async (steps) => {
    expect(await walk(bundler, steps)).toEqual([]);
  });
});
