import { basename, dirname, extname } from "node:path";
import { withoutExtension } from "../../model/files/paths";
import type { Match } from "../../model/glob";
import { wait, type Task } from "../../model/task";
import type { Offer } from "./base/package-subpaths";
import { globOptionsOf, resolverOf, type Query } from "./glob-request";
import { glob } from "./pattern";
import { treeOfPaths } from "./tree/paths";

/** What `patterns` match among the subpaths that a package offers below `base`. */
export function* searchOffer(offer: Offer, base: string, patterns: string[], query: Query): Task<Match[]> {
  const matches: Match[] = [];
  for (const { subpath } of glob(treeOfPaths(offer.subpaths), patterns, globOptionsOf(query))) {
    const request = base + subpath.replace(/(?!^)[?#]/g, "\0$&");
    const file = yield* wait(resolverOf(query).file(dirname(query.importer), request));
    if (!file) continue;
    // The dot in a subpath such as `v1.2` starts no extension.
    const stem = subpath.endsWith(extname(file)) ? withoutExtension(subpath) : subpath;
    const realPath = query.host.disk.realPath(file) ?? file;
    matches.push({ name: basename(file), isFolder: false, file, realPath, subpath, matched: subpath, stem });
  }
  return matches;
}
