/* Brace lists and ranges, and the limits on what a pattern may stand for. */

import { Problem } from "../../../model/errors";
import { braces } from "../../../model/libraries";
import { MAX_PATTERN_LENGTH } from "../../syntax/specifier";
import { mask, unmask } from "./mask";

const MAX_ALTERNATIVES = 10_000;
// Each of the most alternatives may be as long as a name can be.
const MAX_EXPANDED_LENGTH = { each: 50_000, all: 2_500_000 };
/** A private-use character that stands for `../` while braces are expanded. */
const MASKED_PARENT = "\uf8fe";

export function checkLength(pattern: string): void {
  if (pattern.length <= MAX_PATTERN_LENGTH) return;
  throw new Problem(
    `the pattern has ${pattern.length} characters, over the pattern length limit of 4,096. Split it into several imports.`,
  );
}

/** Gives `patterns` back, or throws if they are too long. Braces repeat the rest of a pattern, and so does each `!(…)`. */
export function checkExpandedLength(patterns: string[]): string[] {
  const { each, all } = MAX_EXPANDED_LENGTH;
  const total = patterns.reduce((sum, { length }) => sum + length, 0);
  if (total <= all && patterns.every(({ length }) => length <= each)) return patterns;
  throw new Problem(
    "with its braces and negations written out, the pattern goes over the limit of 2,500,000 characters, or of 50,000 for one alternative. Use a wildcard such as *.",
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
  const plain = pattern.replace(/["'`$()]/g, mask).replaceAll("../", MASKED_PARENT);
  if (countAlternatives(parse(plain)) > MAX_ALTERNATIVES) {
    throw new Problem("the braces go over the limit of 10,000 brace alternatives. Use a wildcard such as * or [0-9].");
  }
  const alternatives = checkExpandedLength(braces()(plain, { expand: true, rangeLimit: Infinity }));
  return [...new Set(alternatives)].map((it) => unmask(it).replaceAll(MASKED_PARENT, "../"));
}

/** The alternatives between the commas of a list add up, and what stands in a row multiplies. */
function countAlternatives({ type, ranges, invalid, nodes = [] }: BraceNode): number {
  const isRange = type === "brace" && ranges && !invalid;
  if (isRange) return countRange(nodes);
  let beforeLastComma = 0;
  let sinceLastComma = 1;
  for (const node of nodes) {
    if (node.type === "comma" && type === "brace") {
      beforeLastComma += sinceLastComma;
      sinceLastComma = 1;
    } else {
      sinceLastComma *= countAlternatives(node);
    }
  }
  return beforeLastComma + sinceLastComma;
}

/** For `{1..9}`, `{a..z}` and `{0..100..5}`. */
function countRange(nodes: BraceNode[]): number {
  const [from = "", to = "", step = "1"] = nodes.filter(({ type }) => type === "text").map(({ value }) => value);
  const toNumber = (end: string): number => (Number.isNaN(Number(end)) ? end.charCodeAt(0) : Number(end));
  const distance = Math.abs(toNumber(to) - toNumber(from));
  const stride = Math.abs(Number(step)) || 1;
  return Number.isNaN(distance) ? 1 : Math.floor(distance / stride) + 1;
}
