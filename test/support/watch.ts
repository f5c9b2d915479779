import { setTimeout as sleep } from "node:timers/promises";
import webpack from "webpack";
import { configure, resultOf, type Result, type Setup } from "./build";
import type { Project } from "./project";

const running: webpack.Compiler[] = [];
afterEach(() =>
  Promise.all(
    running.splice(0).map((compiler) => new Promise((done) => compiler.watching!.close(() => compiler.close(done)))),
  ),
);

/** Retries an assertion until it holds, for what a watcher does in its own time. */
export async function eventually(assertion: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 20_000; ; await sleep(25)) {
    try {
      return void (await assertion());
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Starts watching, and resolves once the first build is done and the watcher is idle. */
export async function watch(project: Project, setup?: Setup, watchOptions = {}) {
  const builds: Result[] = [];
  const compiler = webpack(configure(project.backdate(), { cache: true, ...setup }));
  running.push(compiler);
  compiler.watch({ aggregateTimeout: 10, ...watchOptions }, (error, stats) => {
    if (error) throw error;
    builds.push(resultOf(stats!));
  });
  await eventually(() => expect(builds).not.toHaveLength(0));
  await sleep(300);
  return { builds, latest: () => builds.at(-1)! };
}
