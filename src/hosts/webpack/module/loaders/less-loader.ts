import type { ExpandContext } from "../../../../model/source-file";
import { createLessGlobs } from "../../../less";
import type { Loader } from "../../bundler";
import { callIfFunction, changeOptions } from "../../chain";
import type { LessLoaderOptions } from "../../chain/next-tool";

/** Makes the less-loader at `index` expand the globs in imported files and in `additionalData`. */
export function reachLessPartials(loader: Loader, index: number, expandContext: ExpandContext): void {
  const { expandRoot, plugin } = createLessGlobs({ ...expandContext, rootFile: loader.resourcePath });

  // less-loader does not catch what `additionalData` throws, and would never call back.
  async function expandOrReport(source: string): Promise<string> {
    try {
      return await expandRoot(source, loader.resourcePath);
    } catch (error) {
      loader.emitError(error as Error);
      return "";
    }
  }

  changeOptions<LessLoaderOptions>(loader, index, ({ additionalData: data, lessOptions, ...own }) => ({
    ...own,
    async additionalData(source: string, context: object) {
      if (typeof data === "function") return expandOrReport(`${await data(source, context)}`);
      return expandOrReport(data === undefined ? source : `${data}\n${source}`);
    },
    lessOptions(context: object) {
      const given = callIfFunction(lessOptions, context);
      return { ...given, plugins: [...(given.plugins ?? []), plugin] };
    },
  }));
}
