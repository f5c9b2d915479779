import type { MaybePromise } from "../../model/task";

/* The parts of Sass's JavaScript API that we use. They are spelled out so that our types need no Sass installed. */

export interface CanonicalizeContext {
  fromImport: boolean;
  containingUrl: URL | null;
}

export interface Loaded {
  contents: string;
  syntax: "scss" | "indented" | "css";
  sourceMapUrl?: URL;
}

export interface Importer {
  canonicalize(url: string, context: CanonicalizeContext): MaybePromise<URL | null>;
  load(url: URL): MaybePromise<Loaded | null>;
  nonCanonicalScheme?: string | string[];
}

export interface FileImporter {
  findFileUrl(url: string, context: CanonicalizeContext): MaybePromise<URL | null>;
}
