import type { MaybePromise } from "../../model/task";

/* The parts of Sass's JavaScript API that we use. They are spelled out so that our types need no Sass installed. */

export interface CanonicalizeContext {
  fromImport: boolean;
  containingUrl: URL | null;
}

export interface ImporterResult {
  contents: string;
  syntax: "scss" | "indented" | "css";
  sourceMapUrl?: URL;
}

export interface Importer {
  canonicalize(url: string, context: CanonicalizeContext): MaybePromise<URL | null>;
  load(url: URL): MaybePromise<ImporterResult | null>;
  nonCanonicalScheme?: string | string[];
}

export interface FileImporter {
  findFileUrl(url: string, context: CanonicalizeContext): MaybePromise<URL | null>;
}

export interface ModernOptions {
  url?: URL;
  syntax?: ImporterResult["syntax"];
  importer?: object;
  importers?: object[];
  loadPaths?: string[];
  logger?: Logger;
}

export interface Logger {
  warn?(message: string, options: { span?: { text?: string; context?: string } }): void;
  debug?(message: string, options: object): void;
}

export type LegacyAnswer = { file?: string; contents?: string } | Error | null | undefined;

export type LegacyImporter = (
  this: { fromImport?: boolean },
  url: string,
  previous: string,
  done: (answer: LegacyAnswer) => void,
) => LegacyAnswer;

export interface LegacyOptions {
  file: string;
  data: string;
  indentedSyntax?: boolean;
  importer?: LegacyImporter | LegacyImporter[];
  includePaths?: string[];
  logger?: Logger;
}

export interface LegacyResult {
  map?: Buffer;
  stats: { includedFiles: string[] };
}

export type Compile = (source: string, options: ModernOptions) => Promise<unknown>;

export type Render = (options: LegacyOptions, done: (error: unknown, result?: LegacyResult) => void) => void;

/** `sass`, `sass-embedded` or `node-sass`. */
export interface Sass {
  info: string;
  render?: Render;
  compileStringAsync?: Compile;
  AsyncCompiler?: { prototype: { compileStringAsync: Compile } };
}
