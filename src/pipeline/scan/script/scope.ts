import type { Node, Program, Statement } from "@babel/types";
import { once } from "../../../model/memo";
import { visit, type NodePath } from "../../syntax/script-tree";

const FUNCTION = /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression|(?:Object|Class|ClassPrivate)Method)$/;
const BLOCK = /^(?:Program|BlockStatement|StaticBlock|TSModuleBlock|SwitchStatement|For(?:In|Of)?Statement)$/;
const INERT = /^(?:Import|ExportAll|Function|TSInterface|TSTypeAlias)Declaration$/;

/** The name of the variable that a node stands for; a property's name is none. */
export function getVariableName({ node, key, parent }: NodePath): string | undefined {
  if (node.type !== "Identifier" && node.type !== "JSXIdentifier") return undefined;
  const isProperty = (key === "property" || key === "key") && !(parent?.node as { computed?: boolean }).computed;
  return isProperty ? undefined : node.name;
}

/** If an identifier declares a variable, the node throughout which that variable is seen. */
export function findDeclaredScope(identifier: NodePath): Node | undefined {
  let path = identifier;
  while (path.parent && isPartOfPattern(path)) path = path.parent;
  const { key, parent: owner } = path;
  if (!owner) return undefined;
  const { type } = owner.node;
  if (key === "params" || key === "param") return owner.node;
  if (key === "local" && type.startsWith("Import")) return findEnclosing(owner, BLOCK);
  if (key !== "id") return undefined;
  if (type === "FunctionExpression" || type === "ClassExpression") return owner.node;
  if (type === "FunctionDeclaration" || type === "ClassDeclaration") return findEnclosing(owner, BLOCK);
  const declaration = owner.parent?.node;
  if (declaration?.type !== "VariableDeclaration" || declaration.declare) return undefined;
  return findEnclosing(owner, declaration.kind === "var" ? FUNCTION : BLOCK);
}

function isPartOfPattern({ key, parent }: NodePath): boolean {
  const type = parent?.node.type;
  if (type === "ObjectProperty") return key === "value";
  if (type === "AssignmentPattern") return key === "left";
  return /^(?:ObjectPattern|ArrayPattern|RestElement|TSParameterProperty)$/.test(type ?? "");
}

function findEnclosing(from: NodePath, type: RegExp): Node {
  let path = from.parent ?? from;
  while (path.parent && !type.test(path.node.type)) path = path.parent;
  return path.node;
}

/**
 * An import is hoisted, but the `var` that replaces a glob import is not. Returns a function that gives the offset to
 * declare `names` at, if code above their statement may read them, also through a hoisted function.
 */
export function createHoisting(program: Program): (statement: Node, names: string[]) => number | undefined {
  const running = program.body.filter((statement) => !INERT.test(unwrapExport(statement).type));
  const uses = once(() => findFirstUses(running));
  const functions = program.body
    .map(unwrapExport)
    .flatMap((node) => (node.type === "FunctionDeclaration" && node.id ? [node.id.name] : []));

  return (statement, names) => {
    if (running.length === 0 || running[0].start! >= statement.start!) return undefined;
    const isUsedAbove = (name: string): boolean => (uses().get(name) ?? Infinity) < statement.start!;
    return names.some(isUsedAbove) || functions.some(isUsedAbove) ? running[0].start! : undefined;
  };
}

function unwrapExport(statement: Statement): Node {
  return ("declaration" in statement && statement.declaration) || statement;
}

function findFirstUses(statements: Statement[]): Map<string, number> {
  const uses = new Map<string, number>();
  for (const statement of statements) {
    visit(statement, (path) => {
      const name = getVariableName(path);
      if (name && !uses.has(name)) uses.set(name, statement.start!);
    });
  }
  return uses;
}
