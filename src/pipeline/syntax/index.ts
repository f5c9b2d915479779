/* Syntax: how specifiers, keys and each language are read and spelled. The stages share this, and not each other. */

export { createRelativePath, quoteString, quoteScriptString } from "./request";
export { parseClause } from "./sass-clause";
export { isGlob, isNegation, isUrl, parseSpecifier } from "./specifier";
