import type { Node, Program, Statement } from "@babel/types";
import { once } from "../../../model/memo";
import { visit, type NodePath } from "../../syntax/script-tree";

const FUNCTION = /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression|(?:Object|Class|ClassPrivate)Method)$/;
const VAR_SCOPE = new RegExp(`${FUNCTION.source}|^(?:StaticBlock|TSModuleBlock)$`);
// The parts of a function or a `switch` that may not see the variables of its body.
const BEFORE_BODY = ["key", "decorators", "params", "discriminant"];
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
  return findEnclosing(owner, declaration.kind === "var" ? VAR_SCOPE : BLOCK);
}

/**
 * The identifiers that mean the imported variable `name`, and not a local one of that name. Gives nothing if one of
 * them could mean either.
 */
export function findReferences(program: Program, name: string): NodePath[] | undefined {
  const references: NodePath[] = [];
  const localScopes = new Set<Node>();
  visit(program, (path) => {
    if (getVariableName(path) !== name || isOtherName(path)) return;
    const scope = findDeclaredScope(path);
    if (scope) localScopes.add(scope);
    else references.push(path);
  });
  const imported: NodePath[] = [];
  for (const reference of references) {
    let path = reference;
    let isBeforeBody = false;
    for (; path.parent && !localScopes.has(path.node); path = path.parent)
      isBeforeBody = BEFORE_BODY.includes(path.key);
    if (!localScopes.has(path.node)) imported.push(reference);
    else if (isBeforeBody) return undefined;
  }
  return imported;
}

/** A name in the braces of an import, an attribute's in JSX, or the `b` of the type `a.b`. */
function isOtherName({ key, parent }: NodePath): boolean {
  const { type } = parent!.node;
  return /^(?:Import\w*Specifier|JSXAttribute)$/.test(type) || (type === "TSQualifiedName" && key === "right");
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
