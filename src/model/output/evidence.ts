/* What shows that a build made a file: the build's own assets, and the marks that a bundler leaves in its code. */

import { basename, dirname, join, sep } from "node:path";
import { escapeRegExp, toComparable } from "../files/paths";
import type { Disk } from "../host";
import { memo } from "../memo";
import type { WrittenFiles } from "./index";
import { COMPANION_FILE, NAMED_CHUNK_ID } from "./templates";

/** A file that a build wrote, with the hashes in its name. */
export interface WrittenFile {
  path: string;
  hashes: string[];
}

export interface Evidence {
  /** The build wrote the file, or one of the same name but for the hash. */
  wasWritten(path: string): boolean;
  /** The file is a chunk from a build with other names, such as that of another mode. */
  isOtherChunk(path: string, disk: Disk): boolean;
}

const CHUNK_FILE = /\.(?:[cm]?js|css)$/;
const CHUNK_ID = new RegExp(`^(?:\\d+|${NAMED_CHUNK_ID})$`);
const COMPANION_ENDING = new RegExp(`(?!$)${COMPANION_FILE}$`);
const HASH_IN_NAME = /[.-][\da-f]{8,}(?=\.)/;
const BUNDLER_MARK =
  /\/\*{6}\/|^\/\*!\*{3,}!\*\\|\b(?:self|globalThis|window|this)(?:\["|\.)(?:web|rs)packChunk|\bvar __(?:web|rs)pack_(?:modules|exports)|\bexports\.ids? ?=[^]{0,200}\bexports\.modules ?=/m;

const prepared = new WeakMap<WrittenFiles, Evidence>();

export function hasBundlerMark(file: string, disk: Disk): boolean {
  return CHUNK_FILE.test(file) && BUNDLER_MARK.test(disk.read(file) ?? "");
}

export function hasHashInName(path: string): boolean {
  return HASH_IN_NAME.test(basename(path));
}

/** `js/main` for `js/main.js`, `js/main.min.css` and `js/main-1a2b3c4d.js`. */
function getChunkStem(path: string): string {
  return join(dirname(path), basename(path).replace(HASH_IN_NAME, "").replace(/\..*/, ""));
}

/** `known` with more files. It is the same object if they add nothing, as another hash does not. */
export function addWrittenFiles(known: WrittenFiles | undefined, files: WrittenFile[]): WrittenFiles {
  const [plain, hashed, stems] = [known?.plain, known?.hashed, known?.stems].map((it) => new Set(it));
  const count = (): number => plain.size + hashed.size + stems.size;
  const before = count();
  for (const { path, hashes } of files) {
    const anyHash = (pattern: string, hash: string): string =>
      pattern.replaceAll(escapeRegExp(hash), `${/^[\da-f]+$/.test(hash) ? "[\\da-f]" : "[\\w-]"}{${hash.length}}`);
    if (hashes.length > 0) hashed.add(hashes.reduce(anyHash, escapeRegExp(path)));
    else plain.add(toComparable(path));
    if (CHUNK_FILE.test(path)) stems.add(toComparable(getChunkStem(path)));
  }
  return known && count() === before ? known : { plain: [...plain], hashed: [...hashed], stems: [...stems] };
}

export function getEvidence(written: WrittenFiles): Evidence {
  return memo(prepared, written, () => {
    const [plain, stems] = [new Set(written.plain), new Set(written.stems)];
    const hashed = new RegExp(`^(?:${written.hashed.join("|") || "(?!)"})$`, sep === "/" ? "" : "i");
    const isKnown = (path: string): boolean => plain.has(toComparable(path)) || hashed.test(path);
    return {
      wasWritten: (path) => isKnown(path) || isKnown(path.replace(COMPANION_ENDING, "")),
      isOtherChunk(path, disk) {
        if (!CHUNK_FILE.test(path)) return false;
        const stem = getChunkStem(path);
        if (stems.has(toComparable(stem))) return hasHashInName(path) || hasBundlerMark(path, disk);
        return CHUNK_ID.test(basename(stem)) && hasBundlerMark(path, disk);
      },
    };
  });
}
