import type { Scenario } from "./projects";

/** What build.js saw of a project. */
export interface Seen {
  errors: string[];
  warnings: string[];
  /** The build was refused for its output, and what follows was seen with the error's `ignore`. */
  neededIgnore?: boolean;
}

/** Takes a difference out of what was seen. */
type Allowance = (seen: Seen, scenario: Scenario) => Seen;

/** Where this version is meant to differ from the release, by reason. */
export const MEANT: Record<string, Allowance> = {
  "Output among the sources needs an ignore": (seen, { layout }) =>
    layout === "among the sources" ? { ...seen, neededIgnore: undefined } : seen,
};
