import nodePath, { type PlatformPath } from "node:path";
import { Problem } from "../../model/errors";
import { toSlashes } from "../../model/files/paths";
import { isSass, isScript, type Language } from "../../model/language";
import { memoize } from "../../model/memo";

/** Returns a function that gives the way from `context` to a file, with `/`. Another drive has only an absolute one. */
export function createRelativePath(context: string, path: PlatformPath = nodePath): (file: string) => string {
  const wayTo = memoize((folder: string) => {
    const relative = path.relative(context, folder);
    const way = toSlashes(relative, path.sep).replace(/(?<=[^/])$/, "/");
    return path.isAbsolute(relative) || way.startsWith("../") ? way : `./${way}`;
  });
  return (file) => {
    const folder = file.slice(0, file.lastIndexOf(path.sep) + 1);
    return wayTo(folder) + file.slice(folder.length);
  };
}

const UNSAFE_IN_SASS_URL = /(?!^~)[^\w./@+,=&()$!:\u0080-\uffff-]/g;

/** A path as the request that leads to it in a language. */
export function spellRequest(path: string, language: Language, hasSuffix: boolean): string {
  if (isSass(language)) {
    // Sass reads a URL, in which a drive letter would be a scheme.
    const url = path.replace(UNSAFE_IN_SASS_URL, percentEncode);
    return /^[a-z]:/i.test(url) ? `file:///${url}` : url;
  }
  // css-loader decodes escapes.
  if (language === "css") return path.replace(/%(?=[\da-f]{2})/gi, "%25");
  // Webpack finds a name with `#` by itself, unless a query or a fragment follows.
  return hasSuffix && isScript(language) ? path.replaceAll("#", "\0#") : path;
}

function percentEncode(char: string): string {
  return `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
}

const UNSPELLABLE_IN_LESS = /[?#\\\n\r]|@\{|".*'|'.*"/;

/** Throws if no request in the language can lead to `file`, which lies at `path` from the importer. */
export function checkSpellable(file: string, path: string, language: Language): void {
  if (isSass(language)) return;
  const char = (language === "less" ? UNSPELLABLE_IN_LESS : /[?!]/).exec(path)?.[0];
  if (char === undefined) return;
  throw new Problem(
    `no request can name ${file}, because of the ${JSON.stringify(char)} in its path. Rename it, or add it to "ignore".`,
  );
}

const QUOTE_BACKSLASH_OR_CONTROL = /["'\\\p{Cc}\p{Cs}\u2028\u2029]/gu;

/** A string literal of the language. */
export function quoteString(text: string, language: Language, quote = '"'): string {
  if (text.search(QUOTE_BACKSLASH_OR_CONTROL) < 0) return quote + text + quote;
  if (language === "less") return text.includes('"') ? `'${text}'` : `"${text}"`;
  const escaped = text.replace(QUOTE_BACKSLASH_OR_CONTROL, (char) => {
    if (char === quote || char === "\\") return `\\${char}`;
    if (char === '"' || char === "'") return char;
    const code = char.charCodeAt(0).toString(16);
    return isScript(language) ? `\\u${code.padStart(4, "0")}` : `\\${code} `;
  });
  return quote + escaped + quote;
}

export function quoteScriptString(text: string): string {
  return quoteString(text, "js");
}
