import { extname } from "node:path";

export type StyleLanguage = "scss" | "sass" | "less" | "css";
export type ScriptLanguage = "js" | "ts" | "tsx";
export type Language = StyleLanguage | ScriptLanguage;

/** What asks for a file. It decides the export conditions, extensions and index files that apply. */
export type RequestKind = "esm" | "commonjs" | StyleLanguage;

const EXTENSIONS: Record<Language, string[]> = {
  // The last four are JavaScript once their own loader has run.
  js: [".js", ".mjs", ".cjs", ".jsx", ".es", ".es6", ".flow", ".vue", ".svelte", ".mdx", ".coffee"],
  ts: [".ts", ".mts", ".cts"],
  tsx: [".tsx"],
  scss: [".scss"],
  sass: [".sass"],
  less: [".less"],
  css: [".css", ".pcss", ".postcss"],
};

const LANGUAGES = new Map(
  Object.entries(EXTENSIONS).flatMap(([language, extensions]) => extensions.map((it) => [it, language as Language])),
);

/** The language of a file, or of the block of it that vue-loader's `query` selects. */
export function getLanguage(file: string, query = ""): Language | undefined {
  if (!/^\?vue(&|$)/.test(query)) return LANGUAGES.get(extname(file).toLowerCase());
  const block = /&type=(script|style)\b/.exec(query)?.[1];
  const lang = /&lang[=.](\w+)/.exec(query)?.[1] ?? (block === "style" ? "css" : "js");
  return block ? LANGUAGES.get(`.${lang}`) : undefined;
}

export function isScript(language: Language): language is ScriptLanguage {
  return language === "js" || language === "ts" || language === "tsx";
}

export function isSass(language: string): language is "scss" | "sass" {
  return language === "scss" || language === "sass";
}

/** Whether the language's compiler reads imported files itself, so that no loader sees them. */
export function hasPartials(language: Language): language is "scss" | "sass" | "less" {
  return isSass(language) || language === "less";
}

/** The extensions of the files that a stylesheet can import, in the order that its compiler tries them. */
export function getImportableExtensions(language: StyleLanguage): string[] {
  if (isSass(language)) return [".scss", ".sass", ".css"];
  return language === "less" ? [".less", ".css"] : EXTENSIONS.css;
}

export function withoutBom(text: string): string {
  return text.replace(/^\uFEFF/, "");
}

/** What a bundler makes of a file that a chunk starts from. */
export function getFileKind(file: string): "script" | "stylesheet" | undefined {
  const language = getLanguage(file);
  if (language) return isScript(language) ? "script" : "stylesheet";
  return /\.styl(?:us)?$/.test(file) ? "stylesheet" : undefined;
}
