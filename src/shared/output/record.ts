/* What builds have written below a base. It is a cache: if it is missing, broken or read-only, a build goes by its config. */

import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { attempt } from "../../model/errors";
import { climb } from "../../model/files/paths";
import { createBoundedStore, memo } from "../../model/memo";
import { stat, writeWhole } from "../disk";
import type { OutputConfig } from "./build";
import { getPathSet, type PathSet } from "./paths";

/** The output folder of the build that wrote a file, and its latest versions: `git checkout` may bring back an older one. */
type Line = [folder: string, ...digests: string[]];

export interface OutputRecord {
  /** By real path. */
  lines: Map<string, Line>;
  paths: PathSet;
  /** The output folders that it has a file of. */
  folders: Set<string>;
  /** The output folder of the build that wrote a file, if the file has the very bytes that it wrote. */
  findWriter(file: string): string | undefined;
}

const MAX_VERSIONS = 100;
const records = createBoundedStore<string, OutputRecord>(4);
const digests = createBoundedStore<string, string | undefined>(50_000);
const hash = (bytes: Buffer): string => createHash("sha256").update(bytes).digest("base64").slice(0, 16);

export function locateRecord(context: string): string {
  const project = [...climb(context)].find((it) => existsSync(join(it, "package.json"))) ?? context;
  return join(project, "node_modules/.cache/glob-import-loader/output.json");
}

/** What it says now. Another process may have added to it. */
export function readRecord(path: string): OutputRecord {
  return memo(records, getVersion(path), () => {
    const given = attempt(() => Object.entries<Line>(JSON.parse(readFileSync(path, "utf8")))) ?? [];
    const lines = new Map(given.filter(([, it]) => Array.isArray(it) && typeof it[0] === "string"));
    return {
      lines,
      paths: getPathSet(Array.from(lines.keys(), (path) => ({ path }))),
      folders: new Set(Array.from(lines.values(), ([folder]) => folder)),
      findWriter: (it) => (lines.get(it)?.includes(getDigest(it)!) ? lines.get(it)![0] : undefined),
    };
  });
}

/** Adds the files whose bytes on disk are those that `readWritten` gives, and forgets the files that are gone. */
export function addToRecord(config: OutputConfig, files: string[], readWritten: (file: string) => Buffer): void {
  const path = locateRecord(config.context);
  const { lines, findWriter } = readRecord(path);
  // A dev server writes to memory, and the file on disk is then somebody else's.
  const added = files.filter((it) => !findWriter(it) && attempt(() => hash(readWritten(it)) === getDigest(it)));
  const kept = [...lines].filter(([file]) => existsSync(file));
  const toLine = (it: string): Line => [config.folder, getDigest(it)!, ...(lines.get(it) ?? []).slice(1, MAX_VERSIONS)];
  const print = (): string => JSON.stringify(Object.fromEntries([...kept, ...added.map((it) => [it, toLine(it)])]));
  if (added.length > 0 || kept.length < lines.size) attempt(() => writeWhole(path, print()));
}

function getDigest(file: string): string | undefined {
  return memo(digests, getVersion(file), () => attempt(() => hash(readFileSync(file))));
}

function getVersion(file: string): string {
  const stats = stat(file);
  return `${file} ${stats?.ino} ${stats?.ctimeMs} ${stats?.size}`;
}
