/* The entries of each compilation. A watcher keeps the searches, so a rebuild for another edit runs none of them. */

import nodeFs from "node:fs";
import type { Compilation, Compiler } from "webpack";
import { isGlobError } from "../../../model/errors";
import type { Host, Search } from "../../../model/host";
import type { GlobEntryOptions } from "../../../model/options/entry";
import type { OutputCheck } from "../../../model/output";
import { run, type MaybePromise, type Task } from "../../../model/task";
import { createStandaloneHost } from "../../../shared/create-host";
import { createDisk } from "../../../shared/disk";
import { isReadByResolver } from "../../../shared/resolve";
import type { ResolveSettings } from "../../../shared/resolve/settings";
import { createKeptSearch, type KeptSearch, type SearchHostFactory } from "../../../shared/watch";
import { addToCompilation } from "../module/dependencies";
import { getUncachedFileSystem } from "../file-system";
import { getState, getWatcher, meetSiblings } from "../compiler/state";
import { expandEntries, type ExpandedEntries } from "./expand";
import type { Entries } from "./match";

export interface EntryResult extends ExpandedEntries {
  warnings: string[];
  error?: Error;
  checks: (() => OutputCheck | undefined)[];
}

export interface EntryExpander {
  expand(written: Entries, compilation: Compilation): MaybePromise<EntryResult>;
}

const OWNER = { key: "entry" };

export function createEntryExpander(compiler: Compiler, options: GlobEntryOptions): EntryExpander {
  let mustSearch = false;
  const importer = { name: OWNER.key, reset: () => void (mustSearch = true) };

  function* expand(written: Entries, compilation: Compilation): Task<EntryResult> {
    const state = getState(compiler);
    const { output } = state;
    const fs = getUncachedFileSystem(compiler.inputFileSystem);
    const watcher = getWatcher(state);
    const [warnings, checks]: [string[], EntryResult["checks"]] = [[], []];
    const configuration = [compiler.options.resolve as ResolveSettings];
    const create = (parts: Pick<Host, "disk" | "depend">): Host =>
      createStandaloneHost({
        ...parts,
        options,
        configuration,
        outputs: output.outputs,
        warn: (it) => warnings.push(it),
      });
    // An old webpack gives us no way to start a rebuild, so its own watcher gets the bases.
    const depend: Host["depend"] = compiler.watchMode && !watcher ? addToCompilation(compilation) : () => undefined;
    const host = create({ disk: createDisk(fs), depend });
    const createHost: SearchHostFactory = (disk, depend, dependOnPresence) =>
      create({
        disk,
        depend: (kind, path) =>
          kind !== "files" || isReadByResolver(path) || disk.realPath(path) !== path
            ? depend(kind, path)
            : dependOnPresence(path),
      });

    host.runSearch = function* <T>(search: Search<T>): Task<T> {
      const earlier = mustSearch ? undefined : (watcher?.findEarlier(OWNER, search.name) as KeptSearch<T> | undefined);
      const kept = earlier?.result ? earlier : createKeptSearch(search, host.disk, createHost, fs ?? nodeFs);
      watcher?.keep(OWNER, kept, []);
      checks.push(kept.toOutputCheck);
      if (kept.result) return kept.result.outcome;
      if (watcher) return yield* kept.runOn(host.disk);
      kept.result = { outcome: yield* search.run(host) };
      return kept.result.outcome;
    };

    meetSiblings(state);
    watcher?.restart(undefined, () => OWNER.key);
    // The names that the last compilation made are for the loader's guesses.
    if (!output.own.written) output.noteEntries(written);
    let result: ExpandedEntries & Pick<EntryResult, "error">;
    try {
      result = yield* expandEntries(written, compiler.options, { context: compiler.context, options, host });
    } catch (error) {
      if (!isGlobError(error)) throw error;
      result = { entries: {}, keys: [], guessed: new Set(), error };
    }

    mustSearch = false;
    if (!output.own.written) output.noteEntries(result.entries);
    const { guessed } = result;
    const withGuesses = checks.map((getCheck) => (): OutputCheck | undefined => {
      const check = getCheck();
      if (!check || guessed.size === 0) return check;
      const [matched, skipped] = [false, true].map((wanted) =>
        check.matched.filter((it) => guessed.has(it) === wanted),
      );
      return { ...check, matched, doubtful: [...check.doubtful, ...skipped] };
    });
    output.forget(importer.name);
    for (const getCheck of withGuesses) if (getCheck()) output.add(importer, getCheck, compilation);
    return { ...result, warnings, checks: withGuesses };
  }

  return { expand: (written, compilation) => run(expand(written, compilation)) };
}
