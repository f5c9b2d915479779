import { join, sep } from "node:path";
import { Problem } from "../../../model/errors";
import type { Glob, GlobMember } from "../../../model/glob";
import { loaderUtils } from "../../../model/libraries";
import type { ScriptSite } from "../../../model/sites";

const PLACEHOLDERS = ["[name]", "[path]", "[folder]", "[ext]", "[request]", "[index]"];
const BASE = join(sep, "base");

/** The comments for one file's `import()`: the user's own, and the one that `chunkName` makes. */
export function printMagicComments(member: GlobMember, glob: Glob<ScriptSite>): string {
  const { comments = "", attributes } = glob.site;
  const name = getChunkName(member, glob);
  const own = name ? `/* webpackChunkName: ${JSON.stringify(name).replaceAll("*/", "*\\/")} */ ` : "";
  const theirs = fillContextPlaceholders(comments, member);
  // The last one counts: a comment wins over the option, and the attribute over both.
  return attributes.chunkName ? theirs + own : own + theirs;
}

/** What `chunkName` gives for a file. */
export function getChunkName(member: GlobMember, { settings: { chunkName } }: Glob): string | undefined {
  return chunkName === undefined ? undefined : fillPlaceholders(chunkName, member, "chunkName");
}

/** A name with a file's placeholders filled in. `subject` is what a message calls the template, and `more` are the caller's own. */
export function fillPlaceholders(template: string, member: GlobMember, subject: string, more: string[] = []): string {
  const { subpath } = member.match.amongAll ?? member.match;
  const known = [...PLACEHOLDERS, ...(member.match.amongAll ? ["[value]"] : more)];
  const unknown = template.match(/\[[\w:]+\]/g)?.find((it) => !known.includes(it.toLowerCase()));
  if (unknown) throw new Problem(`${subject} has no placeholder ${unknown}. Use ${known.join(", ")}.`);
  // A file may be called `[path].js`. No name holds a NUL, so that stands for its `[` until all is filled in.
  const file = { resourcePath: join(BASE, subpath.normalize().replaceAll("[", "\0")) } as never;
  const name = loaderUtils().interpolateName(file, template, { context: BASE });
  return fillContextPlaceholders(name, member).replaceAll("\0", "[");
}

export function holdsPlaceholder(template: string): boolean {
  return PLACEHOLDERS.some((it) => template.toLowerCase().includes(it));
}

/** As webpack fills them for an `import()` of a template: `blog/post.js` gives `blog-post-js`. */
function fillContextPlaceholders(text: string, member: GlobMember): string {
  if (!text.includes("[")) return text;
  const { subpath, index, value } = member.match.amongAll ?? { subpath: member.match.subpath, index: member.index };
  const toName = (path: string): string =>
    path
      .normalize()
      .replace(/[^\w!\xa7$()=^\xb0-]+/g, "-")
      .replace(/^-|-$/g, "");
  const filled = text.replaceAll("[request]", () => toName(subpath)).replaceAll("[index]", String(index));
  // A value keeps its letters, so that two values in another script do not share a chunk.
  return value === undefined
    ? filled
    : filled.replaceAll("[value]", () => value.replace(/[^\p{L}\p{M}\p{N}_.-]/gu, "-"));
}
