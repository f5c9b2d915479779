/* What the pipeline knows of a build's output. `shared/output` has the rule. */

/** Why a file is skipped, from the surest reason to the least sure. The last two get a warning. */
export const REASONS = {
  output: "written by a build",
  guess: "may be written by a build, going by its config",
  recorded: "written by an earlier build",
  doubt: "may be old output, going by its place and name",
};

export type Verdict = keyof typeof REASONS;
/** Says why a glob skips a file, or nothing if the file is a source. */
export type Judge = (file: string) => Verdict | undefined;

/** All of its paths are real ones. */
export interface OutputJudge {
  /** The `output.path` of each build. */
  folders(): string[];
  /** The folders that no search enters. */
  cacheFolders(): string[];
  /** Whether a file below one of `folders` could be output. */
  isNear(folders: string[]): boolean;
  judge(scope: GlobScope): Judge;
}

/** Where a glob looks. */
export interface GlobScope {
  importer: string;
  /** The folders that its base led to. */
  folders: string[];
  /** The folders that it names after its base, as regular expressions for their paths from there, with a final `/`. */
  namedFolders?: string[];
  /** The glob is in a config's `entry`. */
  isEntry?: boolean;
}

/** A glob's files, by their real paths, to be held against what the build turns out to write. */
export interface OutputCheck extends GlobScope {
  /** The glob's file, line and pattern, as they start a message. */
  location: string;
  /** The base as written. */
  base: string;
  matched: string[];
  /** What was skipped as output. */
  skipped: string[];
}
