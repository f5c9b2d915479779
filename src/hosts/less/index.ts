/* Globs in the files that Less loads itself, for less-loader and Vite. */

import { dirname, resolve } from "node:path";
import { withoutBom } from "../../model/language";
import type { StyleSite } from "../../model/sites";
import type { ExpandContext } from "../../model/source-file";
import { run, wait, type MaybePromise, type Task } from "../../model/task";
import { expandFile } from "../../pipeline/expand";
import { isGlob, isUrl } from "../../pipeline/syntax";
import type { FileManager, LessPlugin, LoadedFile } from "./api";
import { extractInterpolatedImports, printRule, type InterpolatedImport } from "./interpolation";

// The start of a stand-in's name. less-loader does not take a name with a scheme for a file, and so does not watch it.
const STAND_IN = /^glob:\d+:/;

/** What less-loader or Vite must use in one compile of Less, for the globs in its partials to be expanded. */
export interface LessGlobs {
  /** Expands the text that the compile starts from. */
  expandRoot(source: string, file: string): MaybePromise<string>;
  /** Goes last among Less's plugins, because it wraps the file managers of the others. */
  plugin: LessPlugin;
}

export function createLessGlobs({ options, host, rootFile }: ExpandContext): LessGlobs {
  const templates: InterpolatedImport[] = [];
  let standIns = 0;

  function* expand(source: string, file: string, allTargets?: StyleSite[]): Task<string> {
    const input = {
      source: withoutBom(source),
      file,
      language: "less",
      rootFile,
      allTargets,
      isCompilerInput: true,
    } as const;
    return (yield* expandFile(input, options, host))?.code ?? source;
  }

  function* prepare(source: string, file: string): Task<string> {
    const [found, text] = extractInterpolatedImports(yield* expand(source, file), file);
    templates.push(...found);
    return text;
  }

  /**
   * Less has turned `@{dir}/*` into a `path` such as `parts/*`, and asks for that file. The answer is a stand-in: a
   * made-up file that imports each match.
   */
  function* createStandIn(path: string, folder: string): Task<LoadedFile | undefined> {
    const fitting = isGlob(path) ? templates.filter((it) => dirname(it.file) === resolve(folder) && it.fits(path)) : [];
    const [template] = fitting;
    if (!template) return undefined;
    // Several imports may fit one path. Less asks for them in order, and anew if their file is imported again, so the
    // one just used goes to the end.
    templates.push(...templates.splice(templates.indexOf(template), 1));
    const rule = printRule(template, path);
    const contents = yield* expand(rule, template.file, template.allTargets);
    return contents === rule ? undefined : { filename: `glob:${standIns++}:${template.file}`, contents };
  }

  function* load(next: FileManager, ...args: Parameters<FileManager["supports"]>): Task<LoadedFile> {
    const standIn = yield* createStandIn(args[0], args[1]);
    if (standIn) return standIn;
    const loading = new Promise<LoadedFile>((resolve, reject) => {
      next.loadFile(...args, (error, file) => (error ? reject(error) : resolve(file!)))?.then(resolve, reject);
    });
    const loaded = yield* wait(loading);
    const isLess = !loaded.filename.endsWith(".css") && !isUrl(loaded.filename) && typeof loaded.contents === "string";
    return isLess ? { ...loaded, contents: yield* prepare(loaded.contents, resolve(loaded.filename)) } : loaded;
  }

  const install: LessPlugin["install"] = (less, plugins) => {
    // Less tries its file managers from the last to the first.
    const others = [...less.environment.fileManagers, ...plugins.getFileManagers()];
    const nextFor = (...args: Parameters<FileManager["supports"]>): FileManager | undefined =>
      others.findLast((it) => it.supports(...args));
    const plain = new less.FileManager();
    const ours: FileManager = {
      // A load with a `mime` is a script for `@plugin`. A URL is left alone too, since its manager resolves paths in
      // its own way.
      supports: (...args) => !args[2].mime && !args[2].syncImport && !isUrl(args[0]) && nextFor(...args) !== undefined,
      supportsSync: () => false,
      loadFile: async (filename, folder, settings, environment) => {
        const args = [filename, folder, settings, environment] as const;
        return run(load(nextFor(...args)!, ...args));
      },
      getPath: (filename) => plain.getPath(filename.replace(STAND_IN, "")),
    };
    plugins.addFileManager(Object.assign(new less.FileManager(), ours));
  };

  return { expandRoot: (source, file) => run(prepare(source, file)), plugin: { install } };
}
