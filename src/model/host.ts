import type { StyleLanguage } from "./language";
import type { MaybePromise } from "./task";

/** What asks for a file. It decides the export conditions, extensions and index files that apply. */
export type RequestKind = "esm" | "commonjs" | StyleLanguage;

export type DependencyKind = "files" | "folders" | "missing";

export interface Resolver {
  /** The file that an ordinary request leads to. */
  file(context: string, request: string): MaybePromise<string | undefined>;
  /** The folder that a request names. A package's `exports` may forbid it. */
  folder(context: string, request: string): MaybePromise<string | undefined>;
  /** The folder that a request names, whatever a package's `exports` say. */
  packageFolder(context: string, request: string): MaybePromise<string | undefined>;
  /** Every folder, there or not, that is tried for a file in `base`, in order. */
  targets(context: string, base: string): MaybePromise<string[]>;
  /** The extensions that are tried, in order, in place of `written`; `""` stands for none. */
  extensionsFor(written: string): string[];
}

/** What the build itself writes, which no pattern may pick up by accident. */
export interface Output {
  folder: string;
  files: ReadonlySet<string>;
}

/** All that the pipeline knows of the program that runs it. */
export interface Host {
  resolver(kind: RequestKind): Resolver;
  /** Sass's load paths: the last places to look for a base. */
  loadPaths(): string[];
  /** Records that the result changes with this path. A folder counts with all that is below it. */
  depend(kind: DependencyKind, path: string): void;
  warn(message: string): void;
  /** Stands for one compilation: what is read from disk is shared among the hosts that have the same object. */
  compilation: object;
  output?: Output;
}
