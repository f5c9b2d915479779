/*
 * ts-loader reads from the disk each file that has not yet come through the loaders in this process. TypeScript emits
 * from types, as it does for a `const enum`, so those files are expanded before it emits anything.
 */

import { normalize } from "node:path";
import type { Compilation, Compiler } from "webpack";
import { Problem } from "../../../../../model/errors";
import type { ClosedFolder } from "../../../../../model/glob";
import { createDependencies, type Disk, type Reader } from "../../../../../model/host";
import { getLanguage, isScript } from "../../../../../model/language";
import type { Options } from "../../../../../model/options";
import type { ExpandContext } from "../../../../../model/source-file";
import { run, runAtOnce, type Task } from "../../../../../model/task";
import { expandFile } from "../../../../../pipeline/expand";
import { mayHoldGlob } from "../../../../../pipeline/scan";
import { createDisk } from "../../../../../shared/disk";
import type { Searches } from "../../../../../shared/searches";
import { configureFile, type RuleReader } from "../../../rules";
import type { ChainedLoader } from "../../../chain";
import type { Instance, ProjectFile, UpdateFile } from "./internals";

export interface ProjectExpander {
  /** Expands every file, at once and one time in a compilation. */
  beforeEmit(compilation: Compilation): void;
  /** The same before the types are checked, if that is still to do. Here it can wait for an async banner. */
  beforeCheck(compilation: Compilation): Promise<void>;
  /** The bases of a file's globs. */
  foldersOf(file: string): Iterable<string>;
}

export interface ProjectSetup {
  tsLoader: ChainedLoader;
  /** For a file that no rule gives to this loader. */
  options: Options;
  getFileConfig: RuleReader;
  compiler: Compiler;
  closedFolders: ClosedFolder[];
  searches: Searches;
}

export function createProjectExpander(
  instance: Instance,
  updateFile: UpdateFile,
  setup: ProjectSetup,
): ProjectExpander {
  /** For each file, the text that we last saw or put there, and the unexpanded source if that may hold a glob. */
  const known = new WeakMap<ProjectFile, { text: string; source?: string }>();
  const folders = new Map<string, Set<string>>();
  const expandedIn = new WeakSet<Compilation>();
  let disk: Disk = createDisk();
  /** Some expansion could not be done at once, so `beforeCheck()` does them all again. */
  let mustWait = false;

  /** A file's text before we expanded it, or nothing if it can hold no glob. */
  function getSource(file: ProjectFile): string | undefined {
    const { fileName, text = "" } = file;
    const last = known.get(file);
    if (last?.text === text) return last.source;
    const isDeclarationOrInstalled = /\.d\.\w+$|[\\/]node_modules[\\/]/.test(fileName);
    const language = isDeclarationOrInstalled ? undefined : getLanguage(fileName);
    const mayHold = language && isScript(language) && mayHoldGlob(text, language, setup.options.directories);
    known.set(file, { text, source: mayHold ? text : undefined });
    return mayHold ? text : undefined;
  }

  function* expand(source: string, fileName: string, overrides?: Options): Task<string> {
    const file = normalize(fileName);
    const config = { ...setup.getFileConfig(file), later: [setup.tsLoader] };
    const configure = (reader: Reader): ExpandContext =>
      configureFile(file, config, setup.options, { ...reader, closedFolders: setup.closedFolders });
    const read = createDependencies();
    folders.set(file, read.folders);
    const { options, host } = configure({ disk, depend: (kind, path) => read[kind].add(path) });
    // A file that is imported for its types alone is no module, and yet what imports it must follow its lists.
    const owner = { file, key: `ts-loader ${file}` };
    setup.searches.begin(owner);
    if (setup.compiler.watching)
      host.runSearch = (search) => setup.searches.add(owner, search, (reader) => configure(reader).host).runOn(disk);
    const language = getLanguage(file)!;
    // For a file in the bundle, the loader reports a glob's error. For any other, TypeScript reports an unknown module.
    const input = { source, file, language, typeChecked: language !== "js", onProblem: () => undefined };
    return (yield* expandFile(input, { ...options, ...overrides }, host))?.code ?? source;
  }

  /** If the expansion would have to wait, as for an async banner, it is tried again without the banner. */
  function expandAtOnce(source: string, fileName: string): string {
    let hadToWait = false;
    function refuse(): Error {
      hadToWait = true;
      mustWait = true;
      return new Problem("TypeScript cannot wait.");
    }
    const code = runAtOnce(expand(source, fileName), refuse);
    return hadToWait ? runAtOnce(expand(source, fileName, { banner: undefined }), refuse) : code;
  }

  function put(key: string, file: ProjectFile, source: string, code: string): void {
    updateFile(instance, key, file.fileName, () => code);
    known.set(file, { text: code, source });
  }

  /** The project's files that may hold a glob, each with ts-loader's key for it. */
  function listSources(): { key: string; file: ProjectFile; source: string }[] {
    return [...instance.files, ...instance.otherFiles].flatMap(([key, file]) => {
      const source = getSource(file);
      return source === undefined ? [] : { key, file, source };
    });
  }

  // A file that the tsconfig does not include is read when TypeScript first meets its import.
  const { files } = instance;
  files.set = (key, file) => {
    const source = getSource(file);
    if (source !== undefined) {
      file.text = expandAtOnce(source, file.fileName);
      known.set(file, { text: file.text, source });
    }
    return Map.prototype.set.call(files, key, file) as typeof files;
  };

  return {
    beforeEmit(compilation) {
      if (expandedIn.has(compilation)) return;
      expandedIn.add(compilation);
      disk = createDisk();
      for (const { key, file, source } of listSources()) put(key, file, source, expandAtOnce(source, file.fileName));
    },
    async beforeCheck(compilation) {
      if (expandedIn.has(compilation) && !mustWait) return;
      disk = createDisk();
      for (const { key, file, source } of listSources())
        put(key, file, source, await run(expand(source, file.fileName)));
    },
    foldersOf: (file) => folders.get(normalize(file)) ?? [],
  };
}
