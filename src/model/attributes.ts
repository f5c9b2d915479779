import { Problem } from "./errors";
import { schemaOf, type Options } from "./options";
import type { GlobSite } from "./sites";

const OURS = ["shape", "key", "import", "load", "ignore", "sort", "empty", "named"];

/** The loader's options, overridden by the site's import attributes. */
export function settingsAt({ attributes }: GlobSite, options: Options): Options {
  const own = Object.entries(attributes).filter(([name]) => OURS.includes(name));
  if (own.length === 0) return options;
  for (const [name, value] of own) {
    const allowed = schemaOf(name)?.enum ?? schemaOf(name)?.anyOf?.[0].enum;
    if (allowed ? allowed.includes(value) : value !== "") continue;
    const advice = allowed
      ? `Use one of ${allowed.map((it) => `"${it}"`).join(", ")}`
      : "Give it a value, or remove it";
    throw new Problem(`the attribute ${name}: ${JSON.stringify(value)} is not valid. ${advice}.`);
  }
  return { ...options, ...Object.fromEntries(own) };
}

/** The attributes that are not ours, such as `type: "json"`. They are carried to every file. */
export function foreignAttributes({ attributes }: GlobSite): [string, string][] {
  return Object.entries(attributes).filter(([name]) => !OURS.includes(name));
}
