import type { StyleLanguage } from "../../../model/language";
import type { StyleRule } from "../../../model/sites";
import { parseClause } from "../../syntax/sass-clause";
import { foldStyle, getNestingChange, readToken, type Token } from "../../syntax/style-tokens";
import { addTarget } from "./target";

const CALL_UP_TO_URL = /\s*(?:([\w\u0080-\uffff-]+)\.)?load[-_]css\s*\(\s*(?:\$url\s*:\s*)?(?=["'])/y;

/**
 * Reads `@include meta.load-css("…")` at `head`, if that is what stands there. The `earlier` rules tell which namespace
 * `sass:meta` has.
 */
export function readLoadCss(
  source: string,
  head: Token,
  language: StyleLanguage,
  earlier: StyleRule[],
): StyleRule | undefined {
  const keyword = source.slice(head.start, head.end);
  if (keyword !== "@include" && (keyword !== "+" || language !== "sass")) return undefined;
  CALL_UP_TO_URL.lastIndex = head.end;
  const call = CALL_UP_TO_URL.exec(source);
  if (!call || !earlier.some((rule) => getMetaNamespace(rule) === (call[1] ?? "*"))) return undefined;

  const url = readToken(source, CALL_UP_TO_URL.lastIndex, language);
  let last = url;
  for (let depth = 1; depth > 0; depth += getNestingChange(source, last)) {
    if (last.end >= source.length) return undefined;
    last = readToken(source, last.end, language);
  }
  const end = last.end + (/^[ \t]*;/.exec(source.slice(last.end, last.end + 80))?.[0].length ?? 0);
  const rule: StyleRule = {
    keyword: "load-css",
    start: head.start,
    end,
    prelude: foldStyle(call[0], language),
    targets: [],
  };
  addTarget(rule, source, url, last.start, language);
  // In `load-css("a/" + $b)` the string is only a part of the URL. So nothing but a further argument may follow it.
  return /^(?:,|$)/.test(rule.targets[0].clause) ? rule : undefined;
}

function getMetaNamespace({ keyword, targets: [target] }: StyleRule): string | undefined {
  return keyword === "use" && target?.specifier === "sass:meta" ? (parseClause(target.clause).as ?? "meta") : undefined;
}
