/* How a script uses the variable of a glob import. One that is only read by name needs no object. */

import type { Node, Program } from "@babel/types";
import type { PropertyRead, VariableUse } from "../../../model/sites";
import { visit, type NodePath } from "../../syntax/script-tree";
import { getVariableName } from "./scope";

const TYPE_WRAPPER = /^(?:TS(?:NonNull|As|Satisfies)Expression|TSTypeAssertion|TypeCastExpression)$/;

export function findVariableUse(program: Program, name: string): VariableUse | undefined {
  const use: VariableUse = { reads: [], isInType: false };
  let escapes = false;
  visit(program, (path) => {
    if (getVariableName(path) !== name || /^(?:Import\w*Specifier|JSXAttribute)$/.test(path.parent!.node.type)) return;
    if (isInTypeQuery(path)) return void (use.isInType = true);
    const read = toPropertyRead(path);
    if (read) use.reads.push(read);
    else escapes = true;
  });
  return escapes || use.reads.length === 0 ? undefined : use;
}

function isInTypeQuery({ parent }: NodePath): boolean {
  return parent!.node.type === "TSQualifiedName" ? isInTypeQuery(parent!) : parent!.node.type === "TSTypeQuery";
}

function toPropertyRead(identifier: NodePath): PropertyRead | undefined {
  const { node, key, parent } = identifier;
  const isInJsx = node.type === "JSXIdentifier";
  if (parent!.node.type === "VariableDeclarator" && key === "init") {
    const { id } = parent!.node;
    const names =
      id.type === "ObjectPattern" &&
      id.properties.map((it) => it.type === "ObjectProperty" && readName(it.key, it.computed));
    if (!names || !names.every((it) => typeof it === "string")) return undefined;
    return { steps: [], destructured: { start: node.start!, end: node.end!, names }, isInJsx };
  }

  const steps: PropertyRead["steps"] = [];
  let path = identifier;
  for (; path.key === "object" && "property" in path.parent!.node; path = path.parent!) {
    const { property, start, end, computed } = path.parent!.node as Node & { property: Node; computed?: boolean };
    const name = readName(property, computed);
    if (name === undefined) break;
    steps.push({ name, start: start!, end: end! });
  }
  return steps.length === 0 || isWritten(path) ? undefined : { steps, isInJsx };
}

function readName(node: Node, computed = false): string | undefined {
  if (node.type === "StringLiteral") return node.value;
  return !computed && (node.type === "Identifier" || node.type === "JSXIdentifier") ? node.name : undefined;
}

function isWritten({ key, parent }: NodePath): boolean {
  const { node } = parent!;
  if (TYPE_WRAPPER.test(node.type)) return isWritten(parent!);
  if (node.type === "UnaryExpression") return node.operator === "delete";
  if (node.type === "ObjectProperty") return key === "value" && parent!.parent!.node.type === "ObjectPattern";
  if (key === "left") return /^(?:Assignment(?:Expression|Pattern)|For(?:In|Of)Statement)$/.test(node.type);
  return /^(?:UpdateExpression|ArrayPattern|RestElement)$/.test(node.type);
}
