import type { ScriptTarget } from "../../../model/job";
import { memo } from "../../../model/memo";
import { createNamer, type Namer } from "../names";

/** What the globs of one script share. */
export interface ScriptFile extends ScriptTarget, Namer {
  /** Adds a hoisted declaration at the end of the file, where it moves no line, and returns its name. */
  declare(wanted: string, write: (name: string) => string): string;
  /** The same, once for each `wanted`. */
  helper(wanted: string, write: (name: string) => string): string;
  /** The text to add at the end of the file. */
  appendix(): string;
}

export function createScriptFile(identifiers: Set<string>, target: ScriptTarget): ScriptFile {
  const declarations: string[] = [];
  const helpers = new Map<string, string>();
  const file: ScriptFile = {
    ...target,
    ...createNamer(identifiers),
    declare(wanted, write) {
      const name = file.name(wanted);
      declarations.push(write(name));
      return name;
    },
    helper: (wanted, write) => memo(helpers, wanted, () => file.declare(wanted, write)),
    appendix() {
      if (declarations.length === 0) return "";
      if (target.isDocument) return `\n\n${declarations.map((it) => `export ${it}`).join(" ")}\n`;
      // Helpers are plain ES5, with no annotations to satisfy `strict`.
      return `\n${target.typeChecked ? "// @ts-ignore\n" : ""};${declarations.join(" ")}\n`;
    },
  };
  return file;
}
