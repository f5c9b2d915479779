/* The glob sites of a script, from its syntax tree. */

import type { Comment, Node } from "@babel/types";
import type { ScriptLanguage } from "../../../model/language";
import { memoize } from "../../../model/memo";
import type { ScriptScan, ScriptSite, Span } from "../../../model/sites";
import { parseScript, visit, type NodePath } from "../../syntax/script-tree";
import { isGlob, isUrl } from "../../syntax/specifier";
import { findTemplateFault } from "../../syntax/template";
import { readDottedName, readForms, type Form } from "./forms";
import { createHoisting, findDeclaredScope, getVariableName } from "./scope";
import { parseImportsAlone } from "./unknown-syntax";
import { findPropertyUses } from "./uses";

// A list of settings, one of which is webpack's. A comment that only quotes one, as commented-out code does, is none.
const MAGIC_COMMENT = /^[\s*]*(?:["']?\w+["']?\s*:[^,:]*,\s*)*["']?webpack[A-Z]\w*["']?\s*:/;

export interface TreeScan extends ScriptScan {
  /** The specifiers of the imports and exports that are no globs. */
  ordinary: string[];
}

/** Finds the glob sites of a script. With `directories`, any import of what could be a folder is one too. */
export function scanSyntaxTree(source: string, language: ScriptLanguage, directories = false): TreeScan | undefined {
  const identifiers = new Set<string>();
  const whole = parseScript(source, language);
  const file = whole ?? parseImportsAlone(source, language, identifiers);
  if (!file) return undefined;
  const { program } = file;
  const declared = new Set<string>();
  const requireScopes: Node[] = [];
  const afterOpenStatement = new Set<number>();
  const forms: Form[] = [];
  let ownsRequire = false;

  visit(program, (path) => {
    const name = getVariableName(path);
    if (name) identifiers.add(name);
    const scope = name && findDeclaredScope(path);
    // A type, an enum and a namespace have no such scope.
    if (name && (scope || path.key === "id")) declared.add(name);
    if (scope === program && name === "require") ownsRequire = true;
    if (scope && name === "require" && !isNodesRequire(path)) requireScopes.push(scope);
    for (const form of readForms(path.node)) forms.push(isDropped(path) ? { ...form, dropsResult: true } : form);
    getStatements(path.node).forEach((statement, index, all) => {
      if (index > 0 && source[all[index - 1].end! - 1] !== ";") afterOpenStatement.add(statement.start!);
    });
  });

  const hoisting = createHoisting(program);
  const sites: ScriptSite[] = [];
  const ordinary: string[] = [];
  const computed: ScriptScan["computed"] = [];
  for (const { node, literal, ...form } of forms) {
    const { value: specifier, template } = literal;
    if (!template && !isGlob(specifier) && !(directories && mayBeFolder(specifier))) {
      ordinary.push(specifier);
      continue;
    }
    if (form.form === "require" && requireScopes.some((scope) => contains(scope, node))) continue;
    const comments = findMagicComments(
      file.comments?.filter((it) => !template || !contains(template, it)) ?? [],
      node,
      source,
    );
    if (form.form === "dynamic" && /webpackIgnore:\s*true/.test(comments)) continue;
    const onlyInImport = `stands in ${form.form}(). Only import() can take one, as in await import(\`${specifier}\`)`;
    const fault = template && (form.form === "dynamic" ? findTemplateFault(template.parts) : onlyInImport);
    if (fault) {
      computed.push({ specifier, at: literal.start!, fault });
      continue;
    }
    const names = form.form === "import" ? form.bindings!.map(({ name }) => name) : [];
    sites.push({
      bindings: [],
      attributes: {},
      ...form,
      specifier,
      template,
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
    computed,
    identifiers,
    hasModuleStatementBeside: (starts) =>
      program.body.some(({ type, start }) => /^(?:Import|Export)/.test(type) && !starts.includes(start!)),
    ownsRequire: () => ownsRequire,
    declares: (name) => (whole ? declared : identifiers).has(name),
    // Code in unknown syntax, or in a string for `eval`, may do anything with a variable.
    findUses: memoize((name) => (whole && !identifiers.has("eval") ? findPropertyUses(file, name) : undefined)),
  };
}

function getStatements(node: Node): Node[] {
  if (node.type === "Program" || node.type === "BlockStatement") return [...node.directives, ...node.body];
  if (node.type === "StaticBlock" || node.type === "TSModuleBlock") return node.body;
  return node.type === "SwitchCase" ? node.consequent : [];
}

/** Whether nothing gets the value of an expression: `a();`, `await a();` or `void a()`. */
function isDropped({ parent }: NodePath): boolean {
  const node = parent?.node;
  if (node?.type === "AwaitExpression") return isDropped(parent!);
  return node?.type === "ExpressionStatement" || (node?.type === "UnaryExpression" && node.operator === "void");
}

/** `const require = createRequire(import.meta.url)` asks for files as an ordinary `require` does. */
function isNodesRequire({ parent }: NodePath): boolean {
  const call = parent?.node.type === "VariableDeclarator" ? parent.node.init : undefined;
  if (call?.type !== "CallExpression" || call.arguments.length !== 1) return false;
  const isForOwnFile = /^(?:import\.meta\.(?:url|filename)|__filename)$/.test(readDottedName(call.arguments[0]));
  return isForOwnFile && /(?:^|\.)createRequire$/.test(readDottedName(call.callee));
}

function mayBeFolder(specifier: string): boolean {
  return specifier !== "" && !isUrl(specifier);
}

function contains(outer: Node | Span, inner: Node | Comment): boolean {
  return outer.start! <= inner.start! && inner.end! <= outer.end!;
}

/** Webpack's magic comments within a call or a statement, or right before a statement. */
function findMagicComments(comments: Comment[], node: Node, source: string): string {
  // A comment that ends the line of another statement belongs to that one.
  const isBefore = ({ start, end, loc }: Comment): boolean =>
    node.type.endsWith("Declaration") &&
    end! <= node.start! &&
    source.slice(end, node.start!).trim() === "" &&
    (loc!.end.line === node.loc!.start.line || source.slice(start! - loc!.start.column, start).trim() === "");
  return comments
    .filter((comment) => MAGIC_COMMENT.test(comment.value) && (contains(node, comment) || isBefore(comment)))
    .map(({ value }) => `/* ${value.replace(/\s+/g, " ").replaceAll("*/", "*\\/").trim()} */ `)
    .join("");
}
