import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { COLOURLESS, createProject, ROOT, type Files } from "./project";

const NEWEST = path.join(ROOT, "test/frameworks/node_modules");
const env = { ...COLOURLESS, NODE_ENV: undefined, NEXT_TELEMETRY_DISABLED: "1" } as NodeJS.ProcessEnv;

const servers: ChildProcess[] = [];
afterEach(() => Promise.all(servers.splice(0).map((server) => process.kill(-server.pid!) && once(server, "exit"))));

/**
 * A project with the frameworks and a copy of this package installed. Turbopack follows no link that leaves the
 * project, so they are hard links.
 */
export function frameworkProject(files: Files, packages = NEWEST) {
  const project = createProject({ "package.json": '{ "private": true }', ...files });
  const link = (from: string, to: string) => {
    if (spawnSync("cp", ["-al", from, to]).status !== 0) expect(spawnSync("cp", ["-aT", from, to]).status).toBe(0);
  };
  link(packages, project.path("node_modules"));
  const own = project.path("node_modules/glob-import-loader");
  for (const name of ["dist", "package.json", "jest.js"])
    fs.cpSync(path.join(ROOT, name), path.join(own, name), { recursive: true });
  fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(own, "node_modules"));

  const bin = (name: string) => project.path("node_modules/.bin", name);
  return {
    ...project,
    /** Runs a command that must succeed, and gives all that it printed. */
    exec(name: string, ...args: string[]) {
      const { status, stdout, stderr } = spawnSync(bin(name), args, {
        cwd: project.dir,
        env,
        encoding: "utf8",
        timeout: 300_000,
      });
      expect({ status, output: status === 0 ? "" : stdout + stderr }).toEqual({ status: 0, output: "" });
      return stdout + stderr;
    },
    /** Starts a command that goes on, and gives a function for all that it has printed. */
    start(name: string, ...args: string[]) {
      const server = spawn(bin(name), args, { cwd: project.dir, env, detached: true });
      servers.push(server);
      let output = "";
      for (const stream of [server.stdout, server.stderr]) stream.on("data", (data) => (output += data));
      return () => output;
    },
    /** The text of all files with an extension below a folder. */
    readAll: (folder: string, extension: string) =>
      (fs.readdirSync(project.path(folder), { recursive: true }) as string[])
        .filter((name) => name.endsWith(extension))
        .sort()
        .map((name) => project.read(path.join(folder, name)))
        .join("\n"),
  };
}
