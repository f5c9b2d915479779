/* The glob sites of a script, from its syntax tree. */

import type { Comment, Node } from "@babel/types";
import type { ScriptLanguage } from "../../../model/language";
import type { ScriptScan, ScriptSite } from "../../../model/sites";
import { parseScript, visit } from "../../syntax/script-tree";
import { isGlob, isUrl } from "../../syntax/specifier";
import { formsOf, type Form } from "./forms";
import { parseImportsAlone } from "./imports-alone";
import { createHoisting, declaredScope, variableName } from "./scope";

/** Finds the glob sites of a script. With `directories`, any import of what could be a folder is one too. */
export function scanScript(source: string, language: ScriptLanguage, directories = false): ScriptScan | undefined {
  const identifiers = new Set<string>();
  const file = parseScript(source, language) ?? parseImportsAlone(source, language, identifiers);
  if (!file) return undefined;
  const { program } = file;
  const requireScopes: Node[] = [];
  const afterOpenStatement = new Set<number>();
  const forms: Form[] = [];

  visit(program, (path) => {
    const name = variableName(path);
    if (name) identifiers.add(name);
    const scope = name === "require" && declaredScope(path);
    if (scope) requireScopes.push(scope);
    for (const form of formsOf(path.node)) forms.push(form);
    statementsIn(path.node).forEach((statement, index, all) => {
      if (index > 0 && source[all[index - 1].end! - 1] !== ";") afterOpenStatement.add(statement.start!);
    });
  });

  const hoisting = createHoisting(program);
  const sites: ScriptSite[] = [];
  const ordinary: string[] = [];
  for (const { node, literal, ...form } of forms) {
    const specifier = literal.value;
    if (!isGlob(specifier) && !(directories && mayBeFolder(specifier))) {
      ordinary.push(specifier);
      continue;
    }
    if (form.form === "require" && requireScopes.some((scope) => contains(scope, node))) continue;
    const comments = form.form === "dynamic" ? magicComments(file.comments ?? [], node) : "";
    if (/webpackIgnore:\s*true/.test(comments)) continue;
    const names = form.form === "import" ? form.bindings!.map(({ name }) => name) : [];
    sites.push({
      bindings: [],
      attributes: {},
      ...form,
      specifier,
      at: literal.start!,
      quote: source[literal.start!] === "'" ? "'" : '"',
      start: node.start!,
      end: node.end!,
      followsOpenStatement: afterOpenStatement.has(node.start!),
      hoistTo: names.length > 0 ? hoisting(node, names) : undefined,
      comments,
    });
  }

  return {
    sites: sites.sort((a, b) => a.start - b.start),
    ordinary,
    identifiers,
    moduleStatements: program.body.filter(({ type }) => /^(?:Import|Export)/.test(type)).map(({ start }) => start!),
    ownsRequire: requireScopes.includes(program),
  };
}

function statementsIn(node: Node): Node[] {
  if (node.type === "Program" || node.type === "BlockStatement") return [...node.directives, ...node.body];
  if (node.type === "StaticBlock" || node.type === "TSModuleBlock") return node.body;
  return node.type === "SwitchCase" ? node.consequent : [];
}

function mayBeFolder(specifier: string): boolean {
  return specifier !== "" && !isUrl(specifier);
}

function contains(outer: Node, inner: Node | Comment): boolean {
  return outer.start! <= inner.start! && inner.end! <= outer.end!;
}

function magicComments(comments: Comment[], call: Node): string {
  return comments
    .filter((comment) => contains(call, comment) && /webpack[A-Z]/.test(comment.value))
    .map(({ value }) => `/* ${value.replace(/\s+/g, " ").replaceAll("*/", "*\\/").trim()} */ `)
    .join("");
}
