import { isWithin } from "../../../model/files/paths";
import type { Match, Skip } from "../../../model/glob";
import type { GlobScope } from "../../../model/output";
import { createOutputRule } from "../../../model/output/rule";
import type { GlobRequest } from "../glob-request";
import { withRealPaths } from "./scope";
import { withoutUnwanted } from "./skip";

/** Parts the matches into the sources, and the files that may be a build's output. Certain output is in neither. */
export function separateOutput(
  matches: Match[],
  scope: GlobScope,
  rest: string,
  globRequest: GlobRequest,
): [Match[], doubtful: string[]] {
  const folders = withRealPaths(scope.folders, globRequest.host);
  const outputs = globRequest.host.outputs?.() ?? [];
  const judge = createOutputRule(outputs, { ...scope, folders });
  const doubtful: string[] = [];
  const skipped: Skip[] = [];
  // What is skipped anyway, such as a source map, raises no doubt.
  const sources = withoutUnwanted(matches, rest, globRequest).filter(({ file, realPath }) => {
    const path = judge(file) ? file : realPath;
    const verdict = judge(path);
    if (verdict) skipped.push({ file, reason: verdict.reason });
    if (verdict?.isDoubtful) doubtful.push(path);
    return !verdict;
  });

  // A folder that holds nothing but output is listed once.
  for (const { file, reason } of globRequest.skipped ? skipped : []) {
    const folder = outputs.find((it) => isWithin(it.folder, file))?.folder;
    const others = [scope.importer, ...folders, ...doubtful, ...sources.map((it) => it.file)];
    const isAllOutput = folder && !others.some((path) => isWithin(folder, path));
    globRequest.skipped!.push(isAllOutput ? { file: folder, reason: "the build's output folder" } : { file, reason });
  }
  return [sources.length === matches.length ? matches : sources, doubtful];
}
