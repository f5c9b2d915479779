import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { COLOURLESS, createProject, type Files } from "./project";

const nodeFolder = createProject().path("node");
const NODE = process.env.WINDOWS_NODE ?? path.join(nodeFolder, "node.exe");
const prefix = createProject().dir;
const env = { ...COLOURLESS, WINEPREFIX: prefix, WINEDEBUG: "-all", WINEDLLOVERRIDES: "mscoree,mshtml=" };
const wine = (command: string, ...args: string[]) => spawnSync(command, args, { env, stdio: "ignore" });

function installNode() {
  const source = ["--platform", "win-64", "--override-channels", "--channel", "conda-forge"];
  const args = ["create", "--yes", "--quiet", "--no-deps", "--prefix", nodeFolder, ...source, "nodejs=20"];
  const { status, stderr } = spawnSync("micromamba", args, { encoding: "utf8" });
  if (status === 0) return;
  throw new Error(`The Windows tests need micromamba on the PATH, or a node.exe in WINDOWS_NODE.\n${stderr ?? ""}`);
}

beforeAll(() => {
  if (!process.env.WINDOWS_NODE) installNode();
  if (wine("wine", "winecfg", "-v", "win10").status !== 0) throw new Error("The Windows tests need wine on the PATH.");
}, 600_000);
afterAll(() => void wine("wineserver", "--kill"));

/** Gives `folder`, a path of this machine, the drive `letter` too. */
export const mapDrive = (letter: string, folder: string) => fs.symlinkSync(folder, `${prefix}/dosdevices/${letter}:`);
export const DRIVE_C = path.join(prefix, "drive_c");

/**
 * Runs the `run.js` of `files` on Windows' Node, for four minutes at most, and gives the lines that it printed, as JSON.
 * The files are on drive C:, and the packages on Z:.
 */
export async function runOnWindows(files: Files, ...args: string[]) {
  const project = createProject({ ...files, stdin: "" });
  const cwd = fs.mkdtempSync(path.join(DRIVE_C, "My Project (x) "));
  fs.cpSync(project.backdate().dir, cwd, { recursive: true, preserveTimestamps: true });
  // Under Wine, Node can use no pipe or terminal for these.
  const stdio = ["stdin", "stdout", "stderr"].map((name) => fs.openSync(project.path(name), "a+"));
  const [, signal] = await once(
    spawn("wine", [NODE, "run.js", ...args], { cwd, env, stdio, timeout: 240_000 }),
    "exit",
  );
  stdio.forEach((it) => fs.closeSync(it));
  expect([signal, project.read("stderr")]).toEqual([null, ""]);
  return project
    .read("stdout")
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
}
