import type { ParserPlugin } from "@babel/parser";
import type { File, Node } from "@babel/types";
import { attempt } from "../../model/errors";
import type { ScriptLanguage } from "../../model/language";
import { babelParser } from "../../model/libraries";

const PROPOSALS: ParserPlugin[] = [
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "doExpressions",
  "exportDefaultFrom",
  "functionBind",
  "sourcePhaseImports",
  "throwExpressions",
];

// An extension does not settle the dialect: `.js` may hold Flow or TypeScript, and an earlier loader may have run.
const DIALECTS: Record<ScriptLanguage, ParserPlugin[][]> = {
  js: [["jsx", "flow"], ["jsx", "typescript"], ["typescript"]],
  ts: [["typescript"], ["jsx", "typescript"]],
  tsx: [["jsx", "typescript"]],
};

/**
 * The syntax tree of a script, or nothing if no dialect can read it. `import()` is a call in it: with
 * `createImportExpressions`, the parser crashes on the two commas of `import(a, { b, },)`.
 */
export function parseScript(source: string, language: ScriptLanguage, { strict = false } = {}): File | undefined {
  for (const dialect of DIALECTS[language]) {
    for (const decorators of ["decorators-legacy", "decorators"] as const) {
      const file = attempt(() =>
        babelParser().parse(source, {
          sourceType: "unambiguous",
          plugins: [...dialect, decorators, ...PROPOSALS],
          errorRecovery: !strict,
          attachComment: false,
          allowAwaitOutsideFunction: true,
          allowReturnOutsideFunction: true,
          allowUndeclaredExports: true,
        }),
      );
      if (file) return file;
    }
  }
  return undefined;
}

/** A node with the way up to the root. */
export interface NodePath {
  node: Node;
  /** The parent's property that holds the node. */
  key: string;
  parent?: NodePath;
}

/** Visits every node, in no set order. It does not recurse, so no depth of nesting overflows the stack. */
export function visit(root: Node, visitor: (path: NodePath) => void): void {
  const pending: NodePath[] = [{ node: root, key: "" }];
  for (let parent = pending.pop(); parent; parent = pending.pop()) {
    visitor(parent);
    for (const key in parent.node) {
      const value: unknown = parent.node[key as keyof Node];
      if (Array.isArray(value)) {
        for (const node of value) if (isNode(node)) pending.push({ node, key, parent });
      } else if (isNode(value)) {
        pending.push({ node: value, key, parent });
      }
    }
  }
}

function isNode(value: unknown): value is Node {
  return typeof (value as Node | null)?.type === "string";
}
