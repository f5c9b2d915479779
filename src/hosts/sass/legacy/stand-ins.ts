import { fileURLToPath, pathToFileURL } from "node:url";
import type { ExpandContext } from "../../../model/source-file";
import type { Task } from "../../../model/task";
import type { LegacyAnswer } from "../api";
import { createStandIn } from "../stand-in";

const STAND_IN = ".glob-import-loader=";

/**
 * A stand-in is a made-up stylesheet that loads a glob's matches: see ../stand-in.ts. These are in the form that the
 * legacy API takes.
 */
export interface LegacyStandIns {
  /** The stand-in for a glob that Sass failed to find. */
  forGlob(url: string, previous: string, fromImport: boolean): Task<LegacyAnswer>;
  /** The file that a stand-in asks for by this URL. */
  matchAt(url: string): string | undefined;
}

export function createLegacyStandIns(expandContext: ExpandContext): LegacyStandIns {
  // sass-embedded cannot resolve a relative URL from a stand-in. So each match gets an absolute URL, which Sass then
  // asks our importer for.
  const matches = new Set<string>();
  const withAbsoluteUrls = (contents: string, file: string): string =>
    contents.replace(/(?<=@(?:import|forward) ["'])\.\.?\/[^"']*/g, (request) => {
      const url = new URL(request, pathToFileURL(file));
      matches.add(fileURLToPath(url));
      return url.href.replaceAll("'", "%27");
    });

  return {
    *forGlob(url, previous, fromImport) {
      const contents = yield* createStandIn(url, previous, fromImport, expandContext);
      if (contents === undefined) return undefined;
      const file = `${previous}${STAND_IN}${Buffer.from(`${fromImport}:${url}`).toString("hex")}.scss`;
      return { file, contents: withAbsoluteUrls(contents, previous) };
    },
    matchAt: (url) => (url.startsWith("file:///") && matches.has(fileURLToPath(url)) ? fileURLToPath(url) : undefined),
  };
}

/** Whether a path that Sass reports is a stand-in, and no file to watch. */
export function isStandIn(path: string): boolean {
  return path.includes(STAND_IN);
}
