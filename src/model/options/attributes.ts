import { Problem } from "../errors";
import { suggestSetting } from "../hints";
import type { GlobSite } from "../sites";
import { getOptionSchema, type Options } from "./index";

const OURS = ["shape", "key", "import", "load", "chunkName", "ignore", "sort", "empty", "named", "dot", "nocase"];

/** The loader's options, with the site's import attributes over them. The attribute `ignore` adds to the option. */
export function getSiteSettings({ attributes }: GlobSite, options: Options): Options {
  const own = Object.entries(attributes).filter(([name]) => OURS.includes(name));
  if (own.length === 0) return options;
  const given = Object.fromEntries(own.map(([name, value]) => [name, readAttribute(name, value)]));
  const settings: Options = { ...options, ...given };
  if (attributes.ignore && options.ignore) settings.ignore = [options.ignore, attributes.ignore].flat();
  return settings;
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

/** A warning for each attribute that was meant to be ours, but has another name, stands outside `with` or is computed. */
export function findAttributeWarnings(site: GlobSite): string[] {
  const misnamed = getForeignAttributes(site).flatMap(([name, value]) => {
    const meant = suggestAttribute(name, value);
    return meant ? [`this loader has no attribute "${name}", so it changes nothing. ${meant}`] : [];
  });
  const misplaced = (site.misplaced ?? []).map(
    (name) => `"${name}" stands outside "with", so it changes nothing. Write import("…", { with: { ${name}: … } }).`,
  );
  const computed = `the build cannot read options that are computed, so they change nothing. Write them out, as in import("…", { with: { shape: "object" } }).`;
  return [...misnamed, ...misplaced, ...(site.hasComputedOptions ? [computed] : [])];
}

export function suggestAttribute(name: string, value: string): string | undefined {
  return suggestSetting(name, value, OURS, true);
}
