import type { Scenario } from "./projects";

/** What build.js saw of a project. */
export interface Seen {
  errors: string[];
  warnings: string[];
}

/** Takes a difference out of what was seen. */
type Allowance = (seen: Seen, scenario: Scenario) => Seen;

const otherFilesWhere =
  (holds: (scenario: Scenario) => boolean): Allowance =>
  (seen, scenario) =>
    holds(scenario) ? { errors: seen.errors, warnings: seen.warnings } : seen;

const newWarning =
  (text: RegExp): Allowance =>
  (seen) => ({ ...seen, warnings: seen.warnings.filter((it) => !text.test(it)) });

/** Where this version is meant to differ from the release, by reason. */
export const MEANT: Record<string, Allowance> = {
  "What Windows leaves in a folder is no match": otherFilesWhere(
    (it) => it.names === "with Thumbs.db" && it.tail === "*",
  ),
  "Keys are in Unicode's composed form": otherFilesWhere((it) => it.names === "decomposed"),
  "The release lost the files right in a scope's folder": otherFilesWhere((it) => it.base === "files right in a scope"),
  "The release lost the stylesheets that a package's exports do not offer": otherFilesWhere(
    (it) => it.base === "packages with and without exports" && /^(?:scss|less|css) /.test(it.form),
  ),
  "A name that is nearly a key gets a hint": newWarning(/ is undefined\. The key is /),
  'An "ignore" that is nearly right gets a hint': newWarning(/ leaves nothing out\. /),
};
