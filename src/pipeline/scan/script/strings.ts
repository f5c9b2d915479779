/* The fixed texts of an expression that makes a string. */

import type { Node } from "@babel/types";

const PLACEHOLDER_ALONE = ["", ""];

/**
 * The texts around the placeholders of the template that a node spells, or nothing if it need not be a string.
 * `"./l/" + lang + "/*.js"` and `"./l/".concat(lang, "/*.js")` both give `./l/` and `/*.js`.
 */
export function readStringParts(node: Node): string[] | undefined {
  if (node.type === "StringLiteral") return [node.value];
  if (node.type === "TemplateLiteral") return node.quasis.map((it) => it.value.cooked!);
  if (node.type === "BinaryExpression" && node.operator === "+") {
    const operands = [node.left, node.right].map(readStringParts);
    return operands.some(Boolean) ? join(operands) : undefined;
  }
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const { object, property, computed } = node.callee;
  const isConcat = !computed && property.type === "Identifier" && property.name === "concat";
  const start = isConcat ? readStringParts(object) : undefined;
  return start && join([start, ...node.arguments.map(readStringParts)]);
}

function join(operands: (string[] | undefined)[]): string[] {
  const parts = [""];
  for (const [first, ...rest] of operands.map((it) => it ?? PLACEHOLDER_ALONE)) {
    parts[parts.length - 1] += first;
    parts.push(...rest);
  }
  return parts;
}
