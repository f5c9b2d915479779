/* What the bundler does for the entries that it finds in the config, and not for those that come later. */

import type { Compiler } from "webpack";
import type { Entries } from "./match";

type EntryHook = { call(context: string, name: string, descriptor: Entries[string]): string | undefined };

/** The bundler loads only the kinds of library and of loading that some entry has, and a key may have no match yet. */
export function enableTypesOf(written: Entries, { options: { output } }: Compiler): void {
  for (const { library, chunkLoading, wasmLoading } of Object.values(written)) {
    if (library) output.enabledLibraryTypes = [...(output.enabledLibraryTypes ?? ["..."]), library.type];
    if (chunkLoading) output.enabledChunkLoadingTypes = [...(output.enabledChunkLoadingTypes ?? ["..."]), chunkLoading];
    if (wasmLoading) output.enabledWasmLoadingTypes = [...(output.enabledWasmLoadingTypes ?? ["..."]), wasmLoading];
  }
}

/** Webpack lets a plugin put another request in an entry's place, which is how `output.html` makes a page for each. */
export function applyEntryHook(entries: Entries, context: string, compiler: Compiler): Entries {
  const { getHooks } = compiler.webpack.EntryOptionPlugin as { getHooks?(compiler: Compiler): { entry: EntryHook } };
  if (!getHooks) return entries;
  // A page also loads the entries that its own depends on, and the hook looks those up in the config.
  const { entry } = compiler.options;
  compiler.options.entry = entries;
  try {
    return Object.fromEntries(
      Object.entries(entries).map(([name, descriptor]) => {
        const request = getHooks(compiler).entry.call(context, name, descriptor);
        return [name, request === undefined ? descriptor : { ...descriptor, import: [request] }];
      }),
    );
  } finally {
    compiler.options.entry = entry;
  }
}
