import { isGlob } from "../../../pipeline/syntax";

/* TypeScript's own module patterns: one `*`, matched against the text of a specifier, whichever file it is in. */

/** The narrowest pattern that TypeScript can match a specifier with. */
export function toAmbientPattern(specifier: string): string {
  const first = specifier.indexOf("*");
  if (first >= 0) return specifier.slice(0, first) + specifier.slice(specifier.lastIndexOf("*"));
  // A relative name can be declared only as a pattern, so it needs a `*`. `./parts` becomes `./part*s`, since
  // `./parts*` would also take `./parts/a`.
  return isGlob(specifier) ? `${specifier}*` : `${specifier.slice(0, -1)}*${specifier.slice(-1)}`;
}

/** Whether TypeScript would match `specifier` with `pattern`. */
export function captures(pattern: string, specifier: string): boolean {
  const [head, tail] = pattern.split("*");
  return specifier.length >= head.length + tail.length && specifier.startsWith(head) && specifier.endsWith(tail);
}

/**
 * The order of the declarations. Among patterns with the same text before the `*`, TypeScript takes the first that
 * matches, so longer endings must come first.
 */
export function comparePrecedence(a: string, b: string): number {
  const [headA, tailA] = a.split("*");
  const [headB, tailB] = b.split("*");
  if (headA !== headB) return headA < headB ? -1 : 1;
  return tailB.length - tailA.length || (tailA < tailB ? -1 : 1);
}
