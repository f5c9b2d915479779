/*
 * Nothing leads from one compiler of a multi-config build to the others. One may have no rule for this loader, or be wholly
 * cached, so they are noted in methods that each build calls.
 */

import type { Compilation, Compiler, Stats } from "webpack";
import { isRspack } from "../../bundler";

export interface SiblingObserver {
  /** The compiler has yet to write. */
  onBuilding(sibling: Compiler): void;
  /** For a compilation that has ended, before its errors are read. */
  onEnded(compilation: Compilation): void;
}

const observed = new WeakSet<object>();

export function hasSiblings(compiler: Compiler): boolean {
  return compiler.hooks.done.taps.some(({ name }) => name === "MultiCompiler");
}

export function observeSiblings(compiler: Compiler, { onBuilding, onEnded }: SiblingObserver): void {
  // Webpack 5.0 has no `compiler.webpack`.
  const { webpack: bundler } = compiler as Partial<Compiler>;
  if (!bundler || observed.has(bundler.Compiler)) return;
  observed.add(bundler.Compiler);

  function note({ root }: Compiler): void {
    if (hasSiblings(root)) onBuilding(root);
  }
  if (isRspack(compiler)) runBefore(bundler.Compiler, "compile", note);
  else runBefore(bundler.Compilation, "seal", (compilation: Compilation) => note(compilation.compiler));

  // A config may have passed that point before this loader was loaded.
  for (const method of ["hasErrors", "toJson", "toString"]) {
    runBefore(bundler.Stats, method, ({ compilation }: Stats) => {
      if (compilation.endTime && hasSiblings(compilation.compiler)) onEnded(compilation);
    });
  }
}

function runBefore<T>(owner: { prototype: T }, name: string, action: (instance: T) => void): void {
  const prototype = owner.prototype as Record<string, (this: T, ...args: unknown[]) => unknown>;
  const original = prototype[name];
  prototype[name] = function (...args) {
    action(this);
    return original.apply(this, args);
  };
}
