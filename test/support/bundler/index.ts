import { fork, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { COLOURLESS, TOOLS, type Project } from "../project";
import { eventually } from "../watch";

export { contentOf, projectOf, scripts, type Config } from "./project";

// Builds in a process of its own, as a user does. The project's webpack.config.js is a function of `{ bundler, … }`.

export interface Report {
  errors: string[];
  warnings: string[];
  /** The files of the first config's modules, from the project. */
  modules?: string[];
  /** Those that were built anew. */
  built: string[];
}

const children: ChildProcess[] = [];
const stop = async (child: ChildProcess) =>
  child.exitCode === null && !child.signalCode && child.kill() && (await once(child, "exit"));
afterEach(() => Promise.all(children.splice(0).map(stop)));

function start(project: Project, bundler: string, settings: object) {
  // Webpack before 5.61 hashes with MD4.
  const execArgv = ["--openssl-legacy-provider", "--no-deprecation"];
  const args = [bundler, JSON.stringify(settings)];
  const env = { ...COLOURLESS, NODE_ENV: undefined } as NodeJS.ProcessEnv;
  const child = fork(path.join(__dirname, "run.js"), args, { cwd: project.dir, env, execArgv, silent: true });
  children.push(child);
  const builds: Report[] = [];
  let printed = "";
  child.on("message", (report) => builds.push(report as Report));
  for (const stream of [child.stdout, child.stderr]) stream!.on("data", (data) => (printed += data));
  return { child, builds, printed: () => printed };
}

export async function buildInProcess(project: Project, bundler = "webpack", settings = {}) {
  const { child, builds, printed } = start(project, bundler, settings);
  await once(child, "close");
  expect(builds.length === 1 ? "" : `No build: ${printed()}`).toBe("");
  return { ...builds[0], printed: printed() };
}

export async function watchInProcess(project: Project, bundler = "webpack", settings = {}) {
  const { child, builds, printed } = start(project, bundler, { ...settings, watch: true });
  await Promise.race([once(child, "message"), once(child, "close")]);
  await eventually(() => expect(builds.length > 0 ? "" : `No build: ${printed()}`).toBe(""));
  return {
    builds,
    latest: () => builds.at(-1)!,
    printed,
    send: (method: string) => child.send(method),
    stop: () => stop(child),
  };
}

/** Runs `webpack --watch` itself. The config must hold `REPORTER` among its plugins. */
export async function watchByCommand(project: Project) {
  const env = { ...COLOURLESS, NODE_ENV: undefined } as NodeJS.ProcessEnv;
  const command = path.join(TOOLS, "webpack/bin/webpack.js");
  const child = fork(command, ["--watch"], { cwd: project.dir, env, silent: true });
  children.push(child);
  const builds: (Pick<Report, "errors" | "warnings"> & { entries: string[] })[] = [];
  child.on("message", (report) => builds.push(report as never));
  child.stdout!.resume();
  await eventually(() => expect(builds).not.toEqual([]));
  return { builds, latest: () => builds.at(-1)!, isAlive: () => child.exitCode === null };
}

export const REPORTER = (compiler) =>
  compiler.hooks.done.tap("test", ({ compilation }) => {
    process.channel!.unref();
    process.send!({
      errors: compilation.errors.map(String),
      warnings: compilation.warnings.map(String),
      entries: [...compilation.entrypoints.keys()].sort(),
    });
  });
