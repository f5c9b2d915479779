/* The plugin for esbuild and tsup. */

import { isRegExp } from "node:util/types";
import type { BuildOptions, OnLoadResult, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { globError, Problem } from "../../model/errors";
import { getLanguage } from "../../model/language";
import { checkOptions, type Options } from "../../model/options";
import { run, runAtOnce } from "../../model/task";
import { keepTypesFresh } from "../../shared/declarations";
import { createEsbuildHost, getWorkingFolder } from "./host";
import { expandingLoads, loadFiles } from "./loading";
import { describeRival, observeLaterPlugins } from "./other-plugins";
import { checkOutput, isTrial, readClosedFolders, tryBuild, withoutEffects } from "./output";
import { createSession, type Session } from "./session";
import { noteFilesUnderTsup } from "./tsup";
import { reportUnreachedGlobs } from "./unreached";

export interface EsbuildOptions extends Options {
  /** Plugins that load files with globs. They are run in this one's place, and what they give is expanded. */
  wrap?: Plugin[];
  /** The paths of the files that may hold a glob. esbuild then asks about no other, which saves a round trip for each. */
  include?: RegExp;
}

export interface GlobImportsPlugin extends Plugin {
  /** Expands a stylesheet or a partial, for the option of this name in esbuild-sass-plugin. */
  precompile(source: string, file: string): string;
}

export function globImports({ wrap = [], include, ...given }: EsbuildOptions = {}): GlobImportsPlugin {
  if (include !== undefined && !isRegExp(include))
    throw globError('The option "include" must be a regular expression, such as /routes\\.js$/.');
  const notes: string[] = [];
  const options = checkOptions(given, (message) => notes.push(message));
  const findDeletedMatches = noteFilesUnderTsup();
  let latest: Session | undefined;

  async function setup(build: PluginBuild): Promise<void> {
    const settings = build.initialOptions;
    const findRival = observeLaterPlugins(build, plugin);
    let session: Session;

    build.onStart(async () => {
      session = createSession(settings, options);
      latest = session;
      if (isTrial(settings)) return undefined;
      const warnings = [...notes.splice(0), ...(await writeTypes(settings, options))];
      return { warnings: warnings.map((text) => ({ text })) };
    });

    /** Adds to a file's result what its globs have read and said. */
    async function complete(result: OnLoadResult): Promise<OnLoadResult> {
      const { warnings, watchDirs, watchFiles } = session.takeNews();
      return {
        ...result,
        errors: [...(result.errors ?? []), ...(await findOutputErrors())],
        warnings: [...(result.warnings ?? []), ...warnings],
        watchDirs: [...(result.watchDirs ?? []), ...watchDirs],
        watchFiles: [...(result.watchFiles ?? []), ...watchFiles],
      };
    }

    async function findOutputErrors(): Promise<PartialMessage[]> {
      if (session.trial !== "due") return [];
      session.trial = "started";
      const errors = await tryBuild(build, plugin);
      latest = session;
      return errors;
    }

    const wrapping = expandingLoads(build, async ({ source, language, args }, result) => {
      const expanded = await run(session.load(source, args.path, language));
      return complete({ ...result, ...expanded });
    });
    for (const wrapped of wrap) await (isTrial(settings) ? withoutEffects(wrapped) : wrapped).setup(wrapping);

    loadFiles(build, { directories: options.directories, include }, async ({ source, language, args }) => {
      const expanded = await run(session.load(source, args.path, language));
      if (!expanded) return undefined;
      const rival = await findRival(args);
      return complete(rival ? { errors: [describeRival(args.path, rival)] } : { ...expanded, loader: "default" });
    });
    reportUnreachedGlobs(build, include, (file) => session.hasHad(file));
    build.onEnd(() => ({ errors: findDeletedMatches(settings, session.checks) }));
    build.onEnd(({ outputFiles = [] }) => ({ errors: checkOutput(settings, session.checks, outputFiles) }));
  }

  function precompile(source: string, file: string): string {
    const language = getLanguage(file);
    if (!latest) throw globError("precompile() needs its globImports() in the build's list of plugins.");
    const refusal = (): Error => new Problem('precompile() cannot wait for an async "banner" or resolver plugin.');
    return (language && runAtOnce(latest.expand(source, file, language), refusal)?.code) ?? source;
  }

  // esbuild refuses a plugin with any further property that it can list.
  const plugin = Object.defineProperty({ name: "glob-import-loader", setup }, "precompile", { value: precompile });
  return plugin as GlobImportsPlugin;
}

/** Gives the warnings. esbuild does not tell whether it watches, so this runs at the start of each build. */
async function writeTypes(settings: BuildOptions, options: Options): Promise<string[]> {
  if (!options.types) return [];
  const warnings: string[] = [];
  const closedFolders = readClosedFolders(settings);
  await keepTypesFresh({
    context: getWorkingFolder(settings),
    types: options.types,
    closedFolders,
    getSetups: (file, reader) => [
      { options, host: createEsbuildHost(file, settings, options, { ...reader, closedFolders }) },
    ],
    warn: (message) => warnings.push(message),
  }).ready;
  return warnings;
}

globImports.default = globImports;
