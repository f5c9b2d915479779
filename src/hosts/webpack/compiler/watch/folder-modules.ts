import { relative, sep } from "node:path";
import type { ListedName, SearchHost } from "../../../../model/host";
import { memo } from "../../../../model/memo";
import { isReadByResolver } from "../../../../shared/resolve";
import { isSameListing } from "../../../../shared/searches";
import { getLookupKey, type GetResolve, type ResolveConfig } from "../../resolver";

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
  listing: ListedName[];
  /** The paths that the resolver looked for. */
  paths: string[];
  /** The package.json files that it read. */
  manifests: string[];
}

const MANIFEST = "package.json";

/** `purge` makes the bundler's resolver forget what it has read at a path. */
export function createFolderModuleCache(purge: (path: string) => void): FolderModuleCache {
  const answersByLookup = new Map<string, Map<string, Answer>>();
  return {
    clear: () => answersByLookup.clear(),
    wrap:
      (getResolve, config, { disk, depend }) =>
      (settings) =>
      (context, request, done) => {
        const listing = request === "./" && disk.realPath(context) === context ? disk.list(context) : undefined;
        // A listing alone decides a folder's module, unless a package.json there points elsewhere.
        if (!listing || listing.some(({ name }) => name === MANIFEST))
          return getResolve(depend)(settings)(context, request, done);
        const answers = memo(answersByLookup, getLookupKey(config, settings), () => new Map<string, Answer>());
        const give = ({ file, manifests }: Answer): void => {
          for (const manifest of manifests) depend("files", manifest);
          done(null, file);
        };
        const known = answers.get(context);
        if (known && holdsFor(known, context, listing)) return give(known);

        if (known) purge(context);
        const answer: Answer = { file: undefined, listing, paths: [], manifests: [] };
        const resolve = getResolve((kind, path) => {
          answer.paths.push(path);
          if (kind === "files" && isReadByResolver(path)) answer.manifests.push(path);
        });
        resolve(settings)(context, request, (error, file) => {
          if (!error) answer.file = file;
          answers.set(context, answer);
          give(answer);
        });
      },
  };
}

function holdsFor({ listing, paths }: Answer, folder: string, current: ListedName[]): boolean {
  if (isSameListing(listing, current)) return true;
  const sought = new Set(paths.map((path) => relative(folder, path).split(sep)[0].toLowerCase()));
  const isSought = ({ name }: ListedName): boolean => sought.has(name.toLowerCase());
  // Every resolver looks for a package.json. If that was not reported, as when Rspack 1 finds nothing, nor was the rest.
  return sought.has(MANIFEST) && isSameListing(listing.filter(isSought), current.filter(isSought));
}
