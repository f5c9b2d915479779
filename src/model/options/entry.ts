import { optionsCheck } from "../libraries";
import { validateOptions, type Entry, type Options } from "./index";
import schema from "./schema.json";

const SHARED = [
  "resolve",
  "ignore",
  "dot",
  "nocase",
  "filter",
  "ignoreNodeModules",
  "sort",
  "empty",
  "maxFiles",
] as const;

/** Those that are not `name` mean what the loader's do. */
export interface GlobEntryOptions extends Pick<Options, (typeof SHARED)[number]> {
  /** Gets a match, the name of its entry and the key of `entry` that made that. It may return another name. */
  name?: (entry: Entry, name: string, key: string) => string | undefined;
}

/** Throws schema-utils' message for a wrong option. */
export function checkEntryOptions(options: GlobEntryOptions, subject: string): void {
  const { name, ...rest } = options ?? {};
  const isKnown = (key: string): boolean => (SHARED as readonly string[]).includes(key);
  // The compiled check spares valid options the loading of ajv.
  const isValid = typeof options === "object" && Object.keys(rest).every(isKnown) && optionsCheck()(rest);
  if (isValid && (name === undefined || typeof name === "function")) return;
  const properties = {
    ...Object.fromEntries(SHARED.map((key) => [key, schema.properties[key]])),
    name: {
      description: "name(entry, name, key) may return another name for a match's entry.",
      instanceof: "Function",
    },
  };
  validateOptions(subject, { type: "object", additionalProperties: false, properties }, options);
}
