import { withoutExtension } from "../../../model/files/paths";
import type { GlobEntry, StyleGlob } from "../../../model/glob";
import { isSass } from "../../../model/language";
import type { StyleRule } from "../../../model/sites";
import { parseClause, parseWithArgument } from "../../syntax/sass-clause";
import { printRequest } from "../literal";
import { distributeConfiguration } from "./sass-configuration";
import { getDefaultNamespace } from "./sass-namespaces";

/** The rule for one file, in parts: `@use `, `"./a.scss"` and ` as a`. */
export interface FileRule {
  entry: GlobEntry;
  head: string;
  literal: string;
  clause: string;
  module?: string;
}

/** The start of a rule, up to its first target: `@import (reference) `, say. */
export function printRuleHead({ keyword, prelude }: StyleRule): string {
  if (keyword === "load-css") return `@include ${prelude}`;
  return `@${keyword === "import-glob" ? "import" : keyword} ${prelude && `${prelude} `}`;
}

export function createFileRules(glob: StyleGlob, namespaces: Map<GlobEntry, string>): FileRule[] {
  const { keyword } = glob.site.rule;
  if (keyword === "load-css") return createIncludeRules(glob);
  return keyword === "use" || keyword === "forward" ? createModuleRules(glob, namespaces) : createImportRules(glob);
}

function createModuleRules(glob: StyleGlob, namespaces: Map<GlobEntry, string>): FileRule[] {
  const { site, entries } = glob;
  const head = printRuleHead(site.rule);
  const { as, visibility, configuration } = parseClause(site.clause);
  const configured = distributeConfiguration(configuration, glob.defaults ?? new Map());
  return entries.map((entry, index) => {
    let module: string | undefined;
    let alias = as;
    if (site.rule.keyword === "use") {
      module = namespaces.get(entry);
      alias = module === getDefaultNamespace(entry.request) ? undefined : module;
    } else if (as && !as.endsWith("*")) {
      module = as + index;
      alias = `${module}-*`;
    }
    const parts = [alias && `as ${alias}`, visibility, configured.has(entry) && `with ${configured.get(entry)}`];
    const clause = parts.map((part) => (part ? ` ${part}` : "")).join("");
    return { entry, module, head, literal: printRequest(entry, glob), clause };
  });
}

function createIncludeRules(glob: StyleGlob): FileRule[] {
  const { site, entries } = glob;
  const configuration = parseWithArgument(site.clause);
  const configured = configuration && distributeConfiguration(configuration, glob.defaults ?? new Map());
  return entries.map((entry) => {
    // Only Sass knows the keys of a map that is computed, so every file gets that whole.
    const rest = !configured ? site.clause : configured.has(entry) ? `, $with: ${configured.get(entry)}` : "";
    return { entry, head: printRuleHead(site.rule), literal: printRequest(entry, glob), clause: `${rest})` };
  });
}

/**
 * Sass and Less pass an import of `a.css` on to the browser, which moves it out of its place in the order. So they are
 * made to inline it, unless the pattern itself ends in `.css`.
 */
function createImportRules(glob: StyleGlob): FileRule[] {
  const { site, entries, language, specifier } = glob;
  const clause = site.clause && ` ${site.clause}`;
  return entries.map((entry) => {
    const isInlined = entry.request.endsWith(".css") && !specifier.pattern.endsWith(".css");
    const request =
      isInlined && isSass(language) && !clause && !site.isInUrl ? getInlinedSassRequest(entry, entries) : entry.request;
    const head = printRuleHead(isInlined && language === "less" ? addLessOption(site.rule) : site.rule);
    const [open, close] = site.isInUrl ? ["url(", ")"] : ["", ""];
    return { entry, head: head + open, literal: printRequest(entry, glob, request), clause: close + clause };
  });
}

function getInlinedSassRequest({ request }: GlobEntry, entries: GlobEntry[]): string {
  const stem = withoutExtension(request);
  const wouldFindOther = entries.some(
    (it) => it.request !== request && withoutExtension(it.request).replace(/\/_([^/]*)$/, "/$1") === stem,
  );
  return wouldFindOther ? request : stem;
}

function addLessOption(rule: StyleRule): StyleRule {
  if (/\b(?:less|css|inline)\b/.test(rule.prelude)) return rule;
  return { ...rule, prelude: rule.prelude ? rule.prelude.replace("(", "(less, ") : "(less)" };
}
