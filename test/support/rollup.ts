import path from "node:path";
import { TOOLS, type Project } from "./project";
import { startCommand } from "./vite";

const COMMANDS = {
  rollup: [path.join(TOOLS, "rollup/dist/bin/rollup"), "--config"],
  rolldown: [path.join(TOOLS, "rolldown/bin/cli.mjs"), "--config"],
  tsdown: [path.join(TOOLS, "tsdown/dist/run.mjs")],
};
export type RollupTool = keyof typeof COMMANDS;

/** Builds the project's `<tool>.config.mjs`. */
export function runRollup(project: Project, tool: RollupTool, ...args: string[]) {
  const { status, stdout, stderr } = project.node(...COMMANDS[tool], ...args);
  return { status, output: stdout + stderr };
}

/** Watches it, and gives a function for all that the tool has printed. */
export const startRollup = (project: Project, tool: RollupTool) => startCommand(project, ...COMMANDS[tool], "--watch");
