/* The rules that take the place of a glob in a stylesheet. */

import { withSite } from "../../../model/errors";
import type { StyleGlob } from "../../../model/glob";
import type { StyleLanguage } from "../../../model/language";
import type { Banner, BannerPath } from "../../../model/options";
import type { StyleRule, StyleSite } from "../../../model/sites";
import { wait, type Task } from "../../../model/task";
import { quoteString } from "../../syntax/request";
import { parseClause } from "../../syntax/sass-clause";
import { isInterpolated } from "../../syntax/specifier";
import { foldStyle, getIndentBefore } from "../../syntax/style-tokens";
import { createBannerPath, runBanner } from "../banner";
import { findLineBreaks, type Edit } from "../edits";
import { createFileRules, printRuleHead } from "./loads";
import { assignNamespaces } from "./sass-namespaces";

export function* emitStylesheet(
  source: string,
  language: StyleLanguage,
  rules: StyleRule[],
  globs: StyleGlob[],
  negations: StyleSite[],
): Task<Edit[]> {
  const bySite = new Map(globs.map((glob) => [glob.site, glob]));
  const uses = rules.filter(({ keyword }) => keyword === "use").flatMap(({ targets }) => targets);
  const namespaces = assignNamespaces(
    uses.filter((site) => !negations.includes(site)),
    globs.filter(({ site }) => site.rule.keyword === "use"),
  );

  // A glob that Less's variables make is expanded later, from this text. To Less itself, an optional import of no file is nothing.
  const keepsNegations =
    language === "less" && rules.some(({ targets }) => targets.some((it) => isInterpolated(it.specifier)));

  function* emitRule(rule: StyleRule, banner: Banner | undefined): Task<Edit> {
    const head = printRuleHead(rule);
    /** For each target of the rule, the rules that it stands for. */
    const groups: string[][] = [];
    const paths: BannerPath[] = [];
    for (const site of rule.targets) {
      if (negations.includes(site)) {
        groups.push(keepsNegations ? [`@import (optional, less) ${quoteString(site.specifier, language)}`] : []);
        continue;
      }
      const glob = bySite.get(site);
      const loads = glob ? yield* withSite(site, () => wait(createFileRules(glob, namespaces))) : [];
      groups.push(glob ? loads.map(({ head, literal, clause }) => head + literal + clause) : [head + site.text]);
      for (const { member, module, head, clause } of banner ? loads : []) {
        paths.push(createBannerPath(member, glob!, module, (literal) => `${head}${literal}${clause};`));
      }
    }
    const { as } = parseClause(rule.keyword === "use" || rule.keyword === "forward" ? rule.targets[0].clause : "");
    const code = paths.length > 0 ? yield* runBanner(banner!, paths, as?.includes("*") ? undefined : as) : undefined;
    const print = language === "sass" ? printIndented : printBraced;
    const fitted = code && language !== "sass" ? foldStyle(code, language) : code;
    return { start: rule.start, end: rule.end, text: print(source, rule, groups, fitted) };
  }

  const edits: Edit[] = [];
  for (const rule of rules) {
    const first = rule.targets.map((site) => bySite.get(site)).find(Boolean);
    // `@import-glob` becomes `@import` even where it names one file.
    const site = first?.site ?? rule.targets.find((it) => rule.keyword === "import-glob" || negations.includes(it));
    if (site) edits.push(yield* withSite(site, () => emitRule(rule, first?.settings.banner)));
  }
  return edits;
}

/** Each target's rules stand on the line of that target. */
function printBraced(source: string, rule: StyleRule, groups: string[][], banner = ""): string {
  const lines = groups.map((group, index) => {
    const gap = source.slice(index === 0 ? rule.start : rule.targets[index - 1].at, rule.targets[index].at);
    return (findLineBreaks(gap).join("") || (index > 0 ? " " : "")) + group.map((it) => `${it};`).join(" ");
  });
  return lines.join("") + (banner && ` ${banner}${/(?:[;}]|\*\/)$/.test(banner) ? "" : ";"}`);
}

/** Indented Sass allows one rule a line, so only a plain `@import`, which takes a list, keeps later lines in place. */
function printIndented(source: string, rule: StyleRule, groups: string[][], banner = ""): string {
  const rules = groups.flat();
  const isList = rule.keyword === "import" && rules.length > 0 && rule.targets.every(({ clause }) => !clause);
  const lines = isList
    ? [printRuleHead(rule) + rules.map((it) => it.slice(printRuleHead(rule).length)).join(", ")]
    : rules;
  return [...lines, ...(banner ? banner.split(/\r?\n/) : [])].join(`\n${getIndentBefore(source, rule.start) ?? ""}`);
}
