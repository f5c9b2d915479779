import type { DirectoryEntry, SearchHost } from "../../../model/host";
import { isSameListing } from "../../../shared/watch";
import { getLookupKey, type GetResolve, type ResolveConfig } from "../resolver";

/**
 * Which file each matched folder stands for, kept from one rebuild to the next. Without it, adding one file below
 * `./components/**` would resolve every component's folder again.
 */
export interface FolderModuleCache {
  clear(): void;
  /** `getResolve`, with the answers for `./` taken from the cache. */
  wrap(
    getResolve: (depend: SearchHost["depend"]) => GetResolve,
    config: ResolveConfig,
    reader: Pick<SearchHost, "disk" | "depend">,
  ): GetResolve;
}

interface Answer {
  file: string | false | undefined;
  listing: DirectoryEntry[];
  /** The package.json files that the resolver read. */
  manifests: string[];
}

/** `purge` makes the bundler's resolver forget what it has read at a path. */
export function createFolderModuleCache(purge: (path: string) => void): FolderModuleCache {
  const answers = new Map<string, Answer>();
  return {
    clear: () => answers.clear(),
    wrap:
      (getResolve, config, { disk, depend }) =>
      (settings) =>
      (context, request, done) => {
        const listing = request === "./" && disk.realPath(context) === context ? disk.list(context) : undefined;
        // A listing alone decides a folder's module, unless a package.json there points elsewhere.
        if (!listing || listing.some(({ name }) => name === "package.json"))
          return getResolve(depend)(settings)(context, request, done);
        const key = context + getLookupKey(config, settings);
        const answer = ({ file, manifests }: Answer): void => {
          for (const manifest of manifests) depend("files", manifest);
          done(null, file);
        };
        const known = answers.get(key);
        if (known && isSameListing(known.listing, listing)) return answer(known);

        if (known) purge(context);
        const manifests: string[] = [];
        const resolve = getResolve((kind, path) => kind === "files" && manifests.push(path));
        resolve(settings)(context, request, (error, file) => {
          answers.set(key, { file: error ? undefined : file, listing, manifests });
          answer(answers.get(key)!);
        });
      },
  };
}
