import path from "node:path";
import { bundlerWatcher, viteWatcher, walk, WALKS } from "../support/checkouts";
import { ROOT } from "../support/project";

// This webpack lies beside the package's own dependencies, as in a user's project.
describe.each([
  ["webpack", bundlerWatcher(path.join(ROOT, "node_modules/webpack"))],
  ["Rspack", bundlerWatcher("@rspack/core")],
  ["Vite", viteWatcher("newest")],
])("%s", (_, watcher) => {
  test.each(WALKS)("builds each edit after each checkout: %j", async (steps) => {
    expect(await walk(watcher, steps)).toEqual([]);
  });
});
