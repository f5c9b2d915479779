import type { ClosedFolder, Glob } from "./glob";
import type { RequestKind } from "./language";
import type { OutputCheck } from "./output";
import type { Target } from "./target";
import type { MaybePromise, Task } from "./task";

export type { RequestKind };

export type DependencyKind = "files" | "folders" | "missing";

export type Dependencies = Record<DependencyKind, Set<string>>;

export function createDependencies(): Dependencies {
  return { files: new Set(), folders: new Set(), missing: new Set() };
}

export function listDependencies(dependencies: Dependencies): [DependencyKind, string][] {
  const list = (kind: DependencyKind): [DependencyKind, string][] => [...dependencies[kind]].map((it) => [kind, it]);
  return [...list("files"), ...list("folders"), ...list("missing")];
}

export interface Resolver {
  /** The file that an ordinary request leads to. */
  file(context: string, request: string): MaybePromise<string | undefined>;
  /**
   * As `file()`, but without the loader's option `resolve`, of which the next tool knows nothing. It gives `false` for a
   * request that the config replaces by an empty module.
   */
  fileWithoutOption(context: string, request: string): MaybePromise<string | false | undefined>;
  /** As `file()`, for a name in a package's `exports` or `imports`, where the host has a better way to ask about one. */
  offeredFile?(context: string, request: string): MaybePromise<string | undefined>;
  /** As `file()`, but with no symlink followed. */
  fileByLinks(context: string, request: string): MaybePromise<string | undefined>;
  /** The folder that a request names. A package's `exports` may forbid it. */
  folder(context: string, request: string): MaybePromise<string | undefined>;
  /** The folder that a request names, whatever a package's `exports` say. */
  packageFolder(context: string, request: string): MaybePromise<string | undefined>;
  /** Every folder, there or not, that is tried for a file in `base`, in order. */
  targets(context: string, base: string): MaybePromise<string[]>;
  /** The requests that an alias or the tsconfig's `paths` name one by one. */
  listAliases(context: string): string[];
  /** The extensions that are tried, in order, in place of `written`; `""` stands for none. */
  extensionsFor(written: string): string[];
}

export interface ListedName {
  name: string;
  kind: "file" | "folder" | "dangling";
  /** Where a symlink leads. */
  target?: string;
}

/** A view of a file system. It lists each folder once, so make a new one to see changes. */
export interface Disk {
  /** A folder that is gone holds nothing; one that is unreadable is an error. */
  list(folder: string): ListedName[];
  /** The folders that it has listed. */
  listed(): Iterable<string>;
  realPath(path: string): string | undefined;
  /** What a symlink names, which may be another one. Nothing for any other path. */
  readLink(path: string): string | undefined;
  kindOf(path: string): "file" | "folder" | undefined;
  read(file: string): string | undefined;
}

/** How the tool that gets the expanded code finds a request that is not relative. */
export interface NextTool {
  /** Sass's load paths, or Less's `paths`. */
  loadPaths: string[];
  /** Whether it asks the resolver before it tries `loadPaths`, after them, or not at all. */
  asksResolver: "first" | "last" | "never";
  /**
   * For a tool that resolves by rules of its own, as TypeScript does: whether it takes `request` for the file that
   * `relativeRequest` leads to.
   */
  accepts?(request: string, relativeRequest: string, importer: string): boolean;
}

/**
 * The finding of one glob's files. A watcher keeps it and runs it again, with another host, after the disk has changed.
 */
export interface Search<T> {
  /** Unique among the searches of a build. */
  name: string;
  run(host: SearchHost): Task<T>;
  /** A text that differs whenever the generated code would. */
  summarize(outcome: T): string;
  /** For the search of a glob itself. Others serve one, as that of a negation does. */
  toGlob?(outcome: T): Glob | undefined;
  /** What to hold against the output once that is known. */
  toOutputCheck?(outcome: T): OutputCheck | undefined;
}

/** The disk, and who is told what was read from it. */
export interface Reader {
  /** Searches with the same `Disk` share their listings and walks. */
  disk: Disk;
  /**
   * Records that the result changes with this path. A folder counts with all that is below it. A file that `isUnread`
   * matters only by being there, as the `index.js` that a resolver finds for a folder does.
   */
  depend(kind: DependencyKind, path: string, isUnread?: boolean): void;
}

/** What a search needs of a host. */
export interface SearchHost extends Reader {
  resolver(kind: RequestKind): Resolver;
  /** Those of the build's output and caches. */
  closedFolders?: ClosedFolder[];
}

/** All that the pipeline knows of the program that runs it. */
export interface Host extends SearchHost {
  target: Target;
  nextTool(kind: RequestKind): NextTool;
  warn(message: string): void;
  /** Runs a search in the pipeline's place. A host that watches keeps it, to run it again after a change. */
  runSearch?<T>(search: Search<T>): Task<T>;
}

/** For a tool that gets relative requests only. */
export const RELATIVE_ONLY_TOOL: NextTool = { loadPaths: [], asksResolver: "never" };

/** For a tool that finds a request as the host's resolver does. */
export const RESOLVING_TOOL: NextTool = { loadPaths: [], asksResolver: "first" };

/** For postcss-import, which knows no alias and no `exports`, but looks in node_modules. */
export const PACKAGE_ONLY_TOOL: NextTool = {
  ...RESOLVING_TOOL,
  accepts: (request, relativeRequest) => relativeRequest.endsWith(`/node_modules/${request}`),
};
