/* ts-loader checks the types of a whole project, and so reads files by itself, past the loaders before it. */

import { readFile } from "node:fs";
import type { LoaderContext } from "webpack";
import { withoutBom } from "../../../../model/language";
import type { Options } from "../../../../model/options";
import { expandBeforeTypeCheck } from "./type-check";
import { getLoaderOptions } from "../index";
import type { TsLoaderOptions } from "../next-tool";

const TS_LOADER = /[\\/]ts-loader[^\\/]*[\\/](?:dist[\\/])?index\.js$/;

/**
 * Prepares for a ts-loader that runs after ours and checks types. Any earlier loader trips it up, so this is done also
 * for a file with no glob.
 */
export function prepareForTsLoader(loader: LoaderContext<object>, options: Options): void {
  const index = loader.loaders.findLastIndex(({ path }, at) => at < loader.loaderIndex && TS_LOADER.test(path));
  if (index < 0) return;
  const { transpileOnly, happyPackMode } = getLoaderOptions<TsLoaderOptions>(loader.loaders[index]);
  if (transpileOnly || happyPackMode) return;
  answerRereads(loader);
  expandBeforeTypeCheck(loader, index, options);
}

/**
 * Before a rebuild, ts-loader asks for each changed file as the earlier loaders leave it, by `loadModule()` on the
 * context of a build that has ended. Webpack 5.114 refuses that, and Rspack lacks the method. So the request goes on
 * without this loader, and if no other is left, it is answered from the disk, as it would be with no rule.
 */
function answerRereads(loader: LoaderContext<object>): void {
  const { loadModule, loaders, loaderIndex } = loader;
  const ours = `!${loaders[loaderIndex].request}!`;
  loader.loadModule = (given, done) => {
    const isReread = /^!![^!]*stringify-loader\.js!/.test(given);
    const request = isReread ? given.replace(ours, "!") : given;
    const file = isReread && /^!![^!]*!([^!]*)$/.exec(request)?.[1];
    if (!file) return loadModule(request, done);
    // ts-loader takes a file that is gone for an empty one.
    readFile(file, "utf8", (_error, text = "") => done(null, JSON.stringify(withoutBom(text))));
  };
}
