// A tool in a process of its own needs its config as a file. Tests write it as a value, which is printed here.

/** JSON, and also functions, regular expressions and `undefined`. A function loses the variables around it. */
export function print(value: unknown): string {
  if (typeof value === "function" || value instanceof RegExp || value === undefined) return String(value);
  if (Array.isArray(value)) return `[${value.map(print).join(", ")}]`;
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  const properties = Object.entries(value).map(([key, it]) => `${JSON.stringify(key)}: ${print(it)}`);
  return `{ ${properties.join(", ")} }`;
}

/** Lets a function keep some variables of the test when it is printed. */
export function capturing<T extends object>(variables: Record<string, unknown>, fn: T): T {
  const code = `(({ ${Object.keys(variables)} }) => ${fn})(${print(variables)})`;
  return Object.assign(fn, { toString: () => code });
}
