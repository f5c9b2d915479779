/* A file on its way into the pipeline. Like all of the model, this imports nothing from the floors above. */

import type { Host } from "./host";
import type { Language, StyleLanguage } from "./language";
import type { Options } from "./options";
import type { StyleSite } from "./sites";

export interface SourceMap {
  version: number;
  file?: string;
  sourceRoot?: string;
  sources: string[];
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
}

/** What kind of script a source is to the next loaders. */
export interface ScriptKind {
  /** The generated code will be type-checked, as TypeScript. */
  typeChecked?: boolean;
  /** The script is the import and export statements of an MDX document, which allows no others. */
  isDocument?: boolean;
  /** The script is a block of a component, whose compiler makes a module of it. */
  isBlock?: boolean;
}

export interface SourceFile extends ScriptKind {
  source: string;
  file: string;
  language: Language;
  /** The language of the compiler that gets a stylesheet, if that is not its own. */
  compiledAs?: StyleLanguage;
  /** The stylesheet that the compiler started from, if the source is a partial. */
  rootFile?: string;
  /** The targets of the whole stylesheet, if the source is only one of its rules. Their negations hold for it. */
  allTargets?: StyleSite[];
  /** The source is as Sass or Less gets it, with any `additionalData`. */
  isCompilerInput?: boolean;
  /** The map that came with the source. */
  map?: SourceMap | string;
  /** What messages name in place of a file and a line, as for a glob in the config. */
  place?: string;
  /** Gets the error of a script's glob in place of the caller, and that glob is left as it is. */
  onProblem?(message: string): void;
  /** The offsets of the globs that have failed. */
  failed?: number[];
  /** The glob is in a config's `entry`. */
  isEntry?: boolean;
  /** Record what each glob passed over, and why. */
  explain?: boolean;
}

/** What a file is expanded with. A host hands the same to Sass or Less, for the partials that they load. */
export interface ExpandContext extends Pick<SourceFile, "rootFile"> {
  options: Options;
  host: Host;
}

export type Job = SourceFile & ExpandContext;
