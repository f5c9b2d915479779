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
  const unitOf = (char: string): string =>
    String.fromCharCode(PRIVATE_USE + 2 * named.filter((it) => it < char).length + Number(named.includes(char)));
  return (text) => (NOT_ASCII.test(text) ? text.normalize().replace(ASTRAL, unitOf) : text);
}
