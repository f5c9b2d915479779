/* The files of a bundle of Rollup or Rolldown, as the rule for output takes them. */

import { dirname, resolve } from "node:path";
import { attempt } from "../../model/errors";
import { escapeRegExp, findRealPlace } from "../../model/files/paths";
import { createDisk } from "../../shared/disk";
import { createLocator, hasContent, type WrittenFile } from "../../shared/output";
import type { Bundle, OutputOptions } from "./api";

const DEFAULT_HASH_LENGTH = 8;

export function getOutputFolder({ dir, file }: OutputOptions): string {
  return findRealPlace(resolve(dir ?? dirname(file ?? ".")), createDisk());
}

/** `root` is what the paths of the assets' sources count from. */
export function listBundle(options: OutputOptions, bundle: Bundle, root: string): WrittenFile[] {
  const disk = createDisk();
  const locate = createLocator(getOutputFolder(options));
  return Object.values(bundle).map((item) => {
    const path = locate(item.fileName);
    if (item.type === "chunk") return { path, hashes: findHashes(item.fileName, item.preliminaryFileName) };
    const { assetFileNames: given } = options;
    const template = typeof given === "function" ? attempt(() => given(item as never)) : given;
    const isOwnSource = item.originalFileNames?.some((name) => findRealPlace(resolve(root, name), disk) === path);
    return {
      path,
      hashes: findHashes(item.fileName, template),
      isInPlace: isOwnSource && hasContent(path, item.source),
    };
  });
}

/** What stands in a name where its template has `[hash]`, or Rollup's own placeholder, as in `main-!~{001}~.js`. */
function findHashes(fileName: string, template = ""): string[] {
  const parts = template.replace(/^\.\//, "").split(/(\[\w+(?::\d+)?\]|!~\{[\w$]+\}~)/);
  const shape = parts.map((part, index) => (index % 2 === 0 ? escapeRegExp(part) : toExpression(part)));
  return new RegExp(`^${shape.join("")}$`).exec(fileName)?.slice(1) ?? [];
}

function toExpression(placeholder: string): string {
  if (placeholder.startsWith("!~")) return `(.{${placeholder.length}})`;
  if (placeholder.startsWith("[hash")) return `([\\w-]{${/\d+/.exec(placeholder)?.[0] ?? DEFAULT_HASH_LENGTH}})`;
  return placeholder === "[extname]" ? "\\.\\w+" : ".*";
}
