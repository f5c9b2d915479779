/* The parts of Jest's API that we use. They are spelled out so that our types need no Jest installed. */

export interface ProjectConfig {
  rootDir: string;
  moduleNameMapper: [pattern: string, replacements: string | string[]][];
  modulePaths?: string[];
  moduleDirectories: string[];
  moduleFileExtensions: string[];
  /** Only Jest 27 and earlier have this. */
  testURL?: string;
}

export interface TransformOptions {
  config: ProjectConfig;
  /** The text of the files that Jest has read. */
  cacheFS: Map<string, string>;
  supportsStaticESM: boolean;
  transformerConfig: unknown;
}

export interface Transformed {
  code: string;
  map?: unknown;
}

export type TransformStep<T> = (source: string, file: string, options: TransformOptions) => T;

export interface Transformer {
  canInstrument?: boolean;
  getCacheKey?: TransformStep<string>;
  getCacheKeyAsync?: TransformStep<Promise<string>>;
  /** Before Jest 28, the result may be the code alone. */
  process?: TransformStep<Transformed | string>;
  processAsync?: TransformStep<Promise<Transformed | string>>;
  createTransformer?(options: unknown): Transformer | Promise<Transformer>;
}

/** What we read of a config as the user writes it. */
export interface UserConfig {
  rootDir?: string;
  preset?: string;
  transform?: Record<string, string | [string, object]>;
  resolver?: string;
  dependencyExtractor?: string;
  cacheDirectory?: string;
  moduleNameMapper?: Record<string, string | string[]>;
  modulePaths?: string[];
  moduleDirectories?: string[];
  moduleFileExtensions?: string[];
}

export interface DependencyExtractor {
  extract(source: string, file: string, extractUsual: (source: string) => Set<string>): Iterable<string>;
  getCacheKey?(): string;
}

export interface ResolverOptions {
  basedir: string;
  rootDir?: string;
  defaultResolver: SyncResolver;
}

export type SyncResolver = (request: string, options: ResolverOptions) => string;

/** Only from Jest 28 on may it be an object. */
export type JestResolver = SyncResolver | { sync?: SyncResolver; async?: unknown };
