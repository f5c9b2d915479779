import { getNestingChange, tokenize, withLineFeeds } from "./style-tokens";

/** What follows the URL of `@use` or `@forward`. */
export interface SassClause {
  /** `C`, `*` or `c-*`. */
  as?: string;
  /** `show …` or `hide …`, or text that Sass will reject. */
  visibility: string;
  /** The items of `with (…)`, such as `$x: 1`, by their variable. */
  configuration: Map<string, string>;
}

/** Sass takes `_` and `-` for the same character. */
export function normalizeVariable(name: string): string {
  return name.replace(/^\$/, "").replaceAll("_", "-");
}

export function parseClause(clause: string): SassClause {
  const text = withoutComments(clause).trim();
  const as = /^as(?:\s+|(?=\*))([^\s]+)/.exec(text);
  const rest = text.slice(as?.[0].length ?? 0).trim();
  const opening = rest.endsWith(")") ? /(?:^|\s)with\s*\(/.exec(rest) : null;
  const items = opening ? splitAtCommas(rest.slice(opening.index + opening[0].length, -1)) : [];
  return {
    as: as?.[1],
    visibility: rest.slice(0, opening?.index),
    configuration: new Map(items.map((item) => [normalizeVariable(item.split(":")[0].trim()), item])),
  };
}

const WITH_LITERAL_MAP = /^,\s*(?:\$with\s*:\s*)?\((.*)\)\s*,?$/s;
const LITERAL_KEY = /^(["']?)([\w\u0080-\uffff-]+)\1\s*:/;

/** The items of the `$with` that follows the URL of `load-css()`, by their variable, if its keys are written out. */
export function parseWithArgument(clause: string): SassClause["configuration"] | undefined {
  const map = WITH_LITERAL_MAP.exec(withoutComments(clause).trim());
  const items = map && splitAtCommas(map[1]);
  if (!items?.every((item) => LITERAL_KEY.test(item))) return undefined;
  return new Map(items.map((item) => [normalizeVariable(LITERAL_KEY.exec(item)![2]), item]));
}

function withoutComments(text: string): string {
  return Array.from(tokenize(text, "scss"), (it) => (it.kind === "comment" ? " " : text.slice(it.start, it.end))).join(
    "",
  );
}

function splitAtCommas(text: string): string[] {
  const items = [""];
  let depth = 0;
  for (const token of tokenize(text, "scss")) {
    depth += getNestingChange(text, token);
    if (depth === 0 && text[token.start] === ",") items.push("");
    else items[items.length - 1] += text.slice(token.start, token.end);
  }
  return items.map((item) => item.trim()).filter(Boolean);
}

/** The variables that a stylesheet declares `!default` at its top level, which are those that `with` can set. */
export function findDefaultVariables(stylesheet: string, language: "scss" | "sass"): string[] {
  const source = withLineFeeds(stylesheet);
  const names: string[] = [];
  let declared: string | undefined;
  let atStatementStart = true;
  let depth = 0;
  for (const token of tokenize(source, language)) {
    const text = source.slice(token.start, token.end);
    if (token.kind === "comment" || (token.kind === "space" && (language === "scss" || text !== "\n"))) continue;
    depth += getNestingChange(source, token);
    if (depth > 0) continue;
    const isNested = language === "sass" && token.start > 0 && source[token.start - 1] !== "\n";
    if (atStatementStart) declared = text[0] === "$" && !isNested ? text : undefined;
    if (text === "!default" && declared) names.push(normalizeVariable(declared));
    atStatementStart = text === ";" || text === "}" || text === "\n";
  }
  return names;
}
