import type { Compiler } from "webpack";
import type { Output } from "../../model/host";
import { memo } from "../../model/memo";
import { isWithin, toSlashes } from "../../model/paths";

export interface OwnOutput extends Output {
  /** Keeps the watcher from taking what the build writes below `folder` for a change that needs another build. */
  keepOutOfWatch(folder: string, importer: string): void;
}

const outputs = new WeakMap<Compiler, OwnOutput>();

export function ownOutputOf(compiler: Compiler): OwnOutput {
  return memo(outputs, compiler, () => {
    const files = new Set<string>();
    const watched = new Set<string>();
    const ignored = new Set<string>();
    const ignore = (path: string): void => {
      if ([...ignored].some((folder) => isWithin(folder, path))) return;
      ignored.add(path);
      ignoreInWatcher(compiler, path);
    };
    // Where output and sources share a folder, only the files can be told apart.
    compiler.hooks.assetEmitted.tap("glob-import-loader", (_name, { targetPath }) => {
      if (![...watched].some((folder) => isWithin(folder, targetPath))) return;
      files.add(targetPath);
      ignore(targetPath);
    });

    const { cache } = compiler.options;
    const cacheFolder = cache && cache.type === "filesystem" ? cache.cacheLocation : undefined;
    return {
      folder: compiler.outputPath,
      files,
      keepOutOfWatch(folder, importer) {
        watched.add(folder);
        for (const written of [compiler.outputPath, cacheFolder]) {
          if (written && written !== folder && isWithin(folder, written) && !isWithin(written, importer))
            ignore(written);
        }
      },
    };
  });
}

/** The watcher reads these options anew after each build. */
function ignoreInWatcher({ watching }: Compiler, path: string): void {
  if (!watching) return;
  const ignored: unknown = watching.watchOptions.ignored;
  let widened: unknown;
  if (typeof ignored === "function") {
    widened = (changed: string): unknown => isWithin(path, changed) || ignored(changed);
  } else if (ignored instanceof RegExp) {
    const exact = toSlashes(path).replace(/[^\w/]/g, "\\$&");
    widened = new RegExp(`${ignored.source}|^${exact}(?:/|$)`, ignored.flags.replace(/[uv]/, ""));
  } else {
    // The watcher's globs have no escapes.
    widened = [ignored ?? [], toSlashes(path).replace(/[*[\]{}]/g, "?")].flat();
  }
  watching.watchOptions = { ...watching.watchOptions, ignored: widened as string[] };
}
