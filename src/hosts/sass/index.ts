/* Globs in the files that Sass loads itself: for its own API here, and for sass-loader and Vite. */

import { resolve } from "node:path";
import { warnInConsole } from "../../model/errors";
import type { NextTool } from "../../model/host";
import { checkOptions, type Options } from "../../model/options";
import type { ExpandContext } from "../../model/source-file";
import { createStandaloneHost } from "../../shared/create-host";
import { createDisk } from "../../shared/disk";
import type { CanonicalizeContext, ImporterResult } from "./api";
import { createDiskImporter } from "./importers";
import { withStandIns } from "./stand-in";

export interface GlobImporterOptions extends Options {
  /** Sass's load paths. Given here, the partials in them are expanded in full, and a pattern may start in them. */
  loadPaths?: string[];
}

/** It answers at once, as `compile()` needs, unless a banner or a resolver plugin is asynchronous. */
export interface GlobImporter {
  canonicalize(url: string, context: CanonicalizeContext): URL | null;
  load(url: URL): ImporterResult | null;
}

/** An importer for Sass's own API that expands globs. Pass it as `importer`, and in `importers`. */
export function globImporter({ loadPaths = [], ...rest }: GlobImporterOptions = {}): GlobImporter {
  const options = checkOptions(rest, warnInConsole);
  const nextTool: NextTool = { loadPaths: loadPaths.map((path) => resolve(path)), asksResolver: "never" };
  const host = createStandaloneHost({ options, nextTool: () => nextTool, warn: warnInConsole });
  const expandContext: ExpandContext = {
    options,
    // One importer may serve many compiles, and nothing tells it when one starts. So each partial gets a fresh view of
    // the disk.
    get host() {
      return { ...host, disk: createDisk() };
    },
  };
  return withStandIns(createDiskImporter(expandContext, nextTool.loadPaths), expandContext) as GlobImporter;
}
