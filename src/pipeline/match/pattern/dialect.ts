import { Problem } from "../../../model/errors";
import { mask } from "./mask";

/*
 * Translates our patterns into what fast-glob must be given to mean the same. Left alone, it reads `(a)`, `|`, `"` and
 * more as regular-expression syntax, misses `?` in a folder's name, loses names that hold a line break, and lets
 * `!(a).js` reject `ab.js`.
 */

const MAX_NEGATIONS = 8;
const MAX_GROUPS = 64;

// Any one character of a name: U+F8FF is a private-use character, and fast-glob adds `/` to a negated class.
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
  return segments.map((segment) => (segment === "**" ? segment : translateSegment(segment, guardDots))).join("/");
}

function translateSegment(segment: string, guardDots: boolean): string {
  const count = (text: string): number => segment.split(text).length - 1;
  if (count("!(") > MAX_NEGATIONS) {
    throw new Problem(`one name goes over the limit of ${MAX_NEGATIONS} negations. Join them, as in !(a|b).`);
  }
  if (count("(") > MAX_GROUPS) {
    throw new Problem(`one name goes over the limit of ${MAX_GROUPS} parentheses. Use a wildcard such as *.`);
  }
  const mayMatchDot = STARTS_WITH_CLASS_OR_EXTGLOB.test(segment) && !spellsDot(segment);
  const guard = guardDots && mayMatchDot ? "(?![.])" : "";
  return guard + printParts(parseSegment(segment), "");
}

/** Such as `+(a|b)`, whose operator is `+`. */
export interface Extglob {
  operator: string;
  alternatives: Part[][];
}

/** A string is `*`, a class or one character, as fast-glob must get it. */
export type Part = string | Extglob;

const CLASS_EXTGLOB_STARS_OR_CHARACTER = /\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|[@?+*!]\(|\*+(?!\()|[^]/g;

/** The parts of one name of a pattern. */
export function parseSegment(segment: string): Part[] {
  const tokens: string[] = segment.match(CLASS_EXTGLOB_STARS_OR_CHARACTER) ?? [];
  const closerOf = pairParentheses(tokens);

  /** The alternatives between two tokens. Only within an extglob does `|` start another. */
  function readAlternatives(start: number, end: number, isInExtglob: boolean): Part[][] {
    const alternatives: Part[][] = [[]];
    for (let index = start; index < end; index++) {
      const token = tokens[index];
      const parts = alternatives.at(-1)!;
      // A bare parenthesis, and an opening that is never closed, are ordinary characters.
      const closer = token === "(" ? undefined : closerOf.get(index);
      if (closer !== undefined) {
        parts.push({ operator: token[0], alternatives: readAlternatives(index + 1, closer, true) });
        index = closer;
      } else if (token === "|" && isInExtglob) {
        alternatives.push([]);
      } else {
        parts.push(translateToken(token));
      }
    }
    return alternatives;
  }
  return readAlternatives(0, tokens.length, false)[0];
}

/** The index of each `)`, by that of its opening token. */
function pairParentheses(tokens: string[]): Map<number, number> {
  const closerOf = new Map<number, number>();
  const open: number[] = [];
  for (const [index, token] of tokens.entries()) {
    if (/^[@?+*!]?\($/.test(token)) open.push(index);
    else if (token === ")" && open.length > 0) closerOf.set(open.pop()!, index);
  }
  return closerOf;
}

/** A token that opens no extglob, as fast-glob must get it. In a `*(` or `?(` that is never closed, the `(` is literal. */
function translateToken(token: string): string {
  if (token[0] === "*") return token.endsWith("(") ? `*${mask("(")}` : "*";
  if (token[0] === "?") return ANY_CHARACTER + mask(token.slice(1));
  if (token === "[" || token === "]") return `\\${token}`;
  if (token[0] !== "[") return mask(token);
  const isNegatedClass = /^\[[!^]/.test(token);
  return isNegatedClass ? `[^${mask(token.slice("[!".length))}` : mask(token);
}

/**
 * Prints from the last part to the first, since a negation must look at all that follows it: `!(a).js` becomes "any
 * characters and `.js`, unless the whole is `a.js`". `after` is what follows the parts, up to the end of the name.
 */
function printParts(parts: Part[], after: string): string {
  let printed = "";
  for (const part of parts.toReversed()) {
    if (part === "*") printed = withLeadingStar(printed);
    else if (typeof part === "string") printed = part + printed;
    else printed = prependExtglob(part, printed, after);
  }
  return printed;
}

/** Prints an extglob before `rest`, the printed parts that follow it. `after` is as in `printParts()`. */
function prependExtglob({ operator, alternatives }: Extglob, rest: string, after: string): string {
  const choices = alternatives.map((choice) => printParts(choice, rest + after)).join("|");
  if (operator !== "!") return `${operator}(${choices})${rest}`;
  const endOfName = `(?!${ANY_CHARACTER})`;
  return `(?!@(${choices})${rest}${after}${endOfName})${withLeadingStar(rest)}`;
}

/** Two stars in a row would be read as `**`. */
function withLeadingStar(text: string): string {
  return /^\*(?!\()/.test(text) ? text : `*${text}`;
}
