/* Which files a config's templates could make, as in `js/[name].[contenthash:8].js`. */

import { basename, dirname, sep } from "node:path";
import { escapeRegExp } from "../../model/files/paths";
import { getFileKind } from "../../model/language";
import { memoize } from "../../model/memo";
import type { OutputConfig } from "./build";
import { createLocator, getPathSet, type PathSet } from "./paths";

/** The expressions are for paths from the output folder. */
export interface Templates {
  /** The start of a path in the output folder. */
  folder: RegExp;
  /** With `output.path: "dist/web"`, this is all of `dist`: another run may have written `dist/server`. */
  reach: string;
  /** The files of the entries' chunks. */
  expected: PathSet;
  /** Any chunk. With `[name].js`, a comment in the code can call one anything. */
  anyChunk: RegExp;
  /** A chunk that is called by its id, or has a hash. */
  unnamedChunk: RegExp;
  /** An asset with a hash in its name. The groups are its source's path and name, if the template has them. */
  hashedAsset: RegExp;
  /** An asset in a folder such as `dist`, which is an output folder of its own. */
  assetApart: RegExp;
}

const PLACEHOLDER_OR_CHARACTER = /\[\w+(?::\w+){0,2}\]|./gs;
const HASH = /\[(?:content|chunk|full|module)?hash(?::[a-z]\w*)?(?::(\d+))?\]/;
export const holdsHash = (template: string): boolean => HASH.test(template);
/** `src_lazy_js` in development, and a number in production. */
const CHUNK_ID = String.raw`\d+|[^/]*_(?:[cm]?[jt]sx?|vue|svelte|s?css|less|json)(?:[-_][^/]*)?`;
export const PATH_FLAGS = sep === "/" ? "" : "i";
export const USUAL_OUTPUT_FOLDER = /^(?:dist|build|out)$/;

/** The templates among a config's settings, as paths from the output folder. A function may give any name. */
export function toTemplates(settings: unknown[]): string[] {
  const templates = settings.flatMap((it) => (typeof it === "function" ? "[any]" : typeof it === "string" ? it : []));
  return [...new Set(templates)].map((it) => it.replace(/\?.*|\[(?:query|fragment)\]/g, "").replace(/^\.?\//, ""));
}

export const getTemplates = memoize(readTemplates, new WeakMap());

function readTemplates(config: OutputConfig): Templates {
  const { chunkTemplates: chunks, assetTemplates: assets } = config;
  const toPattern = (template: string, name = ".*"): string =>
    template.replace(PLACEHOLDER_OR_CHARACTER, (part) => {
      const length = HASH.exec(part)?.[1] ?? config.hashLength;
      if (holdsHash(part)) return `${config.isHashHex ? "[\\da-f]" : "[\\w-]"}{${length}}`;
      return part.length === 1 ? escapeRegExp(part) : part === "[ext]" ? "\\.?\\w+" : `(?:${name})`;
    });
  const anyOf = (patterns: string[]): RegExp => new RegExp(`^(?:${patterns.join("|") || "(?!)"})$`, PATH_FLAGS);
  const folder = config.folder.replace(PLACEHOLDER_OR_CHARACTER, (part) =>
    holdsHash(part) ? `[\\da-f]{${HASH.exec(part)![1] ?? "16,"}}` : escapeRegExp(part),
  );
  return {
    folder: new RegExp(`^${folder.replace(/\\?[\\/]$/, "")}\\${sep}`, PATH_FLAGS),
    reach: USUAL_OUTPUT_FOLDER.test(basename(dirname(config.folder))) ? dirname(config.folder) : config.folder,
    expected: findExpected(config, chunks),
    anyChunk: anyOf(chunks.map((it) => toPattern(it))),
    unnamedChunk: anyOf(chunks.map((it) => toPattern(it, holdsHash(it) ? ".*" : CHUNK_ID))),
    hashedAsset: anyOf(assets.filter(holdsHash).map((it) => toPattern(it, "(.*)"))),
    assetApart: anyOf(assets.filter((it) => /^(?:dist|build|out)\/.*\[ext\]/.test(it)).map((it) => toPattern(it))),
  };
}

function findExpected({ entries, folder, hashLength, isHashHex }: OutputConfig, templates: string[]): PathSet {
  const locate = createLocator(folder);
  const assets = templates.flatMap((template) => {
    const hash = holdsHash(template) ? (isHashHex ? "0" : "_").repeat(+(HASH.exec(template)![1] ?? hashLength)) : "";
    const parts = template.replace(HASH, hash).split(/\[(?:name|id)\]/);
    return Object.entries(entries).flatMap(([name, files]) => {
      const path = locate(parts.join(name));
      return isOnlySource(path, files) ? [] : { path, hash };
    });
  });
  return getPathSet(assets);
}

/** Whether a file is the only script, or the only stylesheet, of an entry. It is then no old output of that entry. */
export function isOnlySource(file: string, files: string[]): boolean {
  return files.includes(file) && files.every((it) => it === file || getFileKind(it) !== getFileKind(file));
}
