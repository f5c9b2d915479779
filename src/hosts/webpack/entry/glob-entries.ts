/* The entries at once, as a plain object: for a config that needs their names, and for other tools. */

import { resolve } from "node:path";
import { globError, warnInConsole } from "../../../model/errors";
import { checkEntryOptions, type GlobEntryOptions } from "../../../model/options/entry";
import { listClosedFolders } from "../../../shared/output";
import type { Entries } from "./match";
import { expandAtOnce } from "./preview";

export interface GlobEntriesOptions extends GlobEntryOptions {
  /** The folder that patterns and the requests count from. The default is the working folder. */
  context?: string;
}

type Requests = string | string[];
type Descriptor = { import: Requests };

export function globEntries(
  entry: Requests | Record<string, string>,
  options?: GlobEntriesOptions,
): Record<string, string>;
export function globEntries<Value extends Requests | Descriptor>(
  entry: Record<string, Value>,
  options?: GlobEntriesOptions,
): Record<string, Value extends Descriptor ? Omit<Value, "import"> & Descriptor : Requests>;
export function globEntries(entry: unknown, { context = ".", ...options }: GlobEntriesOptions = {}): object {
  checkEntryOptions(options, "globEntries()");
  const given = (isRequests(entry) ? { main: entry } : entry) as Record<string, Requests | Descriptor>;
  const isValid = (it: Requests | Descriptor): boolean => isRequests(it) || isRequests(it?.import);
  const isRecord = typeof given === "object" && given !== null && !(given instanceof Promise);
  if (!isRecord || !Object.values(given).every(isValid))
    throw globError(
      "globEntries() takes a request, a list of them, or an object of those or of descriptors, as in `entry`.",
    );

  const written = mapValues(given, toDescriptor);
  const { entries, keyOf, errors, warnings } = expandAtOnce(written as Entries, {
    context: resolve(context),
    options,
    resolve: [],
    // No config is known, so this goes by the usual output folder.
    closedFolders: listClosedFolders([resolve(context, "dist")], []),
  });
  for (const warning of warnings) warnInConsole(warning);
  if (errors.length > 0) throw globError(errors.map(({ message }) => message).join("\n"));
  return mapValues(entries, ({ import: list = [], ...rest }, name) => {
    const requests = list.length === 1 ? list[0] : list;
    const asWritten = given[keyOf.get(name) ?? name];
    return isRequests(asWritten) ? requests : { ...rest, import: requests };
  });
}

function toDescriptor(value: Requests | Descriptor): { import: string[] } {
  return isRequests(value) ? { import: [value].flat() } : { ...value, import: [value.import].flat() };
}

function isRequests(value: unknown): value is Requests {
  return [value].flat().every((it) => typeof it === "string");
}

function mapValues<From, To>(object: Record<string, From>, map: (value: From, key: string) => To): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));
}
