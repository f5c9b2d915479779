import { Problem } from "../../../model/errors";
import { braces } from "../../../model/libraries";
import { MAX_PATTERN_LENGTH } from "../../syntax/specifier";

/*
 * Translates our patterns into what fast-glob must be given to mean the same. Left alone, it reads `(a)`, `|`, `"` and
 * more as regular-expression syntax, misses `?` in a folder's name, loses names that hold a line break, and lets
 * `!(a).js` reject `ab.js`.
 */

const MAX_ALTERNATIVES = 10_000;
const MAX_NEGATIONS = 8;

// Characters that fast-glob would misread travel as private-use characters, in patterns and in names alike.
const AWKWARD = "()|\"'`!+@$\\{}*?\n\r\u2028\u2029";
const MASK_START = 0xf8e0;
const AWKWARD_CHARACTER = /[()|"'`!+@$\\{}*?\n\r\u2028\u2029]/g;
const MASK = /[\uf8e0-\uf8f1]/g;
const PARENT = "\uf8fe";
// fast-glob adds `/` to a negated class, so this is any one character of a name.
const ANY_CHARACTER = "[^\uf8ff]";

export function mask(name: string): string {
  return name.replace(AWKWARD_CHARACTER, (char) => String.fromCharCode(MASK_START + AWKWARD.indexOf(char)));
}

export function unmask(name: string): string {
  return name.replace(MASK, (char) => AWKWARD[char.charCodeAt(0) - MASK_START]);
}

export function checkLength(pattern: string): void {
  if (pattern.length <= MAX_PATTERN_LENGTH) return;
  throw new Problem(
    `the pattern has ${pattern.length} characters, over the pattern length limit of 4,096. Split it into several imports.`,
  );
}

interface BraceNode {
  type: string;
  value?: string;
  ranges?: number;
  invalid?: boolean;
  nodes?: BraceNode[];
}

/** The alternatives that a pattern's braces stand for. They are counted first: there may be too many to make. */
export function expandBraces(pattern: string): string[] {
  checkLength(pattern);
  if (!pattern.includes("{")) return [pattern];
  const { parse } = braces() as unknown as { parse(pattern: string): BraceNode };
  // The library `braces` gives quotes, `$` and parentheses a meaning of its own, and takes `../` for a range, so they
  // are masked.
  const plain = pattern.replace(/["'`$()]/g, mask).replaceAll("../", PARENT);
  if (countAlternatives(parse(plain)) > MAX_ALTERNATIVES) {
    throw new Problem("the braces go over the limit of 10,000 brace alternatives. Use a wildcard such as * or [0-9].");
  }
  return braces()(plain, { expand: true, nodupes: true, rangeLimit: Infinity }).map((it) =>
    unmask(it).replaceAll(PARENT, "../"),
  );
}

function countAlternatives({ type, ranges, invalid, nodes = [] }: BraceNode): number {
  if (type === "brace" && ranges && !invalid) {
    const [from = "", to = "", step = "1"] = nodes.filter((node) => node.type === "text").map((node) => node.value);
    const position = (end: string): number => (Number.isNaN(Number(end)) ? end.charCodeAt(0) : Number(end));
    return Math.floor(Math.abs(position(to) - position(from)) / (Math.abs(Number(step)) || 1)) + 1 || 1;
  }
  let sum = 0;
  let product = 1;
  for (const node of nodes) {
    if (node.type === "comma" && type === "brace") [sum, product] = [sum + product, 1];
    else product *= countAlternatives(node);
  }
  return sum + product;
}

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
      const guard = guardDots && STARTS_WITH_CLASS_OR_EXTGLOB.test(segment) && !spellsDot(segment) ? "(?![.])" : "";
      return guard + print(parseSegment(segment), "");
    })
    .join("/");
}

type Part = string | { operator: string; alternatives: Part[][] };

const CLASS_EXTGLOB_STARS_OR_CHARACTER = /\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\]|[@?+*!]\(|\*+(?!\()|[^]/g;

function parseSegment(segment: string): Part[] {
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
