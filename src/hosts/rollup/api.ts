/* The part of Rollup's plugin interface that we use. Rolldown and Vite have it too. */

export interface PluginContext {
  meta: { watchMode?: boolean; rolldownVersion?: string };
  warn(message: string): void;
  addWatchFile(file: string): void;
  getModuleIds(): Iterable<string>;
  getModuleInfo(id: string): { id: string; meta: Record<string, unknown>; attributes?: Record<string, string> } | null;
  resolve(request: string, importer: string, options?: ResolveOptions): Promise<{ id: string } | null>;
}

export interface ResolveOptions {
  custom?: object;
  /** Rolldown's alone. */
  kind?: "require-call";
}

export interface TransformResult {
  code: string;
  map: string;
  /** Rollup keeps it with a cached module. */
  meta: Record<string, object>;
}

export interface CachedModule {
  id: string;
  meta: object;
}

export interface OutputOptions {
  dir?: string;
  file?: string;
  /** Rolldown empties `dir`. */
  cleanDir?: boolean;
  chunkFileNames?: string | ((chunk: never) => string);
  assetFileNames?: string | ((asset: never) => string);
}

export interface Polling {
  usePolling?: boolean;
  interval?: number;
  pollInterval?: number;
}

export interface ChokidarOptions extends Polling {
  ignored?: unknown;
  cwd?: string;
}

/** Rollup has the options of chokidar, and Rolldown its own. */
export interface WatchSettings {
  include?: string | RegExp | (string | RegExp)[];
  exclude?: string | RegExp | (string | RegExp)[];
  chokidar?: ChokidarOptions;
  watcher?: Polling;
}

export interface InputOptions {
  plugins?: unknown;
  /** A config file's. A script may give it only when it writes the bundle. */
  output?: OutputOptions | OutputOptions[];
  watch?: WatchSettings | false;
  /** These are Rolldown's alone. */
  cwd?: string;
  platform?: string;
  resolve?: Record<string, unknown>;
  tsconfig?: string | boolean;
}

export type Chunk = { type: "chunk"; fileName: string; preliminaryFileName?: string };
export type Asset = { type: "asset"; fileName: string; source: string | Uint8Array; originalFileNames?: string[] };
export type Bundle = Record<string, Chunk | Asset>;
