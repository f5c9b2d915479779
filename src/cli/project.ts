import { readFileSync, realpathSync, statSync } from "node:fs";
import { getTarget } from "../hosts/webpack/chain";
import { describeNextTool } from "../hosts/webpack/chain/next-tool";
import { getMessage } from "../model/errors";
import { toShortPath } from "../model/files/paths";
import type { Disk, Host } from "../model/host";
import { getLanguage, withoutBom } from "../model/language";
import { memo } from "../model/memo";
import { checkOptions } from "../model/options";
import type { BuildOutput } from "../model/output";
import { run } from "../model/task";
import { expandFile } from "../pipeline/expand";
import { createStandaloneHost } from "../shared/create-host";
import { createDisk } from "../shared/disk";
import type { ExpandedFile } from "../shared/types/update";
import { createConfigError, findConfigFile, findUnreadConfig, loadConfigurations, type ConfigFlags } from "./config";
import { isFrameworkConfig, readFrameworkConfig } from "./framework-config";
import { warn } from "./print";
import { readRules, type FileConfig } from "./rules";
import { UsageError } from "./usage-error";

export interface Project {
  configFile?: string;
  getFileConfig(file: string): FileConfig | undefined;
  /** What the configurations write, as the one that builds `file` sees it. */
  outputs(file: string): BuildOutput[];
}

export async function loadProject(flags: ConfigFlags): Promise<Project> {
  const configFile = flags["no-config"] ? undefined : findConfigFile(flags);
  if (!configFile) {
    const unread = flags["no-config"] ? undefined : findUnreadConfig();
    if (unread)
      warn(`${unread} is not read, so the default options are used. Name a config with --config, or pass --no-config.`);
    return { getFileConfig: () => undefined, outputs: () => [] };
  }
  const blamingConfig = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw createConfigError(configFile, error);
    }
  };
  const rules = isFrameworkConfig(configFile)
    ? [
        await readFrameworkConfig(configFile, flags).catch((error) =>
          Promise.reject(createConfigError(configFile, error)),
        ),
      ]
    : (await loadConfigurations(configFile, flags)).map((it) => blamingConfig(() => readRules(it, configFile)));
  const fileConfigs = new Map<string, FileConfig[]>();
  const getFileConfigs = (file: string): FileConfig[] =>
    memo(fileConfigs, file, () => blamingConfig(() => rules.map((getFileConfig) => getFileConfig(file))));
  const getFileConfig = (file: string): FileConfig =>
    getFileConfigs(file).find(({ options }) => options) ?? getFileConfigs(file)[0];
  return {
    configFile,
    getFileConfig,
    outputs: (file) =>
      getFileConfigs(file).flatMap((it) => (it.output ? { ...it.output, isOwn: it === getFileConfig(file) } : [])),
  };
}

export function resolveExistingPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    throw new UsageError(`There is no file or folder at ${path}.`);
  }
}

/**
 * Returns a function that expands a file as the build would. It lists each folder once, so make a new one to see
 * changes on disk.
 */
export function createFileExpander(
  project: Project,
  {
    explain = false,
    disk = createDisk(),
    ...reports
  }: Pick<Host, "depend" | "warn"> & { explain?: boolean; disk?: Disk },
): (path: string) => Promise<ExpandedFile> {
  const warned = new Map<string, void>();

  return async (path) => {
    const file = resolveExistingPath(path);
    const source = readSource(file);
    const { options: given, later = [], resolve, strictEsm } = project.getFileConfig(file) ?? {};
    const options = checkOptions(given ?? {}, (message) => memo(warned, message, () => reports.warn(message)));
    const loader = { resourcePath: file, rootContext: process.cwd() };
    const host = createStandaloneHost({
      ...reports,
      configuration: resolve,
      options,
      disk,
      outputs: () => project.outputs(file),
      nextTool: (kind) => describeNextTool(kind, later, loader),
    });

    const language = getLanguage(file);
    const target = { strictEsm: strictEsm ?? /\.m[jt]s$/.test(file), ...(language && getTarget(language, later)) };
    const expansion = await run(expandFile({ source, file, explain, ...target }, options, host));
    if (expansion && project.configFile && !given) {
      const message = `${toShortPath(project.configFile)} does not give ${toShortPath(file)} to glob-import-loader, so the default options are used.`;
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
    throw new UsageError(`Cannot read ${file}: ${getMessage(error)}`);
  }
}
