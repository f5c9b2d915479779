import type { ResolveOptions } from "webpack";
import { globError } from "../errors";
import { suggestSetting } from "../hints";
import { optionsCheck, schemaUtils } from "../libraries";
import schema from "./schema.json";

/** A matched file, as callbacks see it. */
export interface Entry {
  /** The absolute path. */
  file: string;
  /** The path by which the generated code asks for the file. */
  request: string;
  /** The file's name in an object or a tree. */
  key: string;
}

export interface BannerPath extends Entry {
  /** Loaders and absolute path as a quoted string literal. */
  path: string;
  /** The file's identifier; in Sass its namespace or `*`. */
  module: string | undefined;
  /** The whole statement for this file, with its `;`. */
  importString: string;
}

/** Returns code to follow the imports, in place of the declaration of `varname`. */
export type Banner = (
  paths: BannerPath[],
  varname: string | undefined,
) => string | undefined | void | Promise<string | undefined | void>;

/** `schema.json` describes each option. */
export interface Options {
  resolve?: ResolveOptions;
  banner?: Banner;
  ignoreNodeModules?: boolean;
  sort?: "locale" | "codepoint" | "natural" | "cascade" | ((a: Entry, b: Entry) => number);
  ignore?: string | string[];
  dot?: boolean;
  nocase?: boolean;
  filter?: (entry: Entry) => unknown;
  empty?: "warn" | "ignore" | "error";
  maxFiles?: number;
  directories?: boolean;
  named?: "files" | "exports";
  shape?: "array" | "object" | "tree" | "merge";
  key?: "name" | "file" | "path" | "dotted" | "wildcard" | "camel" | "pascal" | "snake" | ((entry: Entry) => string);
  import?: string;
  load?: "eager" | "lazy" | "getter" | "none";
  chunkName?: string;
  types?: boolean | string;
  partials?: boolean;
}

interface OptionSchema {
  type?: string;
  enum?: string[];
  anyOf?: OptionSchema[];
}

export function getOptionSchema(option: string): OptionSchema | undefined {
  return (schema.properties as Record<string, OptionSchema>)[option];
}

/** What the older glob loaders took or ignored: their own options, and those that they passed to `glob`. */
const OBSOLETE = new Set(
  `test delimiter url absolute allowWindowsEscape cache cwd debug dotRelative follow fs includeChildMatches
  magicalBraces mark matchBase maxDepth nobrace nocomment nodir noext noglobstar nomount nonegate nonull nosort
  nounique platform posix realpath realpathCache root scurry signal silent stat statCache strict symlinks sync
  windowsPathsNoEscape withFileTypes`.split(/\s+/),
);

/**
 * Returns the options that count. An option of an older glob loader gets a warning and is dropped, and a wrong one
 * throws schema-utils' message.
 */
export function checkOptions(given: object, warn?: (message: string) => void): Options {
  // `glob` took any value for these two, and so did the loaders that passed them on.
  const entries = Object.entries(given).map(([name, it]) => [
    name,
    (name === "dot" || name === "nocase") && it !== null ? Boolean(it) : it,
  ]);
  const obsolete = entries.filter(([name, it]) => OBSOLETE.has(name) || (name === "resolve" && typeof it === "string"));
  const options = Object.fromEntries(entries.filter((entry) => !obsolete.includes(entry)));
  if (obsolete.length > 0) {
    const names = obsolete.map(([name]) => (name === "resolve" ? '"resolve" as a string' : `"${name}"`)).join(", ");
    warn?.(`glob-import-loader ignores these options of older glob loaders: ${names}. Remove them from its options.`);
  }
  if (entries.length === obsolete.length || optionsCheck()(options)) return options;
  validateOptions("Glob Import Loader", schema, options, optionsCheck());
  return options;
}

/** Throws schema-utils' message for a wrong option, with no stack. `name` is what the options are for. */
export function validateOptions(
  name: string,
  against: { properties: object; [keyword: string]: unknown },
  options: object,
  compiledCheck?: (options: unknown) => boolean,
): void {
  try {
    schemaUtils().validate(against as object, options, { name, baseDataPath: "options" }, compiledCheck);
  } catch (error) {
    const ours = Object.keys(against.properties);
    const hints = Object.entries(options ?? {}).flatMap(([option, value]) => {
      const meant = !ours.includes(option) && suggestSetting(option, value, ours, false);
      return meant ? `\nThere is no option "${option}". ${meant}` : [];
    });
    throw globError((error as Error).message + hints.join(""));
  }
}

/** A query holds only strings, while some options are booleans or numbers. */
export function convertQueryValues(query: object): object {
  const entries = Object.entries(query).map(([name, value]: [string, unknown]) => {
    const type = getOptionSchema(name)?.type ?? getOptionSchema(name)?.anyOf?.[0].type;
    if (type === "boolean" && (value === "" || value === "true" || value === "false")) return [name, value !== "false"];
    if (type === "integer" && typeof value === "string" && /^\d+$/.test(value)) return [name, Number(value)];
    return [name.replace(/\[\]$/, ""), value];
  });
  return Object.fromEntries(entries);
}
