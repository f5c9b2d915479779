import { createCallbackProblem, Problem } from "../../model/errors";
import { toSlashes } from "../../model/files/paths";
import { toPublicEntry, type Glob, type GlobMember } from "../../model/glob";
import type { Banner, BannerPath } from "../../model/options";
import { wait, type Task } from "../../model/task";
import { quoteString } from "../syntax/request";

/** One of the `paths` that a banner is given. `statement` prints the file's whole statement around a string literal. */
export function createBannerPath(
  member: GlobMember,
  { specifier, language, site }: Glob,
  module: string | undefined,
  statement: (literal: string) => string,
): BannerPath {
  const path = quoteString(specifier.loaders + toSlashes(member.file) + specifier.suffix, language, site.quote);
  return { ...toPublicEntry(member), path, module, importString: statement(path) };
}

export function* runBanner(banner: Banner, paths: BannerPath[], varname: string | undefined): Task<string | undefined> {
  let code: unknown;
  try {
    code = yield* wait(banner(paths, varname));
  } catch (error) {
    throw error instanceof Problem ? error : createCallbackProblem("banner", error);
  }
  if (code === undefined || typeof code === "string") return code;
  const kind = code === null ? "null" : `a value of type ${typeof code}`;
  throw new Problem(`the "banner" function returned ${kind}. It must return a string of code, or undefined.`);
}
