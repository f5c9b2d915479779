/* tsup's `clean` runs before any hook, and no plugin can see that option. So a match that it deletes can only be reported. */

import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { BuildOptions, PartialMessage } from "esbuild";
import { findRealPlace, isWithin } from "../../model/files/paths";
import { fastGlob } from "../../model/libraries";
import { memoize } from "../../model/memo";
import type { OutputCheck } from "../../model/output";
import { createDisk } from "../../shared/disk";
import { findRefusals } from "../../shared/output";

const TSUP_MODULE = /[\\/]tsup[\\/]dist[\\/]/;

/** Call it while the config is read. It returns a function that gives a build's errors for the matches deleted since. */
export function noteFilesUnderTsup(): (build: BuildOptions, checks: OutputCheck[]) => PartialMessage[] {
  const isTsup = Object.keys(require.cache).some((file) => TSUP_MODULE.test(file));
  if (!isTsup) return () => [];
  const settings = { ignore: ["**/node_modules/**"], followSymbolicLinks: false, suppressErrors: true };
  const names = fastGlob().sync("**", settings);
  const files = names.map((name) => resolve(name));
  const listDeleted = memoize((folder: string) => files.filter((file) => isWithin(folder, file) && !existsSync(file)));

  return ({ outdir }, checks) => {
    if (!outdir) return [];
    const folder = findRealPlace(resolve(outdir), createDisk());
    // The rule for output knows which paths a glob would match if they were there.
    const writes = { folders: [folder], files: listDeleted(folder).map((path) => ({ path, hashes: [] })) };
    return findRefusals({ checks, writes }).map((refusal) => ({
      text:
        `${refusal.checks[0].location}tsup's clean has deleted ${[...new Set(refusal.files)].join(", ")}, which this glob matches. ` +
        "If that is a source, restore it, and move it or the outDir. If it is output, leave it out with the option ignore.",
    }));
  };
}
