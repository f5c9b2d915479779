/* One run of a build: the files that it has expanded, and what they read. */

import type { BuildOptions, OnLoadResult } from "esbuild";
import { isGlobError } from "../../model/errors";
import { createDependencies, type Host } from "../../model/host";
import { withoutBom, type Language } from "../../model/language";
import type { Options } from "../../model/options";
import type { OutputCheck } from "../../model/output";
import type { Task } from "../../model/task";
import { expandFile, type Expansion } from "../../pipeline/expand";
import { createDisk } from "../../shared/disk";
import { readMapComment, withMapComment } from "../../shared/inline-map";
import { createEsbuildHost } from "./host";
import { createTrialTest, readClosedFolders } from "./output";

export interface Session {
  checks: OutputCheck[];
  /** Whether it has been given a file, by whichever path. */
  hasHad(file: string): boolean;
  /** Whether the build must be tried in memory before it writes. */
  trial: "needless" | "due" | "started";
  /** Gives nothing for a file without globs. */
  expand(source: string, file: string, language: Language): Task<Expansion | undefined>;
  /** As `expand()`, but as esbuild takes it. */
  load(source: string, file: string, language: Language): Task<OnLoadResult | undefined>;
  /** What esbuild has yet to be told. It watches a path for the build as a whole, so any file's result can carry it. */
  takeNews(): Required<Pick<OnLoadResult, "warnings" | "watchDirs" | "watchFiles">>;
}

export function createSession(build: BuildOptions, options: Options): Session {
  const closedFolders = readClosedFolders(build);
  const mayBeWrittenTo = createTrialTest(build);
  const disk = createDisk();
  const warnings: string[] = [];
  const loaded = new Set<string | undefined>();
  const told = new Set<string>();
  let read = createDependencies();

  function expand(source: string, file: string, language: Language, map?: string): Task<Expansion | undefined> {
    const host: Host = createEsbuildHost(file, build, options, {
      disk,
      closedFolders,
      warn: (message) => warnings.push(message),
      depend: (kind, path) => read[kind].add(path),
    });
    host.runSearch = function* (search) {
      const outcome = yield* search.run(host);
      const check = search.toOutputCheck?.(outcome);
      if (check) session.checks.push(check);
      if (check && session.trial === "needless" && mayBeWrittenTo(check)) session.trial = "due";
      return outcome;
    };
    return expandFile({ source: withoutBom(source), file, language, map }, options, host);
  }

  function* load(source: string, file: string, language: Language): Task<OnLoadResult | undefined> {
    loaded.add(disk.realPath(file));
    const map = readMapComment(source, file);
    try {
      const expansion = yield* expand(source, file, language, map);
      if (!expansion) return undefined;
      return { contents: build.sourcemap ? withMapComment(expansion, file, language, map) : expansion.code };
    } catch (error) {
      if (!isGlobError(error)) throw error;
      return { errors: [{ text: error.message }] };
    }
  }

  function takeNews(): ReturnType<Session["takeNews"]> {
    // `watchDirs` does not look below a folder, and does notice a missing one being made.
    const watchDirs = [...disk.listed(), ...read.missing].filter((folder) => !told.has(folder));
    for (const folder of watchDirs) told.add(folder);
    const watchFiles = [...read.files].filter((file) => disk.kindOf(file) === "file");
    read = createDependencies();
    return { warnings: warnings.splice(0).map((text) => ({ text })), watchDirs, watchFiles };
  }

  const hasHad = (file: string): boolean => loaded.has(disk.realPath(file));
  const session: Session = { checks: [], hasHad, trial: "needless", expand, load, takeNews };
  return session;
}
