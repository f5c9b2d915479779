/* Globs in the files that Sass loads itself: for its own API here, and for sass-loader and Vite. */

import { resolve } from "node:path";
import { checkOptions, type Options } from "../../model/options";
import type { ResolveSettings } from "../resolve/settings";
import { createStandaloneHost, defaultResolveSettings } from "../standalone/host";
import type { CanonicalizeContext, Loaded } from "./api";
import { diskImporter, type Expander } from "./importers";
import { withStandIns } from "./stand-in-importers";

export interface GlobImporterOptions extends Options {
  /** Sass's load paths. Given here, the partials in them are expanded in full, and a pattern may start in them. */
  loadPaths?: string[];
}

/** It answers at once, as `compile()` needs, unless a banner or a resolver plugin is asynchronous. */
export interface GlobImporter {
  canonicalize(url: string, context: CanonicalizeContext): URL | null;
  load(url: URL): Loaded | null;
}

/** An importer for Sass's own API that expands globs. Pass it as `importer`, and in `importers`. */
export function globImporter({ loadPaths = [], ...rest }: GlobImporterOptions = {}): GlobImporter {
  const options = checkOptions(rest);
  const host = createStandaloneHost({
    configuration: [defaultResolveSettings(), options.resolve as ResolveSettings],
    loadPaths: loadPaths.map((path) => resolve(path)),
    depend: () => undefined,
    warn: (message) => console.warn(`Warning: ${message}`),
  });
  const expander: Expander = {
    options,
    // One importer may serve many compiles, and nothing tells it when one starts, so it remembers no folder.
    get host() {
      return { ...host, compilation: {} };
    },
  };

  const [own, ...onLoadPaths] = [undefined, ...host.loadPaths()].map((path) => diskImporter(expander, path));
  const canonicalize = (url: string, context: CanonicalizeContext): URL | null =>
    [own, ...onLoadPaths].reduce<URL | null>(
      (found, it) => found ?? (it.canonicalize(url, context) as URL | null),
      null,
    );
  return withStandIns({ canonicalize, load: own.load }, expander) as GlobImporter;
}
