import { withoutExtension } from "../../../model/files/paths";
import type { GlobMember, StyleGlob } from "../../../model/glob";
import { isSass } from "../../../model/language";
import type { StyleRule } from "../../../model/sites";
import { parseClause, parseWithArgument } from "../../syntax/sass-clause";
import { printRequest } from "../literal";
import { distributeConfiguration } from "./sass-configuration";
import { getDefaultNamespace } from "./sass-namespaces";

/** The rule for one file, in parts: `@use `, `"./a.scss"` and ` as a`. */
export interface FileRule {
  member: GlobMember;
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

export function createFileRules(glob: StyleGlob, namespaces: Map<GlobMember, string>): FileRule[] {
  const { keyword } = glob.site.rule;
  if (keyword === "load-css") return createIncludeRules(glob);
  return keyword === "use" || keyword === "forward" ? createModuleRules(glob, namespaces) : createImportRules(glob);
}

function createModuleRules(glob: StyleGlob, namespaces: Map<GlobMember, string>): FileRule[] {
  const { site, members } = glob;
  const head = printRuleHead(site.rule);
  const { as, visibility, configuration } = parseClause(site.clause);
  const configured = distributeConfiguration(configuration, glob.defaults ?? new Map());
  return members.map((member, index) => {
    let module: string | undefined;
    let alias = as;
    if (site.rule.keyword === "use") {
      module = namespaces.get(member);
      alias = module === getDefaultNamespace(member.request) ? undefined : module;
    } else if (as && !as.endsWith("*")) {
      module = as + index;
      alias = `${module}-*`;
    }
    const parts = [alias && `as ${alias}`, visibility, configured.has(member) && `with ${configured.get(member)}`];
    const clause = parts.map((part) => (part ? ` ${part}` : "")).join("");
    return { member, module, head, literal: printRequest(member, glob), clause };
  });
}

function createIncludeRules(glob: StyleGlob): FileRule[] {
  const { site, members } = glob;
  const configuration = parseWithArgument(site.clause);
  const configured = configuration && distributeConfiguration(configuration, glob.defaults ?? new Map());
  return members.map((member) => {
    // Only Sass knows the keys of a map that is computed, so every file gets that whole.
    const ownWith = configured?.has(member) ? `, $with: ${configured.get(member)}` : "";
    const rest = configured ? ownWith : site.clause;
    return { member, head: printRuleHead(site.rule), literal: printRequest(member, glob), clause: `${rest})` };
  });
}

/**
 * Sass and Less pass an import of `a.css` on to the browser, which moves it out of its place in the order. So they are
 * made to inline it, unless the pattern itself ends in `.css`.
 */
function createImportRules(glob: StyleGlob): FileRule[] {
  const { site, members, language, specifier } = glob;
  const clause = site.clause && ` ${site.clause}`;
  return members.map((member) => {
    const isInlined = member.request.endsWith(".css") && !specifier.pattern.endsWith(".css");
    const request =
      isInlined && isSass(language) && !clause && !site.isInUrl
        ? getInlinedSassRequest(member, members)
        : member.request;
    const head = printRuleHead(isInlined && language === "less" ? addLessOption(site.rule) : site.rule);
    const [open, close] = site.isInUrl ? ["url(", ")"] : ["", ""];
    return { member, head: head + open, literal: printRequest(member, glob, request), clause: close + clause };
  });
}

function getInlinedSassRequest({ request }: GlobMember, members: GlobMember[]): string {
  const stem = withoutExtension(request);
  const wouldFindOther = members.some(
    (it) => it.request !== request && withoutExtension(it.request).replace(/\/_([^/]*)$/, "/$1") === stem,
  );
  return wouldFindOther ? request : stem;
}

function addLessOption(rule: StyleRule): StyleRule {
  if (/\b(?:less|css|inline)\b/.test(rule.prelude)) return rule;
  return { ...rule, prelude: rule.prelude ? rule.prelude.replace("(", "(less, ") : "(less)" };
}
