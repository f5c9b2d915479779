/* A glob as the rule for output takes it. */

import type { Glob } from "../model/glob";
import type { RequestKind } from "../model/host";
import { formatMessage } from "../model/location";
import { toCheckedMatch, type OutputCheck } from "../model/output";
import type { GlobSite, StyleSite } from "../model/sites";
import type { Job } from "../model/source-file";

/** It outlives its build, so it holds no host. */
export type CheckedFile = Pick<Job, "source" | "file" | "map" | "place" | "rootFile" | "isEntry" | "options">;

export function createOutputCheck(glob: Glob, kind: RequestKind, input: CheckedFile): OutputCheck {
  const { base, folders, walked, specifier, language, settings } = glob;
  const { file: importer, rootFile, isEntry } = input;
  const site = toPlainSite(glob.site);
  const isImportRule = (glob.site as Partial<StyleSite>).rule?.keyword === "import";
  return {
    base,
    folders: walked?.folders ?? folders,
    ignoreOption: [input.options.ignore ?? []].flat(),
    matches: glob.members.map(toCheckedMatch),
    query: { site, specifier, importer, rootFile, language, isEntry, kind, isImportRule, settings, walked },
    // Few checks ever come into a message.
    get location() {
      return formatMessage(input, site, "");
    },
  };
}

/** A stylesheet's rule and its sites point to each other, so the rule stays behind. */
export function toPlainSite(site: GlobSite): GlobSite {
  return { ...site, rule: undefined } as GlobSite;
}
