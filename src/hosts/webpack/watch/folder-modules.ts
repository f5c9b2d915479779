import type { DirectoryEntry, Disk, SearchHost } from "../../../model/host";
import { memo } from "../../../model/memo";
import { isSameListing } from "../../../shared/watch";
import type { GetResolve } from "../resolver";

/**
 * Which file each matched folder stands for, kept from one rebuild to the next. Without it, adding one file below
 * `./components/**` would resolve every component's folder again.
 */
export interface FolderModuleCache {
  noteChanges(changed: string[]): void;
  /** `getResolve`, with the answers for `./` taken from the cache. */
  wrap(
    getResolve: (depend: SearchHost["depend"]) => GetResolve,
    reader: Pick<SearchHost, "disk" | "depend">,
  ): GetResolve;
}

interface Answer {
  file: string | false | undefined;
  listing: DirectoryEntry[];
  /** The package.json files that the resolver read. */
  manifests: string[];
}

const settingsKeys = new WeakMap<object, string>();

export function createFolderModuleCache(): FolderModuleCache {
  const answers = new Map<string, Answer>();
  return {
    noteChanges(changed) {
      if (changed.length === 0 || changed.some((path) => path.endsWith(".json"))) answers.clear();
    },
    wrap:
      (getResolve, { disk, depend }) =>
      (settings) =>
      (context, request, done) => {
        const listing = request === "./" ? listIfPlain(context, disk) : undefined;
        if (!listing) return getResolve(depend)(settings)(context, request, done);
        const key = context + memo(settingsKeys, settings, () => JSON.stringify(settings));
        const answer = ({ file, manifests }: Answer): void => {
          for (const manifest of manifests) depend("files", manifest);
          done(null, file);
        };
        const known = answers.get(key);
        if (known && isSameListing(known.listing, listing)) return answer(known);

        // All else that the resolver looks for lies in the folder, which is watched whole.
        const manifests: string[] = [];
        getResolve((kind, path) => kind === "files" && manifests.push(path))(settings)(
          context,
          request,
          (_error, file) => {
            answers.set(key, { file, listing, manifests });
            answer({ file, listing, manifests });
          },
        );
      },
  };
}

/** The listing of a folder, if that alone decides its module. A package.json may point anywhere. */
function listIfPlain(folder: string, disk: Disk): DirectoryEntry[] | undefined {
  const listing = disk.list(folder);
  return listing.some(({ name }) => name === "package.json") ? undefined : listing;
}
