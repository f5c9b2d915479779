/* The parts of Jest's transformer API that we use. They are spelled out so that our types need no Jest installed. */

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
