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

/** Gives the edits that a watcher did not build. By hand, the imports change with the branch. */
async function walk(bundler: string, byHand: boolean, steps: number[], patience: number) {
  const project = projectOf({}, `{ entry: "./c/index.js", ${byHand ? "module: {}" : ""} }`);
  const commit = createRepository(project, "c");
  const names = Object.keys(BRANCHES) as Branch[];
  for (const name of names)
    commit(name, () => {
      project.write({ "c/index.js": "" }).remove("c");
      const imports = byHand ? BRANCHES[name].map((it) => `import "../${it}";`).join("") : 'import "./**/*.js";';
      project.write({ ...Object.fromEntries(BRANCHES[name].map((it) => [it, ""])), "c/index.js": imports });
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
      await eventually(() => expect(project.read("dist/main.js")).toContain(text), patience).catch(() =>
        lost.push(text),
      );
    }
  }
  await watched.stop();
  return lost;
}

const WALKS = fc.sample(fc.array(fc.constantFrom(1, 2), { minLength: 6, maxLength: 6 }), runs(1)).map((it) => [it]);

test.each(WALKS)("webpack builds each edit after each checkout: %j", async (steps) => {
  // This webpack has the very copy of Watchpack that the package has, as in a user's project.
  expect(await walk(path.join(ROOT, "node_modules/webpack"), false, steps, 8000)).toEqual([]);
});

test.each(WALKS)("Rspack loses no edit that it would build by hand: %j", async (steps) => {
  const [byHand, globbed] = await Promise.all([true, false].map((it) => walk("@rspack/core", it, steps, 4000)));
  expect(globbed.length).toBeLessThanOrEqual(byHand.length);
});
