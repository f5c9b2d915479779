/*
 * The record of what builds have written below a base. It is a cache: if it is missing, broken or read-only, a build
 * goes by its config.
 */

import { createHash } from "node:crypto";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { attempt } from "../../model/errors";
import { climb } from "../../model/files/paths";
import { createBoundedStore, memo } from "../../model/memo";
import { getPathSet, type PathSet } from "./paths";

/** For each real path, a hash of the bytes that were written, and the output folder of the build that wrote them. */
type Lines = Record<string, [digest: string, folder: string]>;

export interface OutputRecord {
  folder: string;
  /** What it says now. Another process may have added to it. */
  read(): RecordedFiles;
  /** Adds the files whose bytes on disk are those that `readWritten` gives, and forgets the files that are gone. */
  add(files: string[], folder: string, readWritten: (file: string) => Buffer): void;
}

export interface RecordedFiles {
  paths: PathSet;
  /** The output folders that it has a file of. */
  folders: Set<string>;
  /** The output folder of the build that wrote a file, if the file still has the very same bytes. */
  findWriter(file: string): string | undefined;
}

const digests = createBoundedStore<string, string | undefined>(50_000);
const hash = (bytes: Buffer): string => createHash("sha256").update(bytes).digest("base64");

export function openRecord(context: string): OutputRecord {
  const project = [...climb(context)].find((it) => fs.existsSync(join(it, "package.json"))) ?? context;
  const path = join(project, "node_modules/.cache/glob-import-loader/output.json");
  const versions = new Map<string | undefined, RecordedFiles>();

  function readLines(): Lines {
    const lines = attempt(() => Object.entries(JSON.parse(fs.readFileSync(path, "utf8")) as Lines)) ?? [];
    return Object.fromEntries(lines.filter(([, it]) => Array.isArray(it) && typeof it[1] === "string"));
  }

  return {
    folder: dirname(path),
    read() {
      const stamp = readStamp(path);
      return memo(versions, stamp, () => {
        versions.clear();
        const lines = stamp ? readLines() : {};
        return {
          paths: getPathSet(Object.keys(lines).map((path) => ({ path }))),
          folders: new Set(Object.values(lines).map(([, folder]) => folder)),
          findWriter: (file) => (lines[file] && lines[file][0] === getDigest(file) ? lines[file][1] : undefined),
        };
      });
    },
    add(files, folder, readWritten) {
      if (files.length === 0) return;
      const lines = readLines();
      const before = JSON.stringify(lines);
      for (const file of files) {
        const digest = getDigest(file);
        // A dev server writes to memory, and the file on disk is then somebody else's.
        if (digest && digest !== lines[file]?.[0] && digest === attempt(() => hash(readWritten(file))))
          lines[file] = [digest, folder];
      }
      const after = JSON.stringify(Object.fromEntries(Object.entries(lines).filter(([file]) => fs.existsSync(file))));
      if (after === before) return;
      // With a rename, two processes that write at once leave one whole record.
      attempt(() => {
        fs.mkdirSync(dirname(path), { recursive: true });
        fs.writeFileSync(`${path}.${process.pid}`, after);
        fs.renameSync(`${path}.${process.pid}`, path);
      });
    },
  };
}

function getDigest(file: string): string | undefined {
  return memo(digests, `${file} ${readStamp(file)}`, () => attempt(() => hash(fs.readFileSync(file))));
}

function readStamp(file: string): string | undefined {
  const stats = attempt(() => fs.statSync(file, { throwIfNoEntry: false }));
  return stats && `${stats.ino} ${stats.ctimeMs} ${stats.size}`;
}
