/* The error for a glob in a file that we never got. */

import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import type { BuildOptions, PartialMessage, PluginBuild } from "esbuild";
import { attempt } from "../../model/errors";
import { isScript, withoutBom } from "../../model/language";
import { mayHoldGlob, scanScript } from "../../pipeline/scan";
import { isGlob } from "../../pipeline/syntax";
import { getWorkingFolder } from "./host";
import { findLanguage } from "./loading";

/** A request with no `*` may as well be a missing file, and is left to esbuild. */
export function reportUnreachedGlobs(
  build: PluginBuild,
  include: RegExp | undefined,
  hasHad: (file: string) => boolean,
): void {
  const settings = build.initialOptions;
  build.onResolve({ filter: /\*/ }, ({ path, kind, importer }) => {
    if (kind === "url-token" || kind === "entry-point" || !isGlob(path)) return undefined;
    return { errors: [describe(path, importer, include)] };
  });

  // With no bundling, esbuild resolves the entry points and nothing else.
  const entryPoints = new Set<string>();
  if (!settings.bundle) {
    build.onResolve({ filter: /./ }, ({ path, resolveDir }) => {
      entryPoints.add(resolve(resolveDir, path));
      return undefined;
    });
  }

  build.onEnd(({ warnings }) => {
    // It takes a request with a variable for a glob of its own, in which a `*` matches nothing.
    const warned = warnings.flatMap(({ id, location }) => (id === "empty-glob" && location ? location.file : []));
    const suspects = new Set([...entryPoints, ...warned.map((file) => resolve(getWorkingFolder(settings), file))]);
    const missed = [...suspects].filter((file) => !hasHad(file));
    const errors = missed.flatMap((file) =>
      listPatterns(file, settings).map((pattern) => {
        const { text } = describe(pattern, file, include);
        return { text: `${file}: ${text}` };
      }),
    );
    return { errors };
  });
}

function listPatterns(file: string, settings: BuildOptions): string[] {
  const language = findLanguage(file, settings);
  if (!language || !isScript(language)) return [];
  const source = attempt(() => withoutBom(readFileSync(file, "utf8"))) ?? "";
  const scan = mayHoldGlob(source, language) ? attempt(() => scanScript(source, language, false)) : undefined;
  return scan?.sites.map(({ specifier }) => specifier).filter((specifier) => specifier.includes("*")) ?? [];
}

function describe(pattern: string, file: string, include: RegExp | undefined): PartialMessage {
  const isLeftOut = include !== undefined && file.search(include) < 0;
  const advice = isLeftOut
    ? `Add it to the option "include", which is ${include}.`
    : "If another plugin loads that, move it from the list of plugins to globImports({ wrap: [plugin] }). For CSS under " +
      "tsup, use glob-import-loader/postcss. Else move the glob to a file on the disk, with the usual extension of a script or of CSS.";
  return { text: `"${pattern}": this glob was not expanded, as glob-import-loader did not get its file. ${advice}` };
}
