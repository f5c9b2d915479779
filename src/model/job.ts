/*
 * The model: what the stages and the hosts hand one another, and the ground that they share. It imports nothing above it.
 * A job is where it starts: one source, with its options and its host.
 */

import type { Host } from "./host";
import type { Language } from "./language";
import type { Options } from "./options";

export interface SourceMap {
  version: number;
  file?: string;
  sourceRoot?: string;
  sources: string[];
  sourcesContent?: (string | null)[];
  names: string[];
  mappings: string;
}

/** What the bundler and the next loaders expect of a script. */
export interface ScriptTarget {
  /** The file has no `require`, as in `.mjs`. */
  strictEsm?: boolean;
  /** The generated code will be type-checked, as TypeScript. */
  typeChecked?: boolean;
  /** The script is a block of a component, whose compiler makes a module of it. */
  isBlock?: boolean;
}

export interface Input extends ScriptTarget {
  source: string;
  file: string;
  language: Language;
  /** The map that came with the source. */
  map?: SourceMap | string;
  /** Record what each glob passed over, and why. */
  explain?: boolean;
}

export interface Job extends Input {
  options: Options;
  host: Host;
}
