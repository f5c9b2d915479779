/* Nothing leads from one compiler of a multi-config build to the others, so they are noted as they come by. */

import type { Compiler } from "webpack";
import { isRspack } from "../../bundler";

const observedPrototypes = new WeakSet<object>();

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
