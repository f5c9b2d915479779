/* A script that is imported as text stays as it is written. */

import { attempt, globError, isGlobError } from "../../model/errors";
import { babelParser, jsTokens } from "../../model/libraries";
import type { Expansion } from "../../pipeline/expand";
import type { PluginContext } from "./api";

/** Those of Rolldown's `moduleTypes` that do not run a file. */
const DATA_TYPES = new Set(["text", "base64", "dataurl", "binary", "asset", "copy", "empty"]);

const LOADING_WORDS = new Set(["import", "require", "from"]);

/** Whether the tool says so, before any plugin has had the file. */
export function isData(context: PluginContext, id: string, moduleType = "js"): boolean {
  const type = context.getModuleInfo(id)?.attributes?.type;
  return DATA_TYPES.has(moduleType) || type === "text" || type === "bytes";
}

/** What came of a module's globs. It counts only if the module turns out to be code. */
export interface Attempt {
  source: string;
  expansion?: Expansion;
  warnings: string[];
  mistake?: Error;
}

export async function attemptExpansion(
  source: string,
  expand: (warn: (message: string) => void) => Promise<Expansion | undefined>,
): Promise<Attempt> {
  const warnings: string[] = [];
  try {
    const expansion = await expand((message) => warnings.push(message));
    return { source, warnings, expansion };
  } catch (error) {
    if (!isGlobError(error)) throw error;
    return { source, warnings, mistake: error };
  }
}

/**
 * For the last `transform`. A plugin such as rollup-plugin-string makes its string after our turn, and tells no one which
 * files it takes. If `code` holds the module as text, this gives the code as it would be without us.
 */
export function restoreText(code: string, id: string, { source, expansion }: Attempt): string | undefined {
  const given = expansion?.code ?? source;
  if (code === given) return undefined;
  // No string that a script holds is as long as the script.
  const literals = listStrings(code).filter((literal) => literal.length > given.length);
  const quoted = literals.find((literal) => readString(literal) === given);
  if (quoted) return code.replaceAll(quoted, () => JSON.stringify(source));
  if (literals.length === 0 || loadsModules(code)) return undefined;
  if (!expansion) return code;
  throw globError(
    `${id}: a plugin has encoded this file as text after its globs were expanded. ` +
      'Have that plugin read the file in its "load" hook, which keeps the globs as written.',
  );
}

function listStrings(code: string): string[] {
  const tokens = [...jsTokens()(code)];
  const strings = tokens.filter(({ type }) => type === "StringLiteral" || type === "NoSubstitutionTemplate");
  return strings.map(({ value }) => value);
}

function readString(literal: string): string | null | undefined {
  const node = attempt(() => babelParser().parseExpression(literal));
  if (node?.type === "TemplateLiteral") return node.quasis[0].value.cooked;
  return node?.type === "StringLiteral" ? node.value : undefined;
}

/** Another plugin may put a long string into a script, such as an image. */
function loadsModules(code: string): boolean {
  const words = [...jsTokens()(code)].map(({ value }) => value);
  return words.some((word, at) => LOADING_WORDS.has(word) && words[at - 1] !== ".");
}
