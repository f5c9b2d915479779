/*
 * Most globs stand among a script's first imports, and loading the parser takes longer than all else that a small
 * project needs. Before the first statement that is no import there can be no JSX, template or regular expression, so
 * a few tokens read that far exactly. At anything unusual this gives up, and the parser takes over.
 */

import type { ScriptLanguage } from "../../../model/language";
import { once } from "../../../model/memo";
import type { Binding, ScriptScan, ScriptSite } from "../../../model/sites";
import { isGlob } from "../../syntax/specifier";
import { mayHoldGlob } from "../quick";
import { bracketsPairUp } from "./brackets";
import { scanSyntaxTree } from "./tree";

const SPACE_AND_COMMENTS = /(?:\s+|\/\/.*|\/\*[^]*?\*\/){0,999}/y;
// A name in ASCII, a string with no escape, or a mark of an import clause.
const TOKEN = /[a-z_$][\w$]*(?![\w$\\\u0080-\uffff])|"[^"\\\r\n]*"|'[^'\\\r\n]*'|[{}*,:;]/iy;
const LINE_BREAK = /[\r\n\u2028\u2029]/;
// In an import clause these words are names in one dialect and keywords in another, so the parser decides.
const MODIFIER = /^(?:type|typeof|source|defer|module)$/;
const BINDINGS = /^(?:([\w$]+)(?: , |$))?(?:\* as ([\w$]+)|\{ ((?:[\w$]+ (?:as [\w$]+ )?(?:, |(?=\})))*)\})?$/;
const GENERATED_NAME_OR_ESCAPE = /(?<![\w$])_[gG]lob|\\u/;

interface Token {
  text: string;
  start: number;
  end: number;
  startsLine: boolean;
}

interface Statement {
  site: ScriptSite;
  /** Its bindings were understood. */
  isPlain: boolean;
}

const isString = (text: string): boolean => text[0] === '"' || text[0] === "'";
const isName = (text: string): boolean => /^[\w$]/.test(text);

/** The scan of a script whose globs all stand in plain `import` and `export … from` statements at its start. */
export function scanLeadingImports(source: string, language: ScriptLanguage): ScriptScan | undefined {
  const starts: number[] = [];
  const sites: ScriptSite[] = [];
  let end = skipDirectives(source);
  for (let statement = readStatement(source, end); statement; statement = readStatement(source, end)) {
    const { site, isPlain } = statement;
    end = site.end;
    starts.push(site.start);
    if (!isGlob(site.specifier)) continue;
    if (!isPlain) return undefined;
    sites.push(site);
  }
  if (sites.length === 0 || /webpack[A-Z]/.test(source.slice(0, end)) || mayHoldGlob(source.slice(end), language)) {
    return undefined;
  }

  // The parser decides whether such a script is broken, and so goes on as it is.
  if (!bracketsPairUp(source)) return undefined;

  // Generated code uses names such as `pages0`. Only the parser can tell whether such a word in the source is a
  // variable.
  const names = new Set<string>();
  for (const { bindings } of sites) for (const { name } of bindings) names.add(name);
  if (GENERATED_NAME_OR_ESCAPE.test(source) || [...names].some((name) => holdsDerivedName(source, name)))
    return undefined;

  const getTreeScan = once(() => ({ scan: scanSyntaxTree(source, language) }));
  return {
    sites,
    computed: [],
    identifiers: names,
    hasModuleStatementBeside: (others) =>
      starts.some((start) => !others.includes(start)) ||
      (/import|export/.test(source.slice(end)) && Boolean(getTreeScan().scan?.hasModuleStatementBeside(others))),
    ownsRequire: () => source.includes("require") && Boolean(getTreeScan().scan?.ownsRequire()),
    declares: (name) => source.includes(name) && Boolean(getTreeScan().scan?.declares(name)),
    findUses: (name) => getTreeScan().scan?.findUses(name),
  };
}

/** Whether a word of the source starts like `pages0`, `pages$home` or `_pages`. */
function holdsDerivedName(source: string, name: string): boolean {
  for (let at = source.indexOf(name); at >= 0; at = source.indexOf(name, at + 1)) {
    const startsWord = (index: number): boolean => !isName(source[index - 1] ?? "");
    if (startsWord(at) ? /[\d$]/.test(source[at + name.length]) : source[at - 1] === "_" && startsWord(at - 1))
      return true;
  }
  return false;
}

function readToken(source: string, from: number): Token {
  SPACE_AND_COMMENTS.lastIndex = from;
  const start = from + SPACE_AND_COMMENTS.exec(source)![0].length;
  TOKEN.lastIndex = start;
  const text = TOKEN.exec(source)?.[0] ?? "";
  return { text, start, end: start + text.length, startsLine: LINE_BREAK.test(source.slice(from, start)) };
}

/** Where a leading `"use client"` or `"use strict"` ends, or 0. */
function skipDirectives(source: string, from = 0): number {
  const directive = readToken(source, from);
  const next = readToken(source, directive.end);
  if (!isString(directive.text)) return from;
  if (next.text === ";") return skipDirectives(source, next.end);
  return next.startsLine && /^(?:import|export)$/.test(next.text) ? directive.end : from;
}

/** The statement at `from`, if it names a module. */
function readStatement(source: string, from: number): Statement | undefined {
  let token = readToken(source, from);
  /** Gives the current token, and moves on to the next. */
  function advance(): Token {
    const current = token;
    token = readToken(source, current.end);
    return current;
  }
  const { text: keyword, start } = advance();
  if (keyword !== "import" && keyword !== "export") return undefined;

  const clause: string[] = [];
  while (/^[\w${}*,]/.test(token.text) && !/^(?:import|export)$/.test(token.text)) clause.push(advance().text);
  const isBare = keyword === "import" && clause.length === 0;
  if (!isString(token.text) || !(isBare || clause.pop() === "from")) return undefined;
  if (keyword === "export" && !/^(?:type )?(?:\*(?: as \S+)?|\{[^{}]*\})$/.test(clause.join(" "))) return undefined;

  const literal = advance();
  let { end } = literal;
  const attributes: Record<string, string> = {};
  if (token.text === "with") {
    advance();
    if (advance().text !== "{") return undefined;
    while ((token.text as string) !== "}") {
      const name = advance().text;
      const colon = advance().text;
      const value = advance().text;
      if (!/^[a-z]\w*$/i.test(name) || colon !== ":" || !isString(value)) return undefined;
      attributes[name] = value.slice(1, -1);
      if ((token.text as string) === ",") advance();
      else if ((token.text as string) !== "}") return undefined;
    }
    end = advance().end;
  }
  if (token.text === ";") end = token.end;
  else if (token.text === "assert" || (!token.startsLine && token.start < source.length)) return undefined;

  const isExportAll = keyword === "export" && clause.join() === "*";
  const bindings = isBare || isExportAll ? [] : readBindings(clause);
  const site: ScriptSite = {
    form: isExportAll ? "export-all" : keyword,
    specifier: literal.text.slice(1, -1),
    at: literal.start,
    quote: literal.text[0],
    start,
    end,
    bindings: bindings ?? [],
    attributes,
    attributesKeyword: "with",
    comments: "",
    followsOpenStatement: from > 0 && source[from - 1] !== ";",
  };
  return { site, isPlain: bindings !== undefined };
}

/** The bindings of `a`, `* as b`, `{ c, d as e }`, or of `a` and one of the others. */
function readBindings(clause: string[]): Binding[] | undefined {
  const [whole, main, namespace, list = ""] = BINDINGS.exec(clause.join(" ")) ?? [];
  if (!whole || clause.some((text) => MODIFIER.test(text))) return undefined;
  const bindings: Binding[] = [];
  if (main) bindings.push({ kind: "default", imported: "default", name: main, typeOnly: false });
  if (namespace) bindings.push({ kind: "namespace", imported: "*", name: namespace, typeOnly: false });
  for (const [, imported, name = imported] of list.matchAll(/([\w$]+)(?: as ([\w$]+))?/g))
    bindings.push({ kind: "named", imported, name, typeOnly: false });
  return bindings;
}
