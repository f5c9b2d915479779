import { readFileSync, realpathSync, statSync } from "node:fs";
import type { ResolveSettings } from "../hosts/resolve/settings";
import { createStandaloneHost, defaultResolveSettings } from "../hosts/standalone/host";
import { isTypeChecked, sassLoadPaths } from "../hosts/webpack/chain";
import { messageOf } from "../model/errors";
import type { Host } from "../model/host";
import { languageOf, type Language } from "../model/language";
import { memo } from "../model/memo";
import { checkOptions, type Options } from "../model/options";
import { run } from "../model/task";
import { expandSource, type Expansion } from "../pipeline/expand";
import { mayHoldGlob } from "../pipeline/scan/quick";
import { brokenConfig, findConfigFile, loadConfigurations, type ConfigFlags } from "./config";
import { readRules, type Treatment } from "./rules";
import { UsageError } from "./usage-error";

export interface Project {
  treat(file: string): Treatment | undefined;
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
  if (!configFile) return { treat: () => undefined };
  const configurations = await loadConfigurations(configFile, flags);
  const blamingConfig = <T>(action: () => T): T => {
    try {
      return action();
    } catch (error) {
      throw brokenConfig(configFile, error);
    }
  };
  const rules = blamingConfig(() => configurations.map((it) => readRules(it, configFile)));
  return {
    treat(file) {
      const treatments = blamingConfig(() => rules.map((treat) => treat(file)));
      return treatments.find(({ options }) => options) ?? treatments[0];
    },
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
  const compilation = {};
  const hosts = new Map<string, Host>();
  const identities = new Map<unknown, number>();

  return async (path) => {
    const file = existingPath(path);
    const source = readSource(file);
    const treatment = project.treat(file);
    const options: Options = checkOptions(treatment?.options ?? {});
    const later = treatment?.later ?? [];
    const configuration = [...(treatment?.resolve ?? [defaultResolveSettings()]), options.resolve as ResolveSettings];
    const loadPaths = sassLoadPaths(later, { resourcePath: file, rootContext: process.cwd() });
    const setup = treatment ? configuration.map((it) => memo(identities, it, () => identities.size)) : [];
    const host = memo(hosts, JSON.stringify([setup, loadPaths]), () => {
      const output = treatment && { folder: treatment.outputFolder, files: new Set<string>() };
      return { ...createStandaloneHost({ ...reports, configuration, loadPaths, output }), compilation };
    });

    const language = languageOf(file);
    if (!language || !mayHoldGlob(source, language, options.directories)) return { file, source, language, host };
    const target = {
      strictEsm: treatment?.strictEsm ?? /\.m[jt]s$/.test(file),
      typeChecked: isTypeChecked(language, later),
    };
    const expansion = await run(expandSource({ source, file, language, explain, ...target }, options, host));
    return { file, source, language, host, expansion };
  };
}

function readSource(file: string): string {
  if (statSync(file).isDirectory()) throw new UsageError(`${file} is a folder. Name a file.`);
  try {
    return readFileSync(file, "utf8").replace(/^\uFEFF/, "");
  } catch (error) {
    throw new UsageError(`Cannot read ${file}: ${messageOf(error)}`);
  }
}
