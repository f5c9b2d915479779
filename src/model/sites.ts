export interface Span {
  start: number;
  end: number;
}

/** A specifier in the source that may be a glob. */
export interface GlobSite {
  specifier: string;
  /** The offset of the specifier. */
  at: number;
  quote: string;
  /** Import attributes: our settings and any others. */
  attributes: Record<string, string>;
}

/** A name that a statement imports or exports. */
export interface Binding {
  kind: "default" | "namespace" | "named";
  /** The name asked for, in a named binding. */
  imported: string;
  /** The variable that an import declares, or the name that an export offers. */
  name: string;
  typeOnly: boolean;
}

export interface ScriptSite extends GlobSite, Span {
  /** `import-require` is TypeScript's `import a = require("…")`; `dynamic` is `import("…")`. */
  form: "import" | "export" | "export-all" | "import-require" | "require" | "dynamic" | "accept";
  bindings: Binding[];
  /** The site opens a statement, and the one before it has no semicolon. */
  followsOpenStatement: boolean;
  /** Where its variables must be declared, if code above the statement may read them. */
  hoistTo?: number;
  /** Webpack's magic comments in `import()`. */
  comments?: string;
  /** `assert`, where that older keyword stands for `with`. */
  attributesKeyword?: string;
  accept?: {
    /** The specifier is one element of an array. */
    inList: boolean;
    /** Its place in that array. */
    position: number;
    /** It is Vite's `import.meta.hot`, which hands the new modules to the callback and updates no import. */
    passesModules: boolean;
    dependenciesEnd: number;
    callback?: Span;
  };
}

export interface ScriptScan {
  sites: ScriptSite[];
  /** The specifiers of the imports and exports that are no globs. */
  ordinary: string[];
  /** Every variable name in the file. */
  identifiers: Set<string>;
  /** Where the file's `import` and `export` statements start. */
  moduleStatements: number[];
  /** The file declares a top-level `require` of its own. */
  ownsRequire: boolean;
}

/** One target of a rule: `@import` may list several. */
export interface StyleSite extends GlobSite {
  rule: StyleRule;
  /** The target as written, on one line. */
  text: string;
  /** What follows the specifier, on one line: `as …`, `show …`, `with (…)`, media queries, further arguments. */
  clause: string;
  isGlob: boolean;
}

export interface StyleRule extends Span {
  /** `import-glob` is postcss-import-ext-glob's rule, and `load-css` an `@include` of that mixin of `sass:meta`. */
  keyword: "import" | "import-glob" | "use" | "forward" | "load-css";
  /** What stands between the at-keyword and the first target: Less's `(reference)`, or `meta.load-css(`. */
  prelude: string;
  targets: StyleSite[];
}
