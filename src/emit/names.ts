/** Hands out identifiers that clash neither with those in `taken` nor with each other. */
export function createNamer(taken: Set<string>): (wanted: string) => string {
  return (wanted) => {
    let name = wanted;
    while (taken.has(name)) name += "_";
    taken.add(name);
    return name;
  };
}

/** Whether ES5 allows the text after a dot or before a colon. */
export function isPlainName(text: string): boolean {
  return /^[a-z_$][\w$]*$/i.test(text);
}
