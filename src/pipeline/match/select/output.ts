import { relative } from "node:path";
import { isWithin, toSlashes } from "../../../model/files/paths";
import type { Match, Skip } from "../../../model/glob";
import type { GlobScope } from "../../../model/output";
import { createOutputRule, isProven, REASONS } from "../../../model/output/rule";
import type { GlobRequest } from "../glob-request";
import { withoutUnwanted } from "./skip";

/** Parts the matches into the sources, and the real paths of those that are skipped with no proof that they are output. */
export function separateOutput(
  matches: Match[],
  scope: GlobScope,
  rest: string,
  globRequest: GlobRequest,
): [Match[], doubtful: string[]] {
  const { disk } = globRequest.host;
  const outputs = globRequest.host.outputs?.() ?? [];
  const judge = createOutputRule(outputs, scope, disk);
  const doubtful: string[] = [];
  const skipped: Skip[] = [];
  // What is skipped anyway, such as a source map or the importer, raises no doubt.
  const sources = withoutUnwanted(matches, rest, globRequest).filter(({ realPath }) => {
    const verdict = realPath === scope.importer ? undefined : judge(realPath);
    if (verdict) skipped.push({ file: realPath, reason: REASONS[verdict] });
    if (verdict && !isProven(verdict)) doubtful.push(realPath);
    return !verdict;
  });

  // A folder that holds nothing but output is listed once.
  for (const { file, reason } of globRequest.skipped ? skipped : []) {
    const { folder, names } = outputs.find((it) => isWithin(it.folder, file)) ?? {};
    const isLikely = (path: string): boolean => new RegExp(names!.likely).test(toSlashes(relative(folder!, path)));
    const unlikely = folder ? doubtful.filter((path) => !isLikely(path)) : [];
    const others = [scope.importer, ...scope.folders, ...unlikely, ...sources.map((it) => it.realPath)];
    const isAllOutput = folder && !others.some((path) => isWithin(folder, path));
    globRequest.skipped!.push(isAllOutput ? { file: folder, reason: "the build's output folder" } : { file, reason });
  }
  return [sources.length === matches.length ? matches : sources, doubtful];
}
