/* The expansion of a module that Node is loading. */

import { Problem } from "../../model/errors";
import { withoutBom } from "../../model/language";
import type { Options } from "../../model/options";
import { runAtOnce } from "../../model/task";
import { expandFile } from "../../pipeline/expand";
import { readMapComment, withMapComment } from "../../shared/inline-map";
import { createNodeHost, type Thread } from "./host";
import { getScriptLanguage, needsExpansion } from "./source";

/** Gives nothing for a file without globs. */
export type Expander = (source: string, file: string, becomesCommonJs?: boolean) => string | undefined;

export function createExpander(options: Options, thread: Thread): Expander {
  return (text, file, becomesCommonJs) => {
    if (!needsExpansion(text, file, options.directories)) return undefined;
    const source = withoutBom(text);
    const language = getScriptLanguage(file)!;
    const map = readMapComment(source, file);
    const host = createNodeHost(file, options, thread, becomesCommonJs);
    const expansion = runAtOnce(expandFile({ source, file, language, map }, options, host), createAsyncError);
    return expansion && withMapComment(expansion, file, language, map);
  };
}

function createAsyncError(): Error {
  return new Problem('Node cannot wait for an async "banner" or resolver plugin. Give it one that is synchronous.');
}
