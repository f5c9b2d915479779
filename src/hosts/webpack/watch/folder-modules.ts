import type { DirectoryEntry, Disk, SearchHost } from "../../../model/host";
import { memo } from "../../../model/memo";
import { createTouchedTest, isSameListing } from "../../../shared/watch";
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
  folder: string;
  file: string | false | undefined;
  listing: DirectoryEntry[];
  /** The package.json files that the resolver read. */
  manifests: string[];
  /**
   * What the resolver did not find. Its cache may be older than the listing, so these are watched until the next
   * rebuild, which is then told of any that is there.
   */
  missing: string[];
}

const settingsKeys = new WeakMap<object, string>();

export function createFolderModuleCache(): FolderModuleCache {
  const answers = new Map<string, Answer>();
  return {
    noteChanges(changed) {
      if (changed.length === 0 || changed.some((path) => path.endsWith(".json"))) answers.clear();
      const touches = createTouchedTest(changed);
      for (const [key, answer] of answers) {
        if (touches(answer.folder)) answers.delete(key);
        else answer.missing = [];
      }
    },
    wrap:
      (getResolve, { disk, depend }) =>
      (settings) =>
      (context, request, done) => {
        const listing = request === "./" ? listIfPlain(context, disk) : undefined;
        if (!listing) return getResolve(depend)(settings)(context, request, done);
        const key = context + memo(settingsKeys, settings, () => JSON.stringify(settings));
        const answer = ({ file, manifests, missing }: Answer): void => {
          for (const manifest of manifests) depend("files", manifest);
          for (const path of missing) depend("missing", path);
          done(null, file);
        };
        const known = answers.get(key);
        if (known && isSameListing(known.listing, listing)) return answer(known);

        const fresh: Answer = { folder: context, file: undefined, listing, manifests: [], missing: [] };
        const resolve = getResolve((kind, path) => (kind === "files" ? fresh.manifests : fresh.missing).push(path));
        resolve(settings)(context, request, (_error, file) => {
          fresh.file = file;
          answers.set(key, fresh);
          answer(fresh);
        });
      },
  };
}

/** The listing of a folder, if that alone decides its module. A package.json may point anywhere. */
function listIfPlain(folder: string, disk: Disk): DirectoryEntry[] | undefined {
  const listing = disk.list(folder);
  return listing.some(({ name }) => name === "package.json") ? undefined : listing;
}
