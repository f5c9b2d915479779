import type { Node } from "@babel/types";
import type { ScriptLanguage } from "../../../model/language";
import { magicString } from "../../../model/libraries";
import { parseScript, visit, type NodePath } from "../../syntax/script-tree";
import { LINE_BREAK } from "../edits";

const ENDS_IN_SEMICOLON =
  /^(?:(?:Expression|Return|Throw|Break|Continue|Debugger|DoWhile)Statement|(?:Import|ExportAll|TSTypeAlias)Declaration|Class\w*Property|Directive)$/;

/**
 * A banner's code on one line and ending in a complete statement, so that the user's code keeps its line numbers.
 * Code that cannot be folded safely keeps its lines; the source map still holds.
 */
export function foldScript(code: string, language: ScriptLanguage): string {
  const unfolded = `${code}\n;`;
  const file = parseScript(code, language, { strict: true });
  if (!file) return unfolded;

  const folded = new (magicString().default)(code);
  const rewrite = ({ start, end }: Pick<Node, "start" | "end">, change: (text: string) => string): void => {
    if (start! < end!) folded.update(start!, end!, change(code.slice(start!, end!)));
  };
  const semicolons = new Set<number>();
  let breaksMatter = false;
  for (const comment of file.comments ?? []) if (comment.type === "CommentLine") rewrite(comment, () => "");
  visit(file.program, (path) => {
    const { node } = path;
    if (node.type === "TemplateElement" || node.type === "StringLiteral") rewrite(node, escapeLineBreaks);
    if (node.type === "JSXText" && /[\r\n]/.test(node.value)) breaksMatter = true;
    if (needsSemicolon(path) && code[node.end! - 1] !== ";") semicolons.add(node.end!);
  });
  for (const end of semicolons) folded.appendLeft(end, ";");

  const line = folded.toString().replace(LINE_BREAK, " ").trim();
  return !breaksMatter && (line === code || parseScript(line, language, { strict: true })) ? line : unfolded;
}

const ESCAPE_OR_LINE_BREAK = /\\?\r\n|\\[^]|[\r\n\u2028\u2029]/g;

function escapeLineBreaks(text: string): string {
  return text.replace(ESCAPE_OR_LINE_BREAK, (found) => {
    if (found[0] === "\\") return /[\r\n\u2028\u2029]/.test(found) ? "" : found;
    return /[\r\n]/.test(found) ? "\\n" : `\\u${found.charCodeAt(0).toString(16)}`;
  });
}

function needsSemicolon({ node, key }: NodePath): boolean {
  if (node.type === "VariableDeclaration") return key !== "init" && key !== "left";
  if (node.type === "ExportNamedDeclaration") return !node.declaration;
  if (node.type === "ExportDefaultDeclaration") return !node.declaration.type.endsWith("Declaration");
  return ENDS_IN_SEMICOLON.test(node.type);
}
