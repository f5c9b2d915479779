const NOT_ASCII = /[\u0080-\uffff]/;
const ASTRAL = /[\u{10000}-\u{10ffff}]/gu;
const PRIVATE_USE = 0xe000;

/** A name with each letter and its accent as one character, however the file system stores it. */
export function compose(name: string): string {
  return NOT_ASCII.test(name) ? name.normalize() : name;
}

/**
 * fast-glob compares UTF-16 units. Returns a function that spells a name, or one of `patterns`, in composed form and with
 * one unit for each code point. Those beyond 16 bits keep their order among the ones that the patterns name.
 */
export function createUnitSpelling(patterns: string[]): (text: string) => string {
  const named = [...new Set(patterns.join().normalize().match(ASTRAL))];
  /** Those that the patterns name get the odd units, and any other gets the even one between its neighbours. */
  function unitOf(char: string): string {
    const namedBefore = named.filter((other) => other < char).length;
    const offset = 2 * namedBefore + (named.includes(char) ? 1 : 0);
    return String.fromCharCode(PRIVATE_USE + offset);
  }
  return (text) => (NOT_ASCII.test(text) ? text.normalize().replace(ASTRAL, unitOf) : text);
}
