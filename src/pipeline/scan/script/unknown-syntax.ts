import type { File } from "@babel/types";
import { Problem } from "../../../model/errors";
import type { ScriptLanguage } from "../../../model/language";
import { jsTokens } from "../../../model/libraries";
import { suggestAttribute } from "../../../model/options/attributes";
import type { Span } from "../../../model/sites";
import { parseScript } from "../../syntax/script-tree";
import { isGlob } from "../../syntax/specifier";
import { blankOut } from "../component";
import { bracketsPairUp } from "./brackets";

const IMPORT_AT_LINE_START = /^[ \t]*(?:import|export)\b/m;
const CLAUSE_MARKS = ["{", "}", ",", "*"];

interface LexedToken extends Span {
  type: string;
  value: string;
  startsLine: boolean;
}

/**
 * For a script in a syntax that the parser lacks: the tree of its plain `import` and `export … from` statements, at their
 * own offsets. Every name in the script is added to `identifiers`.
 */
export function parseImportsAlone(
  source: string,
  language: ScriptLanguage,
  identifiers: Set<string>,
): File | undefined {
  const words = IMPORT_AT_LINE_START.test(source) ? lexScript(source, language) : [];
  // A script whose brackets do not pair up is broken, and is left for the next loader to report. The lexer may lose
  // track in unknown syntax, so the plain text must fail the count too.
  const marks = words.map(({ value }) => (value.length === 1 ? value : "")).join("");
  if (words.length === 0 || (!bracketsPairUp(marks) && !bracketsPairUp(source))) return undefined;
  let kept = "";
  for (let index = 0; index < words.length; index++) {
    const { type, value, start, startsLine } = words[index];
    if (type === "IdentifierName") identifiers.add(value);
    const mayStart = (value === "import" || value === "export") && (startsLine || words[index - 1].value === ";");
    const end = mayStart ? findStatementEnd(words, index) : undefined;
    if (end) kept += blankOut(source.slice(kept.length, start)) + source.slice(start, end);
  }
  return kept ? parseScript(kept, language) : undefined;
}

function lexScript(source: string, language: ScriptLanguage): LexedToken[] {
  const words: LexedToken[] = [];
  let end = 0;
  let startsLine = true;
  try {
    for (const token of jsTokens()(source, { jsx: language !== "ts" })) {
      const { type, value } = token;
      // From here on, code cannot be told from text.
      if ("closed" in token && !token.closed) break;
      end += value.length;
      if (type === "LineTerminatorSequence") startsLine = true;
      else if (type !== "WhiteSpace" && !type.endsWith("Comment")) {
        words.push({ type, value, start: end - value.length, end, startsLine });
        startsLine = false;
      }
    }
  } catch {
    // A token of megabytes overflows the stack of the lexer's regular expression.
  }
  return words;
}

/** Where the statement that starts at `first` ends, if it is one that names a module. */
function findStatementEnd(words: LexedToken[], first: number): number | undefined {
  let at = first + 1;
  const isInClause = ({ type, value }: LexedToken): boolean =>
    type === "IdentifierName" ? value !== "import" && value !== "export" : CLAUSE_MARKS.includes(value);
  while (words[at] && isInClause(words[at])) at++;
  if (words[at]?.type !== "StringLiteral" || !["import", "from"].includes(words[at - 1].value)) return undefined;
  if (["with", "assert"].includes(words[at + 1]?.value) && words[at + 2]?.value === "{") {
    const literal = words[at];
    for (; words[at] && words[at].value !== "}" && words[at].value !== ";"; at++) {
      if (words[at].value === ":") checkAttribute(literal, words[at - 1], words[at + 1]);
    }
  }
  const next = words[at + 1];
  if (next?.value === ";") return next.end;
  return !next || next.startsLine ? words[at]?.end : undefined;
}

/** `with { lazy: true }` is a syntax error, of which the next loader would only say "unexpected token". */
function checkAttribute(literal: LexedToken, name: LexedToken, value: LexedToken | undefined): void {
  const specifier = literal.value.slice(1, -1);
  if (!value || value.type === "StringLiteral" || !isGlob(specifier)) return;
  const advice = /^\w+$/.test(value.value) ? suggestAttribute(name.value, value.value) : undefined;
  const message = `the value of the attribute ${name.value} must be a string, in quotes.${advice ? ` ${advice}` : ""}`;
  throw new Problem(message, { specifier, at: literal.start });
}
