/* `api.list()` passes `api` as `this`. Only a file that may use that needs the other files beside it. */

import type { Glob } from "../model/glob";
import type { Disk, Search } from "../model/host";
import { getLanguage, isScript } from "../model/language";
import type { ScriptScan, ScriptSite } from "../model/sites";
import type { Job } from "../model/source-file";
import { wait, type Task } from "../model/task";
import { parseScript, visit } from "./syntax/script-tree";

/** Of the files that a script calls through the variables of a glob, those that may use `this`. */
export function* findFilesUsingThis(glob: Glob<ScriptSite>, scan: ScriptScan, job: Job): Task<Set<string> | undefined> {
  const called = listCalledFiles(glob, scan);
  if (called.length === 0) return undefined;
  // As a search, it has the importer built again only for an edit that changes the answer.
  const search: Search<string[]> = {
    name: `${job.file}:${glob.site.at}:this`,
    run(host) {
      for (const file of called) host.depend("files", file);
      return wait(called.filter((file) => mayUseThis(file, host.disk)));
    },
    summarize: (files) => files.join("\0"),
  };
  return new Set(yield* job.host.runSearch?.(search) ?? search.run(job.host));
}

function listCalledFiles({ site, settings, members }: Glob<ScriptSite>, scan: ScriptScan): string[] {
  const { shape, load = "eager" } = settings;
  if (site.form !== "import" || load !== "eager") return [];
  // Finding the uses takes the parser, which an array has no need of.
  const keyed = site.bindings.filter(({ kind }) =>
    shape ? shape === "object" || shape === "tree" : kind === "namespace",
  );
  const calls = keyed.flatMap(({ name }) => scan.findUses(name) ?? []).filter(({ action }) => action === "call");
  const keys = new Set(calls.map(({ names }) => names.join("/")));
  return keys.size > 0 ? members.filter(({ key }) => keys.has(key)).map(({ file }) => file) : [];
}

/** The word counts unless the parser finds it in comments and strings alone. */
function mayUseThis(file: string, disk: Disk): boolean {
  const source = disk.read(file);
  if (source === undefined) return true;
  if (!/\bthis\b/.test(source)) return false;
  const language = getLanguage(file);
  const tree = language && isScript(language) ? parseScript(source, language) : undefined;
  if (!tree) return true;
  let found = false;
  visit(tree.program, ({ node }) => {
    found ||= node.type === "ThisExpression" || (node.type === "JSXIdentifier" && node.name === "this");
  });
  return found;
}
