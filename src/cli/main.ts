/* The commands. They read the project's config, and run the pipeline as the build would. */

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { getMessage, isGlobError, Problem } from "../model/errors";
import { findOptions, listEntries, printEntryListings } from "./entries";
import { listGlobs, printListings } from "./list";
import { expandAsBuilt, loadProject, resolveExistingPath } from "./project";
import { runTypes } from "./types";
import { UsageError } from "./usage-error";

const HELP = `Usage: glob-import-loader <command> [options]

Commands:
  expand <file>             Print the file as the next loader gets it
  list [file]               Print each glob's base, its matches, and what it skipped (default: the config's entry)
    --json                    as JSON
  types [files or folders]  Write declarations for the glob imports (default: the working folder)
    --out <file>              to this file (default: glob-imports.d.ts, where the tsconfig includes it)
    --check                   write nothing, and fail if the file is stale
    --watch                   keep the file fresh

Options:
  -c, --config <file>       The config of webpack, Rspack, Next.js or Vite (default: the first with its usual name)
  --no-config               Read no config, and use the default options
  --config-name <name>      One configuration of several
  --mode <mode>             As for webpack
  --env <name[=value]>      As for webpack; may be repeated
  -h, --help
  -v, --version

Exit codes: 0 done; 1 a glob failed or the declarations are stale; 2 a wrong command, file or config.`;

const FLAGS = {
  config: { type: "string", short: "c" },
  "no-config": { type: "boolean" },
  "config-name": { type: "string" },
  mode: { type: "string" },
  env: { type: "string", multiple: true },
  json: { type: "boolean" },
  out: { type: "string" },
  check: { type: "boolean" },
  watch: { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const COMMAND_OF_FLAG = { json: "list", out: "types", check: "types", watch: "types" };

function readOwnVersion(): string {
  // This code runs from dist/bundle.js.
  return (JSON.parse(readFileSync(join(__dirname, "../package.json"), "utf8")) as { version: string }).version;
}

function createUsageError(message: string): UsageError {
  return new UsageError(`${message} See glob-import-loader --help.`);
}

async function main(): Promise<void> {
  let parsed;
  try {
    parsed = parseArgs({ options: FLAGS, allowPositionals: true });
  } catch (error) {
    throw createUsageError(`${getMessage(error).split(/\.\s/)[0]}.`);
  }
  const { values: flags } = parsed;
  const [command, ...paths] = parsed.positionals;
  if (flags.help) return console.log(HELP);
  if (flags.version) return console.log(readOwnVersion());
  if (!["expand", "list", "types"].includes(command))
    throw createUsageError(command ? `Unknown command "${command}".` : "Name a command.");
  for (const [flag, owner] of Object.entries(COMMAND_OF_FLAG)) {
    if (flag in flags && command !== owner) throw createUsageError(`--${flag} belongs to the command ${owner}.`);
  }
  if (flags.config && flags["no-config"]) throw createUsageError("--config cannot go together with --no-config.");
  if (flags.check && flags.watch) throw createUsageError("--check cannot go together with --watch.");
  const hasTooMany = command !== "types" && paths.length > 1;
  const hasTooFew = command === "expand" && paths.length === 0;
  if (hasTooMany || hasTooFew) throw createUsageError(`${command} takes one file.`);

  const project = await loadProject(flags);
  if (command === "types") return runTypes(project, (paths.length > 0 ? paths : ["."]).map(resolveExistingPath), flags);

  const namesEntries = (path: string): boolean =>
    resolveExistingPath(path) === project.configFile && project.configurations.some(findOptions);
  if (command === "list" && paths.every(namesEntries)) {
    const entries = await listEntries(project);
    return console.log(flags.json ? JSON.stringify(entries, null, 2) : printEntryListings(entries));
  }

  const expanded = await expandAsBuilt(project, paths[0], command === "list");
  if (command === "expand") {
    process.stdout.write(expanded.expansion?.code ?? readFileSync(expanded.file));
    return;
  }
  const listings = listGlobs(expanded);
  console.log(flags.json ? JSON.stringify(listings, null, 2) : printListings(expanded.file, listings));
}

export function runCommand(): void {
  // A reader such as `head` may stop early.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : 1));

  main().catch((error: unknown) => {
    const isExpected = error instanceof UsageError || isGlobError(error) || error instanceof Problem;
    console.error(isExpected ? `error: ${error.message}` : error);
    process.exitCode = error instanceof UsageError ? 2 : 1;
  });
}
