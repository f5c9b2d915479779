/* Nothing leads from one compiler of a multi-config build to the others, so they are noted as they come by. */

import type { Compiler } from "webpack";
import { memo } from "../../../model/memo";
import { isRspack } from "../bundler";

const observedPrototypes = new WeakSet<object>();
const waits = new WeakMap<Compiler, Promise<void> | undefined>();

export function hasSiblings(compiler: Compiler): boolean {
  return compiler.hooks.done.taps.some(({ name }) => name === "MultiCompiler");
}

/** A sibling may have no rule for this loader, or be wholly cached. It is then met in a method that every build calls. */
export function observeSiblings(compiler: Compiler, note: (sibling: Compiler) => unknown): void {
  const prototype = Object.getPrototypeOf(compiler) as Record<string, (...args: unknown[]) => unknown>;
  if (observedPrototypes.has(prototype)) return;
  observedPrototypes.add(prototype);
  const name = isRspack(compiler) ? "compile" : "emitAssets";
  const original = prototype[name];
  prototype[name] = function (this: Compiler, ...args) {
    note(this.root ?? this);
    return original.apply(this, args);
  };
}

/**
 * Siblings that start together reach this loader within a few reads of each other. So a compiler's first glob waits
 * until `countKnown()` has stayed the same for a moment. One that comes later still leads to a warning.
 */
export function waitForSiblings(compiler: Compiler, countKnown: () => number): Promise<void> | undefined {
  return memo(waits, compiler, () => {
    if (!hasSiblings(compiler)) return undefined;
    return (async () => {
      for (let quiet = 0, known = countKnown(); quiet < 10; known = countKnown()) {
        await new Promise((resolve) => setTimeout(resolve, 2));
        quiet = countKnown() === known ? quiet + 1 : 0;
      }
    })();
  });
}
