/* The globs of a project's script, under each config that builds it. */

import type { Host } from "../../model/host";
import { isScript } from "../../model/language";
import { memo } from "../../model/memo";
import type { ExpandContext } from "../../model/source-file";
import { run } from "../../model/task";
import type { ScriptGlob } from "../../pipeline/emit";
import { expandFile } from "../../pipeline/expand";

export interface Script {
  file: string;
  source: string;
  hosts: Host[];
  globs: ScriptGlob[];
  warnings: string[];
  /** The errors of the globs that have no type. */
  problems: string[];
}

export async function readScript(file: string, source: string, setups: ExpandContext[]): Promise<Script> {
  const bySite = new Map<number, ScriptGlob[]>();
  const reports: Pick<Script, "warnings" | "problems">[] = [];
  for (const { options, host } of setups) {
    const warnings: string[] = [];
    const problems: string[] = [];
    const input = { source, file, onProblem: (message: string) => problems.push(message) };
    const expansion = await run(expandFile(input, options, { ...host, warn: (message) => warnings.push(message) }));
    for (const glob of expansion?.globs ?? []) {
      if (isScript(glob.language)) memo(bySite, glob.site.at, () => []).push(glob as ScriptGlob);
    }
    reports.push({ warnings, problems });
  }

  // A config that lacks a glob's alias does not build that file, so what it finds and what it says do not count.
  const inOrder = [...bySite].sort(([a], [b]) => a - b);
  const globs = inOrder.flatMap(([, ofConfigs]) => {
    const found = ofConfigs.filter(({ baseExists }) => baseExists);
    return found.length > 0 ? found.sort(byContent) : ofConfigs[0];
  });
  // A message starts with `file:line:column: "specifier": `.
  const placeOf = (message: string): string => message.slice(0, message.indexOf('": '));
  const isSaidByEveryConfig = (message: string): boolean =>
    reports.every((it) => [...it.warnings, ...it.problems].some((other) => placeOf(other) === placeOf(message)));
  const warnings = reports[0].warnings.filter(isSaidByEveryConfig);
  const problems = reports[0].problems.filter(isSaidByEveryConfig);
  return { file, source, hosts: setups.map(({ host }) => host), globs, warnings, problems };
}

/** Each compiler of a multi-config build puts itself first, and all must write the same text. */
function byContent(a: ScriptGlob, b: ScriptGlob): number {
  const describe = ({ members, settings: { shape, load, import: take } }: ScriptGlob): string =>
    [shape, load, take, ...members.map(({ file, key }) => key + file)].join();
  return describe(a) < describe(b) ? -1 : 1;
}
