import { setTimeout as sleep } from "node:timers/promises";
import webpack from "webpack";
import { configure, resultOf, type Result, type Setup } from "./build";
import type { Project } from "./project";

const running: (() => Promise<unknown>)[] = [];
afterEach(() => Promise.all(running.splice(0).map((stop) => stop())));

/** Retries an assertion until it holds, for what a watcher does in its own time. */
export async function eventually(assertion: () => unknown, timeout = 20_000): Promise<void> {
  for (const deadline = Date.now() + timeout; ; await sleep(25)) {
    try {
      return void (await assertion());
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** Starts watching, and resolves once the first build is done and the watcher is idle. */
export async function watch(project: Project, setup?: Setup, watchOptions = {}) {
  const [watched] = await watchAll(project.backdate(), [setup], watchOptions);
  return watched;
}

/** The same for each configuration of a multi-compiler. It leaves the times of the files as they are. */
export async function watchAll(project: Project, setups: (Setup | undefined)[], watchOptions = {}) {
  const configs = setups.map((setup) => configure(project, { cache: true, ...setup }));
  const compiler = configs.length > 1 ? webpack(configs) : webpack(configs[0]);
  const compilers = "compilers" in compiler ? compiler.compilers : [compiler];
  const watching = compiler.watch({ aggregateTimeout: 10, ...watchOptions }, (error) => {
    if (error) throw error;
  })!;
  let stopped: Promise<unknown> | undefined;
  const stop = () => (stopped ??= new Promise((done) => watching.close(() => compiler.close(done))));
  running.push(stop);

  const all = compilers.map((it) => {
    const builds: Result[] = [];
    it.hooks.done.tap("test", (stats) => void builds.push(resultOf(stats)));
    return { builds, latest: () => builds.at(-1)!, stop, compiler: it };
  });
  await eventually(() => all.forEach(({ builds }) => expect(builds).not.toHaveLength(0)));
  await sleep(300);
  return all;
}

/** Resolves once no build has come for a while, and fails if they never end. */
export async function settled(...watched: { builds: unknown[]; isBuilding?: boolean }[]): Promise<void> {
  await eventually(async () => {
    const before = watched.map(({ builds }) => builds.length);
    await sleep(1000);
    expect(watched.map(({ builds }) => builds.length)).toEqual(before);
    expect(watched.some(({ isBuilding }) => isBuilding)).toBe(false);
  });
}
