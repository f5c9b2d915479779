/* The PostCSS plugin. It goes before postcss-import, and in its `plugins`. */

import { resolve } from "node:path";
import type { AtRule, Helpers, Plugin, Root } from "postcss";
import { isGlobError } from "../../model/errors";
import type { Disk } from "../../model/host";
import { memo } from "../../model/memo";
import { checkOptions, type Options } from "../../model/options";
import type { Target } from "../../model/target";
import type { StyleSite } from "../../model/sites";
import { run, type Task } from "../../model/task";
import { expandFile, type Expansion } from "../../pipeline/expand";
import { scanStylesheet } from "../../pipeline/scan";
import { createStandaloneHost } from "../../shared/create-host";
import { createDisk } from "../../shared/disk";
import { isFolderOnTheWay } from "../../shared/resolve/enhanced";

const NAME = "glob-import-loader";
const TARGET: Target = { isWebpack: false, hasRoots: true, measuresCoverage: false, hasRequire: () => false };

export function globImports(given: Options = {}): Plugin {
  const notes: string[] = [];
  const options = checkOptions(given, (message) => notes.push(message));

  function* expandRoot(root: Root, helpers: Helpers): Task<void> {
    for (const note of notes.splice(0)) helpers.result.warn(note, { plugin: NAME });
    const disk = createDisk();
    const rules: AtRule[] = [];
    root.walkAtRules(/^import(?:-glob)?$/, (rule) => {
      rules.push(rule);
    });
    // After postcss-import, the root holds the rules of several stylesheets.
    const targets = new Map<unknown, StyleSite[]>();
    for (const rule of rules) memo(targets, rule.source?.input, () => []).push(...scanTargets(rule));
    for (const rule of rules) yield* expandRule(rule, targets.get(rule.source?.input)!, options, disk, helpers);
  }

  return { postcssPlugin: NAME, Once: (root, helpers) => run(expandRoot(root, helpers)) };
}

/** A rule alone, padded to its own line and column so that messages name the right place. */
function printInPlace(rule: AtRule): string {
  const { line = 1, column = 1 } = rule.source?.start ?? {};
  return `${"\n".repeat(line - 1)}${" ".repeat(column - 1)}@${rule.name} ${rule.params};`;
}

function scanTargets(rule: AtRule): StyleSite[] {
  return scanStylesheet(printInPlace(rule), "css").flatMap(({ targets }) => targets);
}

function* expandRule(
  rule: AtRule,
  allTargets: StyleSite[],
  options: Options,
  disk: Disk,
  { result, parse }: Helpers,
): Task<void> {
  const parent = rule.source?.input.file ?? result.opts.from;
  const report = (message: { type: string; [name: string]: unknown }): unknown =>
    result.messages.push({ ...message, plugin: NAME, parent });
  const host = createStandaloneHost({
    options,
    target: TARGET,
    disk,
    warn: (message) => result.warn(message, { node: rule, plugin: NAME }),
    depend(kind, path, isUnread) {
      if (isFolderOnTheWay(path, isUnread, disk)) return;
      if (kind === "files") report({ type: "dependency", file: path });
      if (kind === "folders") report({ type: "dir-dependency", dir: path, glob: "**/*" });
    },
  });

  const source = printInPlace(rule);
  const input = { source, allTargets, file: resolve(parent ?? "stdin.css"), language: "css" } as const;
  let expansion: Expansion | undefined;
  try {
    expansion = yield* expandFile(input, options, host);
  } catch (error) {
    // postcss-cli and postcss-loader print an error of PostCSS's own kind without a stack trace.
    throw isGlobError(error) ? rule.error(error.message, { plugin: NAME }) : error;
  }
  if (!expansion) return;
  // Tailwind's plugin compiles again when the file's own text or the time of a dependency changes, as a folder's does.
  if (result.processor.plugins.some((it) => (it as Plugin).postcssPlugin?.includes("tailwindcss"))) {
    for (const folder of disk.listed()) report({ type: "dependency", file: folder });
  }

  for (const { baseExists, folders } of expansion.globs) {
    if (!baseExists) for (const dir of folders) report({ type: "dir-dependency", dir, glob: "**/*" });
  }
  const { nodes } = parse(expansion.code);
  for (const node of nodes) {
    node.source = rule.source;
    node.raws.before = node === nodes[0] ? rule.raws.before : "\n";
  }
  rule.replaceWith(nodes);
}

globImports.postcss = true as const;
