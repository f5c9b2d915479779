/*
 * For tsdown's `dts`, TypeScript reads the sources from the disk, and only those that the entries import. It reports no
 * missing module, so without `glob-imports.d.ts` a glob's value would be declared as `any`.
 */

import { dirname, join, resolve } from "node:path";
import { isWithin, toSlashes } from "../../../model/files/paths";
import { getTsconfig, requireTool } from "../../../model/libraries";
import type { Options } from "../../../model/options";
import { createDeclarations, writeDeclarations } from "../../../shared/declarations/update";
import type { PluginContext } from "../api";
import { NAME } from "../core";
import type { CompilerOptions, TsdownConfig } from "./api";
import { createReader, toProject } from "./project";

/** Changes the config's `dts` so that it reads that file, and returns the plugin that writes it. */
export function supplyTypes(config: TsdownConfig, options: Options): object | undefined {
  const { dts, cwd } = config;
  if (!dts || options.types === false) return undefined;
  const given = dts.tsconfig ?? config.tsconfig;
  const tsconfig = typeof given === "string" ? resolve(cwd, given) : undefined;
  const ofTsconfig = tsconfig ? getTsconfig().parseTsconfig(tsconfig).compilerOptions : undefined;
  const compilerOptions = { ...ofTsconfig, ...dts.compilerOptions };
  // Nothing is inferred then.
  if (compilerOptions.isolatedDeclarations) return undefined;

  // `dts` keeps this very list, so the file can join it when the first glob is written.
  const types = [...(compilerOptions.types ?? listDefaultTypes(compilerOptions, tsconfig ? dirname(tsconfig) : cwd))];
  config.dts = { ...dts, compilerOptions: { ...dts.compilerOptions, types } };

  return {
    name: `${NAME}:types`,
    async buildStart(this: PluginContext) {
      const declarations = await createDeclarations(toProject(config, options), createReader());
      const file = toSlashes(declarations.file);
      if (declarations.importers.length === 0 && !types.includes(file)) return;
      if (!declarations.isFresh) writeDeclarations(declarations);
      if (!types.includes(file)) types.push(file);
      this.addWatchFile(declarations.file);
      // The option `types` gives these itself.
      if (!options.types) for (const warning of declarations.warnings) this.warn(warning);
    },
    buildEnd(this: PluginContext) {
      for (const id of this.getModuleIds()) {
        if (isWithin(cwd, id) || !this.getModuleInfo(id)?.meta[NAME]) continue;
        this.warn(`${id} lies outside ${cwd}, so its globs have no types. Annotate what it exports of them.`);
      }
    },
  };
}

/** The packages of `@types` that TypeScript reads where the option `types` names none. From version 7 there are none. */
function listDefaultTypes(compilerOptions: CompilerOptions, folder: string): string[] {
  const ts = requireTool<typeof import("typescript")>("typescript", join(folder, "package.json"), __filename);
  if (!ts?.getAutomaticTypeDirectiveNames) return [];
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, folder);
  return ts.getAutomaticTypeDirectiveNames(options, ts.sys);
}
