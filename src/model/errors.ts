import type { GlobSite } from "./sites";
import type { Task } from "./task";

/**
 * A user's mistake, ready to print. It has no stack, which webpack would show, and no class of its own, which would
 * keep the module out of webpack's persistent cache.
 */
export function globError(message: string): Error {
  return Object.assign(new Error(message), { name: "GlobError", stack: "" });
}

export function isGlobError(error: unknown): error is Error {
  return error instanceof Error && error.name === "GlobError";
}

/** A mistake found by a stage that does not know the file and line. The pipeline adds them. */
export class Problem extends Error {
  constructor(
    message: string,
    public site?: Pick<GlobSite, "specifier" | "at">,
  ) {
    super(message);
  }
}

/** Runs a task, and ties the problems that it finds to `site`. */
export function* withSite<T>(site: GlobSite, task: () => Task<T>): Task<T> {
  try {
    return yield* task();
  } catch (error) {
    if (error instanceof Problem) error.site ??= site;
    throw error;
  }
}

/** What `action` gives, or nothing if it throws. */
export function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

/** For a tool that has no way of its own to show a warning. */
export const warnInConsole = (message: string): void => console.warn(formatWarning(message));

export function formatWarning(message: string): string {
  return `Warning: ${message}`;
}

export function getMessage(error: unknown): string {
  return (error as Error | undefined)?.message ?? String(error);
}

export function createCallbackProblem(option: string, error: unknown): Problem {
  return new Problem(`the "${option}" function threw: ${getMessage(error)}. Fix that option.`);
}

/** Runs code that calls the function given as `option`, and blames that option for what it throws. */
export function callUserFunction<T>(option: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw error instanceof Problem ? error : createCallbackProblem(option, error);
  }
}
