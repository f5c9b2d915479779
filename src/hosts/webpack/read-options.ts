import type { LoaderContext } from "webpack";
import { memo } from "../../model/memo";
import { checkOptions, schemaOf, type Options } from "../../model/options";

const fromObjects = new WeakMap<object, Options>();
const fromQueries = new Map<string, Options>();

/** The loader's options, checked once for each options object or query string. */
export function readOptions(loader: LoaderContext<object>): Options {
  const { query } = loader;
  return typeof query === "string"
    ? memo(fromQueries, query, () => checkOptions(withTypes(loader.getOptions())))
    : memo(fromObjects, query, () => checkOptions(query));
}

/** A query holds only strings, while some options are booleans or numbers. */
export function withTypes(query: object): object {
  const entries = Object.entries(query).map(([name, value]: [string, unknown]) => {
    const type = schemaOf(name)?.type;
    if (type === "boolean" && (value === "" || value === "true" || value === "false")) return [name, value !== "false"];
    if (type === "integer" && typeof value === "string" && /^\d+$/.test(value)) return [name, Number(value)];
    return [name.replace(/\[\]$/, ""), value];
  });
  return Object.fromEntries(entries);
}
