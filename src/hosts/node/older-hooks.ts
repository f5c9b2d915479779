/* For a Node with no sound `registerHooks()`: a thread for `import`, and pirates for `require()`. */

import { readFileSync } from "node:fs";
import { register } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { attempt } from "../../model/errors";
import { pirates } from "../../model/libraries";
import type { Options } from "../../model/options";
import type { Expander } from "./expander";
import type { HooksData } from "./hooks-thread";
import { isUnderTsx } from "./host";
import { answerQuestions } from "./questions";
import { needsExpansion } from "./source";

// This code runs from dist/bundle.js.
const HOOKS = join(__dirname, "exports/node-hooks.js");
const EXTENSIONS = ["", ".js", ".cjs", ".mjs", ".ts", ".cts", ".mts"];

export function hookImport(expand: Expander, options: Options): void {
  const copy = attempt(() => structuredClone(options));
  const port = isDeepStrictEqual(copy, options) ? undefined : answerQuestions(expand);
  const sent = port ? { directories: options.directories } : options;
  const data: HooksData = { options: sent, port, isUnderTsx: isUnderTsx() };
  register(pathToFileURL(HOOKS), { data, transferList: port ? [port] : [] });
}

export function hookRequire(expand: Expander, directories: boolean | undefined): void {
  const unknown = EXTENSIONS.filter((extension) => !(extension in require.extensions));
  pirates().addHook((source, file) => expand(source, file) ?? source, {
    exts: EXTENSIONS,
    // pirates drops the format that Node has found for a file, so it gets no file that has no glob.
    matcher: (file) => !isUnderTsx() && needsExpansion(readFileSync(file, "utf8"), file, directories),
  });
  // The handler of `.js` serves these too. With handlers of their own, `require("./a")` would begin to find `a.cjs`.
  for (const extension of unknown) delete require.extensions[extension];
}
