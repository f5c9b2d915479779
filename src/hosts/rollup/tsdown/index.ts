/* What tsdown does outside its Rolldown build, where the plugin's other hooks do not reach. */

import type { Options } from "../../../model/options";
import type { TsdownConfig } from "./api";
import { checkClean } from "./clean";
import { supplyTypes } from "./types";

export { findCleaned } from "./clean";
export { createDeclarationCheck } from "./declaration-modules";

/** For `tsdownConfigResolved`. */
export async function prepareTsdown(config: TsdownConfig, plugin: object, options: Options): Promise<void> {
  await checkClean(config, options);
  if (!config.dts) return;
  const types = supplyTypes(config, options);
  const given = config.inputOptions;
  config.inputOptions = (defaults, format, context) => {
    // The declarations of CommonJS have a build of their own, which gets none of the user's plugins.
    const added = context.cjsDts ? [plugin, types] : [types];
    // They go first, as TypeScript 7 reads the project in the `buildStart` of `dts`.
    (defaults.plugins as unknown[]).unshift(...added);
    return typeof given === "function" ? given(defaults, format, context) : given;
  };
}
