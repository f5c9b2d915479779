/* The rules that take the place of a glob in a stylesheet. */

import { at } from "../../../model/errors";
import type { Member, StyleGlob } from "../../../model/glob";
import { isSass, type StyleLanguage } from "../../../model/language";
import type { BannerPath } from "../../../model/options";
import { withoutExtension } from "../../../model/paths";
import type { StyleRule } from "../../../model/sites";
import { wait, type Task } from "../../../model/task";
import { parseClause } from "../../syntax/sass-clause";
import { indentBefore, styleOnOneLine } from "../../syntax/style-tokens";
import { bannerPath, runBanner } from "../banner";
import { lineBreaksIn, type Edit } from "../edits";
import { literalOf } from "../literal";
import { distribute } from "./sass-configuration";
import { assignNamespaces, namespaceOf } from "./sass-namespaces";

/** What follows the keyword in one file's rule. */
interface Load {
  member: Member;
  literal: string;
  clause: string;
  module?: string;
}

export function* emitStylesheet(
  source: string,
  language: StyleLanguage,
  rules: StyleRule[],
  globs: StyleGlob[],
): Task<Edit[]> {
  const bySite = new Map(globs.map((glob) => [glob.site, glob]));
  const uses = rules.filter(({ keyword }) => keyword === "use").flatMap(({ targets }) => targets);
  const namespaces = assignNamespaces(
    uses,
    globs.filter(({ site }) => site.rule.keyword === "use"),
  );

  function* emitRule(rule: StyleRule, { site: first, settings }: StyleGlob): Task<Edit> {
    const head = [`@${rule.keyword} `, rule.lessOptions && `${rule.lessOptions} `].join("");
    const groups: string[][] = [];
    const paths: BannerPath[] = [];
    for (const site of rule.targets) {
      const glob = bySite.get(site);
      const loads = glob ? yield* at(site, () => wait(loadsOf(glob, namespaces))) : [];
      groups.push(glob ? loads.map(({ literal, clause }) => literal + clause) : [site.text]);
      for (const { member, module, clause } of settings.banner ? loads : []) {
        paths.push(bannerPath(member, glob!, module, (literal) => `${head}${literal}${clause};`));
      }
    }
    const { as } = parseClause(rule.keyword === "import" ? "" : first.clause);
    const varname = as?.includes("*") ? undefined : as;
    const banner = paths.length > 0 ? yield* runBanner(settings.banner!, paths, varname) : undefined;
    const print = language === "sass" ? printIndented : printBraced;
    return { start: rule.start, end: rule.end, text: print({ source, language, rule, head, groups, banner }) };
  }

  const edits: Edit[] = [];
  for (const rule of rules) {
    const first = rule.targets.map((site) => bySite.get(site)).find(Boolean);
    if (first) edits.push(yield* at(first.site, () => emitRule(rule, first)));
  }
  return edits;
}

function loadsOf(glob: StyleGlob, namespaces: Map<Member, string>): Load[] {
  const { site, members } = glob;
  if (site.rule.keyword === "import") {
    const clause = site.clause && ` ${site.clause}`;
    return members.map((member) => ({ member, literal: literalOf(member, glob, importRequest(member, glob)), clause }));
  }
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
    const parts = [alias && `as ${alias}`, visibility, configured.get(member)].filter(Boolean);
    return { member, module, literal: literalOf(member, glob), clause: parts.map((part) => ` ${part}`).join("") };
  });
}

/** Sass inlines a CSS file only if its extension is left off, as it was in the pattern. */
function importRequest({ request }: Member, { language, specifier, members, site }: StyleGlob): string {
  if (!isSass(language) || !request.endsWith(".css") || specifier.pattern.endsWith(".css") || site.clause)
    return request;
  const stem = withoutExtension(request);
  const wouldFindOther = members.some(
    (it) => it.request !== request && withoutExtension(it.request).replace(/\/_([^/]*)$/, "/$1") === stem,
  );
  return wouldFindOther ? request : stem;
}

interface Expansion {
  source: string;
  language: StyleLanguage;
  rule: StyleRule;
  head: string;
  /** For each target of the rule, what it stands for. */
  groups: string[][];
  banner: string | undefined;
}

/** Each target's rules stand on the line of that target. */
function printBraced({ source, language, rule, head, groups, banner }: Expansion): string {
  const lines = groups.map((group, index) => {
    const gap = source.slice(index === 0 ? rule.start : rule.targets[index - 1].at, rule.targets[index].at);
    return (lineBreaksIn(gap).join("") || (index > 0 ? " " : "")) + group.map((it) => `${head}${it};`).join(" ");
  });
  const code = banner ? styleOnOneLine(banner, language) : "";
  return lines.join("") + (code && ` ${code}${/(?:[;}]|\*\/)$/.test(code) ? "" : ";"}`);
}

/** Indented Sass allows one rule a line, so only a plain `@import`, which takes a list, keeps later lines in place. */
function printIndented({ source, rule, head, groups, banner }: Expansion): string {
  const targets = groups.flat();
  const isList = rule.keyword === "import" && targets.length > 0 && rule.targets.every(({ clause }) => !clause);
  const lines = (isList ? [targets.join(", ")] : targets).map((it) => head + it);
  return [...lines, ...(banner ? banner.split(/\r?\n/) : [])].join(`\n${indentBefore(source, rule.start) ?? ""}`);
}
