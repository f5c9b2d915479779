/* How a script uses the variable of a glob import. */

import type { File, Node } from "@babel/types";
import type { PropertyUse } from "../../../model/sites";
import type { NodePath } from "../../syntax/script-tree";
import { readDottedName } from "./forms";
import { findReferences } from "./scope";

const TYPE_WRAPPER = /^(?:TS(?:NonNull|As|Satisfies|Instantiation)Expression|TSTypeAssertion|TypeCastExpression)$/;

/** Gives nothing unless every use of the variable names a property, or only looks at them all. */
export function findPropertyUses({ program, comments }: File, name: string): PropertyUse[] | undefined {
  // A compiler turns `@jsx ui.h` into calls that the tree does not show.
  if (comments?.some(({ value }) => value.includes("@jsx") && value.includes(name))) return undefined;
  const uses: PropertyUse[] = [];
  for (const identifier of findReferences(program, name) ?? []) {
    const found = toPropertyUses(identifier);
    if (!found) return undefined;
    uses.push(...found);
  }
  return uses.some(({ action }) => action !== "type") ? uses : undefined;
}

function isInTypeQuery({ parent }: NodePath): boolean {
  return parent!.node.type === "TSQualifiedName" ? isInTypeQuery(parent!) : parent!.node.type === "TSTypeQuery";
}

function toPropertyUses(identifier: NodePath): PropertyUse[] | undefined {
  const variable = { start: identifier.node.start!, end: identifier.node.end! };
  if (isInTypeQuery(identifier)) return [{ variable, names: [], action: "type" }];

  const names: string[] = [];
  let path = identifier;
  for (; path.key === "object" && "property" in path.parent!.node; path = path.parent!) {
    const { property, computed } = path.parent!.node as Node & { property: Node; computed?: boolean };
    const name = readName(property, computed);
    if (name === undefined) break;
    names.push(name);
  }
  const taken = readDestructuredNames(path);
  if (taken) return taken.map((name) => ({ variable, names: [...names, name], action: "read" }));
  while (TYPE_WRAPPER.test(path.parent!.node.type)) path = path.parent!;
  return names.length > 0 || isOnlyLookedAt(identifier) ? [{ variable, names, action: getAction(path) }] : undefined;
}

/** `a` and `b`, if the expression is the value in `const { a, b } = …`. */
function readDestructuredNames({ key, parent }: NodePath): string[] | undefined {
  const { node } = parent!;
  if (node.type !== "VariableDeclarator" || key !== "init" || node.id.type !== "ObjectPattern") return undefined;
  const names = node.id.properties.map((property) =>
    property.type === "ObjectProperty" ? readName(property.key, property.computed) : undefined,
  );
  return names.length > 0 && names.every((it) => it !== undefined) ? names : undefined;
}

function getAction(path: NodePath): PropertyUse["action"] {
  if (isWritten(path)) return "write";
  return isCalled(path) ? "call" : "read";
}

/** As in `Object.keys(ns)`, `{ ...ns }`, `key in ns` and `ns[key]`, none of which can add a key. */
function isOnlyLookedAt({ key, parent }: NodePath): boolean {
  const { node } = parent!;
  if (node.type === "CallExpression") return /^Object\.(?:keys|values|entries)$/.test(readDottedName(node.callee));
  if (key === "object") return !isWritten(parent!) && !TYPE_WRAPPER.test(parent!.parent!.node.type);
  return node.type === "SpreadElement" || (key === "right" && /^(?:BinaryExpression|ForInStatement)$/.test(node.type));
}

function readName(node: Node, computed = false): string | undefined {
  if (node.type === "StringLiteral") return node.value;
  return !computed && (node.type === "Identifier" || node.type === "JSXIdentifier") ? node.name : undefined;
}

function isCalled({ key, parent }: NodePath): boolean {
  const { type } = parent!.node;
  return (key === "callee" && type !== "NewExpression") || key === "tag" || type === "Decorator";
}

function isWritten({ key, parent }: NodePath): boolean {
  const { node } = parent!;
  if (node.type === "UnaryExpression") return node.operator === "delete";
  if (node.type === "ObjectProperty") return key === "value" && parent!.parent!.node.type === "ObjectPattern";
  if (key === "left") return /^(?:Assignment(?:Expression|Pattern)|For(?:In|Of)Statement)$/.test(node.type);
  return /^(?:UpdateExpression|ArrayPattern|RestElement)$/.test(node.type);
}
