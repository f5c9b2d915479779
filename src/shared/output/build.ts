/* What a host tells of a build. It is plain data with real paths, so that it can be sent to a worker. */

export interface Build {
  config: OutputConfig;
  /** What its latest compilation writes. Until there has been one, the config is all to go by. */
  assets?: Asset[];
}

export interface OutputConfig {
  context: string;
  /** `output.path`. It may hold `[fullhash]`. */
  folder: string;
  cacheFolders: string[];
  /** The files of each entry, by its name. */
  entries: Record<string, string[]>;
  /** The templates that name a chunk's script or stylesheet, such as `js/[name].[contenthash:8].js`. */
  chunkTemplates: string[];
  /** The templates of all other files. */
  assetTemplates: string[];
  /** The length of a `[hash]` that gives none. */
  hashLength: number;
  isHashHex: boolean;
  /** The build deletes whatever else is in the folder. */
  isCleaned: boolean;
  /** A plugin copies files into the folder, under any name. */
  copiesFiles: boolean;
}

export interface Asset {
  /** Where it really lands. */
  path: string;
  /** The hash in its name. */
  hash?: string;
}
