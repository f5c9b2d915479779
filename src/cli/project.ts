import { readFileSync, realpathSync, statSync } from "node:fs";
import { targetOf } from "../hosts/webpack/chain";
import { followerOf } from "../hosts/webpack/chain/next-tool";
import { messageOf } from "../model/errors";
import { shortPath } from "../model/files/paths";
import type { Host } from "../model/host";
import { languageOf, withoutBom } from "../model/language";
import { memo } from "../model/memo";
import { checkOptions } from "../model/options";
import type { BuildOutput } from "../model/output";
import { run } from "../model/task";
import { expandFile } from "../pipeline/expand";
import { createStandaloneHost } from "../shared/create-host";
import { createDisk } from "../shared/disk";
import type { Opened } from "../shared/types/update";
import { brokenConfig, findConfigFile, findUnreadConfig, loadConfigurations, type ConfigFlags } from "./config";
import { isFrameworkConfig, readFrameworkConfig } from "./framework-config";
import { warn } from "./print";
import { readRules, type Treatment } from "./rules";
import { UsageError } from "./usage-error";

export interface Project {
  configFile?: string;
  treat(file: string): Treatment | undefined;
  /** What the configurations write, as the one that builds `file` sees it. */
  outputs(file: string): BuildOutput[];
}

export async function loadProject(flags: ConfigFlags): Promise<Project> {
  const configFile = flags["no-config"] ? undefined : findConfigFile(flags);
  if (!configFile) {
    const unread = flags["no-config"] ? undefined : findUnreadConfig();
    if (unread)
      warn(`${unread} is not read, so the default options are used. Name a config with --config, or pass --no-config.`);
    return { treat: () => undefined, outputs: () => [] };
  }
  const blamingConfig = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw brokenConfig(configFile, error);
    }
  };
  const rules = isFrameworkConfig(configFile)
    ? [await readFrameworkConfig(configFile, flags).catch((error) => Promise.reject(brokenConfig(configFile, error)))]
    : (await loadConfigurations(configFile, flags)).map((it) => blamingConfig(() => readRules(it, configFile)));
  const treatments = new Map<string, Treatment[]>();
  const treatAll = (file: string): Treatment[] =>
    memo(treatments, file, () => blamingConfig(() => rules.map((treat) => treat(file))));
  const treat = (file: string): Treatment => treatAll(file).find(({ options }) => options) ?? treatAll(file)[0];
  return {
    configFile,
    treat,
    outputs: (file) => treatAll(file).flatMap((it) => (it.output ? { ...it.output, isOwn: it === treat(file) } : [])),
  };
}

export function existingPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    throw new UsageError(`There is no file or folder at ${path}.`);
  }
}

/** Returns a function that opens files. They share what is read from disk, so make a new one to see changes. */
export function createOpener(
  project: Project,
  { explain = false, ...reports }: Pick<Host, "depend" | "warn"> & { explain?: boolean },
): (path: string) => Promise<Opened> {
  const disk = createDisk();
  const warned = new Map<string, void>();

  return async (path) => {
    const file = existingPath(path);
    const source = readSource(file);
    const { options: given, later = [], resolve, strictEsm } = project.treat(file) ?? {};
    const options = checkOptions(given ?? {}, (message) => memo(warned, message, () => reports.warn(message)));
    const loader = { resourcePath: file, rootContext: process.cwd() };
    const host = createStandaloneHost({
      ...reports,
      configuration: resolve,
      options,
      disk,
      outputs: () => project.outputs(file),
      follower: (kind) => followerOf(kind, later, loader),
    });

    const language = languageOf(file);
    const target = { strictEsm: strictEsm ?? /\.m[jt]s$/.test(file), ...(language && targetOf(language, later)) };
    const expansion = await run(expandFile({ source, file, explain, ...target }, options, host));
    if (expansion && project.configFile && !given) {
      const message = `${shortPath(project.configFile)} does not give ${shortPath(file)} to glob-import-loader, so the default options are used.`;
      memo(warned, project.configFile, () => reports.warn(message));
    }
    return { file, source, host, expansion };
  };
}

function readSource(file: string): string {
  if (statSync(file).isDirectory()) throw new UsageError(`${file} is a folder. Name a file.`);
  try {
    return withoutBom(readFileSync(file, "utf8"));
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${messageOf(error)}`);
  }
}
