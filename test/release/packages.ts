import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { COLOURLESS, ROOT } from "../support/project";

/** The commit of the last release. Change it with each release, and empty the list in meant.ts. */
const RELEASED = "3ed71029572d2fda4b7d95b4eb51739cbe97170c";

/** The commits to compare. With no `CANDIDATE`, that is this checkout as it was last built. */
export const COMMITS = { release: process.env.RELEASE ?? RELEASED, candidate: process.env.CANDIDATE };

export async function exec(cwd: string, command: string, ...args: string[]): Promise<string> {
  return (await promisify(execFile)(command, args, { cwd, env: COLOURLESS, maxBuffer: Infinity })).stdout;
}

/** Packs a commit, and installs the tarball in `folder` as a user would. */
export async function install(commit: string | undefined, folder: string): Promise<void> {
  const source = commit ? await checkOut(commit, `${folder}-source`) : ROOT;
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, "package.json"), "{}");
  await exec(source, "npm", "pack", `--ignore-scripts=${!commit}`, "--pack-destination", folder);
  const tarball = fs.readdirSync(folder).find((name) => name.endsWith(".tgz"))!;
  await exec(folder, "npm", "install", "--prefer-offline", "--no-audit", `./${tarball}`);
}

async function checkOut(commit: string, folder: string): Promise<string> {
  fs.mkdirSync(folder);
  await exec(ROOT, "git", "archive", "--output", `${folder}.tar`, commit).catch(() => {
    throw new Error(`This clone lacks the commit ${commit}. If it is shallow, run git fetch --unshallow.`);
  });
  await exec(folder, "tar", "-xf", `${folder}.tar`);
  const [own, theirs] = [ROOT, folder].map((it) => fs.readFileSync(path.join(it, "package-lock.json"), "utf8"));
  if (own === theirs) fs.symlinkSync(path.join(ROOT, "node_modules"), path.join(folder, "node_modules"));
  else await exec(folder, "npm", "ci", "--include=dev", "--ignore-scripts", "--prefer-offline", "--no-audit");
  return folder;
}
