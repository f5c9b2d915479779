import { Problem } from "../../../model/errors";
import { mask } from "./mask";

/*
 * Translates our patterns into what fast-glob must be given to mean the same. Left alone, it reads `(a)`, `|`, `"` and
 * more as regular-expression syntax, misses `?` in a folder's name, loses names that hold a line break, and lets
 * `!(a).js` reject `ab.js`.
 */

const MAX_NEGATIONS = 8;
const MAX_GROUPS = 64;

// fast-glob adds `/` to a negated class, so this is any one character of a name.
const ANY_CHARACTER = "[^\uf8ff]";

const NAME_OR_CHOICE_STARTING_WITH_DOT = /(?:^|\/)(?:[@+*?]\((?:[^/()]*\|)?)?\.(?!\.?(?:\/|$))/;

/** Whether a part of a pattern spells out a leading dot. */
export function spellsDot(pattern: string): boolean {
  return NAME_OR_CHOICE_STARTING_WITH_DOT.test(pattern);
}

const STARTS_WITH_CLASS_OR_EXTGLOB = /^(?:[[?]|[!@+*]\()/;

/** A pattern without braces, for fast-glob. With `guardDots`, no class or negation matches a leading dot. */
export function toFastGlob(pattern: string, guardDots: boolean): string {
  const segments = pattern.split("/").filter((segment) => segment !== "" && segment !== ".");
  if (segments.at(-1) === "**") segments.push("*");
  return segments
    .map((segment) => {
      if (segment === "**") return segment;
      if (segment.split("!(").length > MAX_NEGATIONS + 1) {
        throw new Problem(`one name goes over the limit of ${MAX_NEGATIONS} negations. Join them, as in !(a|b).`);
      }
      if (segment.split("(").length > MAX_GROUPS + 1) {
        throw new Problem(`one name goes over the limit of ${MAX_GROUPS} parentheses. Use a wildcard such as *.`);
      }
      const guard = guardDots && STARTS_WITH_CLASS_OR_EXTGLOB.test(segment) && !spellsDot(segment) ? "(?![.])" : "";
      return guard + print(parseSegment(segment), "");
    })
    .join("/");
}

export type Part = string | { operator: string; alternatives: Part[][] };

const CLASS_EXTGLOB_STARS_OR_CHARACTER = /\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|[@?+*!]\(|\*+(?!\()|[^]/g;

export function parseSegment(segment: string): Part[] {
  const tokens: string[] = segment.match(CLASS_EXTGLOB_STARS_OR_CHARACTER) ?? [];
  const closers = new Map<number, number>();
  const open: number[] = [];
  tokens.forEach((token, index) => {
    if (/^[@?+*!]?\($/.test(token)) open.push(index);
    else if (token === ")" && open.length > 0) closers.set(open.pop()!, index);
  });

  const read = (start: number, end: number, inGroup: boolean): Part[][] => {
    const alternatives: Part[][] = [[]];
    for (let index = start; index < end; index++) {
      const token = tokens[index];
      const close = token === "(" ? undefined : closers.get(index);
      if (close !== undefined) {
        alternatives.at(-1)!.push({ operator: token[0], alternatives: read(index + 1, close, true) });
        index = close;
      } else if (token === "|" && inGroup) alternatives.push([]);
      else alternatives.at(-1)!.push(translate(token));
    }
    return alternatives;
  };
  return read(0, tokens.length, false)[0];
}

function translate(token: string): string {
  if (token[0] === "*") return token.endsWith("(") ? `*${mask("(")}` : "*";
  if (token[0] === "?") return ANY_CHARACTER + mask(token.slice(1));
  if (token === "[" || token === "]") return `\\${token}`;
  if (token[0] !== "[") return mask(token);
  return /^\[[!^]/.test(token) ? `[^${mask(token.slice(2))}` : mask(token);
}

/** `after` is what follows the parts up to the end of the name, which a negation has to look at. */
function print(parts: Part[], after: string): string {
  return parts.reduceRight<string>((rest, part) => {
    if (typeof part === "string") return part === "*" && /^\*(?!\()/.test(rest) ? rest : part + rest;
    const choices = part.alternatives.map((choice) => print(choice, rest + after)).join("|");
    if (part.operator !== "!") return `${part.operator}(${choices})${rest}`;
    return `(?!@(${choices})${rest}${after}(?!${ANY_CHARACTER}))*${rest.replace(/^\*(?!\()/, "")}`;
  }, "");
}
