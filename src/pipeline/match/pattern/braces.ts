/* Brace lists and ranges, and the limits on what a pattern may stand for. */

import { Problem } from "../../../model/errors";
import { braces } from "../../../model/libraries";
import { MAX_PATTERN_LENGTH } from "../../syntax/specifier";
import { mask, unmask } from "./mask";

const MAX_ALTERNATIVES = 10_000;
// Each of the most alternatives may be as long as a name can be.
const MAX_EXPANDED_LENGTH = { each: 50_000, all: 2_500_000 };
const PARENT = "\uf8fe";

export function checkLength(pattern: string): void {
  if (pattern.length <= MAX_PATTERN_LENGTH) return;
  throw new Problem(
    `the pattern has ${pattern.length} characters, over the pattern length limit of 4,096. Split it into several imports.`,
  );
}

/** Braces repeat the rest of a pattern, and so does each `!(…)`. */
export function checkExpandedLength(patterns: string[]): string[] {
  const { each, all } = MAX_EXPANDED_LENGTH;
  let sum = 0;
  if (patterns.every(({ length }) => length <= each && (sum += length) <= all)) return patterns;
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
  const plain = pattern.replace(/["'`$()]/g, mask).replaceAll("../", PARENT);
  if (countAlternatives(parse(plain)) > MAX_ALTERNATIVES) {
    throw new Problem("the braces go over the limit of 10,000 brace alternatives. Use a wildcard such as * or [0-9].");
  }
  const alternatives = checkExpandedLength(braces()(plain, { expand: true, rangeLimit: Infinity }));
  return [...new Set(alternatives)].map((it) => unmask(it).replaceAll(PARENT, "../"));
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
