import type { ExpandContext } from "../../../../model/source-file";
import { createLessGlobs } from "../../../less";
import type { Loader } from "../../bundler";
import { callIfFunction, changeOptions } from "../../chain";
import type { LessLoaderOptions } from "../../chain/next-tool";

/** Makes the less-loader at `index` expand the globs in imported files and in `additionalData`. */
export function reachLessPartials(loader: Loader, index: number, expandContext: ExpandContext): void {
  const { expandRoot, plugin } = createLessGlobs({ ...expandContext, rootFile: loader.resourcePath });
  changeOptions<LessLoaderOptions>(loader, index, ({ additionalData: data, lessOptions, ...own }) => ({
    ...own,
    async additionalData(source: string, context: object) {
      if (typeof data === "function") return expandRoot(`${await data(source, context)}`, loader.resourcePath);
      return expandRoot(data === undefined ? source : `${data}\n${source}`, loader.resourcePath);
    },
    lessOptions(context: object) {
      const given = callIfFunction(lessOptions, context);
      return { ...given, plugins: [...(given.plugins ?? []), plugin] };
    },
  }));
}
