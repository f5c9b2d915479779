import { Problem } from "../errors";
import { levenshtein } from "../libraries";
import type { GlobSite } from "../sites";
import { getOptionSchema, type Options } from "./index";

const OURS = ["shape", "key", "import", "load", "chunkName", "ignore", "sort", "empty", "named", "dot", "nocase"];

/** The loader's options, overridden by the site's import attributes. */
export function getSiteSettings({ attributes }: GlobSite, options: Options): Options {
  const own = Object.entries(attributes).filter(([name]) => OURS.includes(name));
  if (own.length === 0) return options;
  return { ...options, ...Object.fromEntries(own.map(([name, value]) => [name, readAttribute(name, value)])) };
}

function readAttribute(name: string, value: string): string | boolean {
  const schema = getOptionSchema(name)!;
  const allowed = schema.type === "boolean" ? ["true", "false"] : (schema.enum ?? schema.anyOf?.[0].enum);
  if (allowed ? allowed.includes(value) : value !== "") return schema.type === "boolean" ? value === "true" : value;
  const advice = allowed ? `Use one of ${allowed.map((it) => `"${it}"`).join(", ")}` : "Give it a value, or remove it";
  throw new Problem(`the attribute ${name}: ${JSON.stringify(value)} is not valid. ${advice}.`);
}

/** The attributes that are not ours, such as `type: "json"`. They are carried to every file. */
export function getForeignAttributes({ attributes }: GlobSite): [string, string][] {
  return Object.entries(attributes).filter(([name, value]) => !OURS.includes(name) && value !== "");
}

/** A warning for each attribute that is not ours, but looks as if it was meant to be. */
export function findAttributeWarnings(site: GlobSite): string[] {
  return getForeignAttributes(site).flatMap(([name, value]) => {
    const meant = suggestAttribute(name, value);
    return meant ? [`this loader has no attribute "${name}", so it changes nothing. ${meant}`] : [];
  });
}

/** What to write in place of a misspelt attribute, or of a setting of `import.meta.glob`. */
export function suggestAttribute(name: string, value: string): string | undefined {
  const isOn = value !== "false";
  const write = (text: string): string => `Write ${text}.`;
  if (name === "lazy" || name === "eager") return write(`load: "${isOn === (name === "lazy") ? "lazy" : "eager"}"`);
  if (name === "exhaustive") return write(`dot: "${isOn}"`);
  if (name === "caseSensitive") return write(`nocase: "${!isOn}"`);
  if (name === "exclude") return write(`ignore: ${JSON.stringify(value)}`);
  if (name === "query" || name === "as") return `Add ?${value.replace(/^\?/, "")} to the end of the pattern.`;
  if (name === "base") return 'Keys count from the folders before the first wildcard. See the attribute "key".';
  const { distance } = levenshtein();
  const apart = (ours: string): number => distance(ours.toLowerCase(), name.toLowerCase());
  const [nearest] = OURS.toSorted((a, b) => apart(a) - apart(b));
  const isNear =
    apart(nearest) <= (nearest.length > 4 ? 2 : 1) || [...name].sort().join() === [...nearest].sort().join();
  return isNear ? write(`${nearest}: ${JSON.stringify(value)}`) : undefined;
}
