import { withoutExtension } from "../../../model/files/paths";
import type { Member, StyleGlob } from "../../../model/glob";
import { isSass } from "../../../model/language";
import type { StyleRule } from "../../../model/sites";
import { parseClause, parseWithArgument } from "../../syntax/sass-clause";
import { literalOf } from "../literal";
import { distribute } from "./sass-configuration";
import { namespaceOf } from "./sass-namespaces";

/** One file's rule, around its request. */
export interface Load {
  member: Member;
  head: string;
  literal: string;
  clause: string;
  module?: string;
}

/** What a rule's targets follow. */
export function headOf({ keyword, prelude }: StyleRule): string {
  if (keyword === "load-css") return `@include ${prelude}`;
  return `@${keyword === "import-glob" ? "import" : keyword} ${prelude && `${prelude} `}`;
}

export function loadsOf(glob: StyleGlob, namespaces: Map<Member, string>): Load[] {
  const { keyword } = glob.site.rule;
  if (keyword === "load-css") return includesOf(glob);
  return keyword === "use" || keyword === "forward" ? moduleLoadsOf(glob, namespaces) : importsOf(glob);
}

function moduleLoadsOf(glob: StyleGlob, namespaces: Map<Member, string>): Load[] {
  const { site, members } = glob;
  const head = headOf(site.rule);
  const { as, visibility, configuration } = parseClause(site.clause);
  const configured = distribute(configuration, glob.defaults ?? new Map());
  return members.map((member, index) => {
    let module: string | undefined;
    let alias = as;
    if (site.rule.keyword === "use") {
      module = namespaces.get(member);
      alias = module === namespaceOf(member.request) ? undefined : module;
    } else if (as && !as.endsWith("*")) {
      module = as + index;
      alias = `${module}-*`;
    }
    const parts = [alias && `as ${alias}`, visibility, configured.has(member) && `with ${configured.get(member)}`];
    const clause = parts.map((part) => (part ? ` ${part}` : "")).join("");
    return { member, module, head, literal: literalOf(member, glob), clause };
  });
}

function includesOf(glob: StyleGlob): Load[] {
  const { site, members } = glob;
  const configuration = parseWithArgument(site.clause);
  const configured = configuration && distribute(configuration, glob.defaults ?? new Map());
  return members.map((member) => {
    // Only Sass knows the keys of a map that is computed, so every file gets that whole.
    const rest = !configured ? site.clause : configured.has(member) ? `, $with: ${configured.get(member)}` : "";
    return { member, head: headOf(site.rule), literal: literalOf(member, glob), clause: `${rest})` };
  });
}

/** Sass and Less leave a CSS file to the browser, out of its order. They inline it unless the pattern asks for CSS alone. */
function importsOf(glob: StyleGlob): Load[] {
  const { site, members, language, specifier } = glob;
  const clause = site.clause && ` ${site.clause}`;
  return members.map((member) => {
    const isInlined = member.request.endsWith(".css") && !specifier.pattern.endsWith(".css");
    const request =
      isInlined && isSass(language) && !clause && !site.isInUrl ? inlinedBySass(member, members) : member.request;
    const head = headOf(isInlined && language === "less" ? inlinedByLess(site.rule) : site.rule);
    const [open, close] = site.isInUrl ? ["url(", ")"] : ["", ""];
    return { member, head: head + open, literal: literalOf(member, glob, request), clause: close + clause };
  });
}

function inlinedBySass({ request }: Member, members: Member[]): string {
  const stem = withoutExtension(request);
  const wouldFindOther = members.some(
    (it) => it.request !== request && withoutExtension(it.request).replace(/\/_([^/]*)$/, "/$1") === stem,
  );
  return wouldFindOther ? request : stem;
}

function inlinedByLess(rule: StyleRule): StyleRule {
  if (/\b(?:less|css|inline)\b/.test(rule.prelude)) return rule;
  return { ...rule, prelude: rule.prelude ? rule.prelude.replace("(", "(less, ") : "(less)" };
}
