import { existsSync, readFileSync, realpathSync, statSync } from "node:fs";
import type { Configuration } from "webpack";
import { describeCompilation } from "../hosts/webpack/chain";
import { configureFile, loadWebpack, readRules, type FileConfig } from "../hosts/webpack/rules";
import { getMessage } from "../model/errors";
import { toShortPath } from "../model/files/paths";
import { getLanguage, withoutBom } from "../model/language";
import { memoize } from "../model/memo";
import { run } from "../model/task";
import { expandFile, type Expansion } from "../pipeline/expand";
import { createConfigError, findConfigFile, findUnreadConfig, loadConfigurations, type ConfigFlags } from "./config";
import { isFrameworkConfig, readFrameworkConfig } from "./framework-config";
import { warn } from "./print";
import { UsageError } from "./usage-error";

export interface Project {
  configFile?: string;
  /** The configurations of webpack or Rspack, as the file gives them. */
  configurations: Configuration[];
  /** What each configuration does to a file. With no config there is one, which does nothing. */
  getFileConfigs(file: string): FileConfig[];
  /** The first that gives the file to this loader. */
  getFileConfig(file: string): FileConfig;
}

export async function loadProject(flags: ConfigFlags): Promise<Project> {
  const configFile = flags["no-config"] ? undefined : findConfigFile(flags);
  const unread = !configFile && !flags["no-config"] && findUnreadConfig();
  if (unread)
    warn(`${unread} is not read, so the default options are used. Name a config with --config, or pass --no-config.`);
  const blameConfig = (error: unknown): never => {
    throw createConfigError(configFile!, error);
  };
  const blamingConfig = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      return blameConfig(error);
    }
  };
  const isFramework = configFile && isFrameworkConfig(configFile);
  const configurations = configFile && !isFramework ? await loadConfigurations(configFile, flags) : [];
  const rules = isFramework
    ? [await readFrameworkConfig(configFile, flags).catch(blameConfig)]
    : configurations.map((it) => blamingConfig(() => readRules(it, loadWebpack(configFile!))));
  const getFileConfigs = memoize<string, FileConfig[]>((file) =>
    blamingConfig(() => (configFile ? rules.map((read) => read(file)) : [{}])),
  );
  const getFileConfig = (file: string): FileConfig =>
    getFileConfigs(file).find(({ options }) => options) ?? getFileConfigs(file)[0];
  return { configFile, configurations, getFileConfigs, getFileConfig };
}

export function resolveExistingPath(path: string): string {
  if (!existsSync(path)) throw new UsageError(`There is no file or folder at ${path}.`);
  return realpathSync(path);
}

export interface ExpandedFile {
  file: string;
  source: string;
  expansion?: Expansion;
}

/** Expands a file as the build would. */
export async function expandAsBuilt(project: Project, path: string, explain: boolean): Promise<ExpandedFile> {
  const file = resolveExistingPath(path);
  const source = readSource(file);
  const config = project.getFileConfig(file);
  const { options, host } = configureFile(file, config, {}, { warn });
  const language = getLanguage(file);
  const compilation = language && describeCompilation(language, config.later ?? []);
  const expansion = await run(expandFile({ source, file, explain, ...compilation }, options, host));
  if (expansion && !config.options) warnOfDefaults(project, file);
  return { file, source, expansion };
}

export function warnOfDefaults({ configFile }: Project, file: string): void {
  if (!configFile) return;
  warn(
    `${toShortPath(configFile)} does not give ${toShortPath(file)} to glob-import-loader, so the default options are used.`,
  );
}

function readSource(file: string): string {
  if (statSync(file).isDirectory()) throw new UsageError(`${file} is a folder. Name a file.`);
  try {
    return withoutBom(readFileSync(file, "utf8"));
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${getMessage(error)}`);
  }
}
