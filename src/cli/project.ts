import { readFileSync, realpathSync, statSync } from "node:fs";
import { createStandaloneHost } from "../hosts/standalone/host";
import { targetOf } from "../hosts/webpack/chain";
import { followerOf } from "../hosts/webpack/chain/follower";
import { messageOf } from "../model/errors";
import type { Host } from "../model/host";
import { languageOf, withoutBom, type Language } from "../model/language";
import { memo } from "../model/memo";
import { checkOptions } from "../model/options";
import type { BuildOutput } from "../model/output";
import { run } from "../model/task";
import { expandFile, type Expansion } from "../pipeline/expand";
import { createDisk } from "../pipeline/match/tree/disk";
import { brokenConfig, findConfigFile, loadConfigurations, type ConfigFlags } from "./config";
import { readRules, type Treatment } from "./rules";
import { UsageError } from "./usage-error";

export interface Project {
  treat(file: string): Treatment | undefined;
  /** What the configurations write, as the one that builds `file` sees it. */
  outputs(file: string): BuildOutput[];
}

/** A file, run through the pipeline as the build would. */
export interface Opened {
  file: string;
  source: string;
  language?: Language;
  host: Host;
  expansion?: Expansion;
}

export async function loadProject(flags: ConfigFlags): Promise<Project> {
  const configFile = findConfigFile(flags);
  if (!configFile) return { treat: () => undefined, outputs: () => [] };
  const configurations = await loadConfigurations(configFile, flags);
  const blamingConfig = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw brokenConfig(configFile, error);
    }
  };
  const rules = blamingConfig(() => configurations.map((it) => readRules(it, configFile)));
  const treatments = new Map<string, Treatment[]>();
  const treatAll = (file: string): Treatment[] =>
    memo(treatments, file, () => blamingConfig(() => rules.map((treat) => treat(file))));
  const treat = (file: string): Treatment => treatAll(file).find(({ options }) => options) ?? treatAll(file)[0];
  return { treat, outputs: (file) => treatAll(file).map((it) => ({ ...it.output, isOwn: it === treat(file) })) };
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
  const hosts = new Map<string, Host>();
  const identities = new Map<unknown, number>();
  const warned = new Map<string, void>();

  return async (path) => {
    const file = existingPath(path);
    const source = readSource(file);
    const { options: given, later = [], resolve, strictEsm } = project.treat(file) ?? {};
    const options = checkOptions(given ?? {}, (message) => memo(warned, message, () => reports.warn(message)));
    const setup = [...(resolve ?? []), options.resolve].map((it) => memo(identities, it, () => identities.size));
    const loader = { resourcePath: file, rootContext: process.cwd() };
    const host: Host = {
      ...memo(hosts, setup.join(), () => createStandaloneHost({ ...reports, configuration: resolve, options, disk })),
      outputs: () => project.outputs(file),
      follower: (kind) => followerOf(kind, later, loader),
    };

    const language = languageOf(file);
    const target = { strictEsm: strictEsm ?? /\.m[jt]s$/.test(file), ...(language && targetOf(language, later)) };
    return {
      file,
      source,
      language,
      host,
      expansion: await run(expandFile({ source, file, explain, ...target }, options, host)),
    };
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
