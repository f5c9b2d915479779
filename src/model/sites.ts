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
  /** The names that stand beside `with` in the options of `import()`, where they mean nothing. */
  misplaced?: string[];
  /** Some of those options are known only when the code runs. */
  hasComputedOptions?: boolean;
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
  /** The site is a call whose result is dropped, as in `require("./a/*.js");`. */
  dropsResult?: boolean;
  /** Where its variables must be declared, if code above the statement may read them. */
  hoistTo?: number;
  /** Webpack's magic comments, in `import()` or in the statement. */
  comments?: string;
  /** The template or joined strings of an `import()`, with the texts around the placeholders. `specifier` shows each as `${…}`. */
  template?: Span & { parts: string[] };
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

/** A place where a variable is used by the names of its properties. A destructuring is one use for each name. */
export interface PropertyUse {
  /** Where the variable's name stands. */
  variable: Span;
  /** `math` and `add`, for `lib.math.add`. None, where it looks at all, as `Object.keys(lib)` does. */
  names: string[];
  /** What is done with the last of them. A call passes the object that holds it as `this`. `type` is `typeof` in a type. */
  action: "read" | "call" | "write" | "type";
}

/** The functions need the syntax tree, which most scans do without until one is called. */
export interface ScriptScan {
  sites: ScriptSite[];
  /** The templates with both a placeholder and a `*` that cannot be expanded, and why. */
  computed: (Pick<GlobSite, "specifier" | "at"> & { fault: string })[];
  /** Every variable name that generated code could clash with. */
  identifiers: Set<string>;
  /** Whether the file has an `import` or `export` statement beside those that start at `starts`. */
  hasModuleStatementBeside(starts: number[]): boolean;
  /** Whether the file declares a top-level `require` of its own. */
  ownsRequire(): boolean;
  /** Whether the file may declare a variable or a type of this name, in any scope. */
  declares(name: string): boolean;
  /** Gives nothing if the imported variable is passed on, or if no code uses it. */
  findUses(name: string): PropertyUse[] | undefined;
}

/** One target of a rule: `@import` may list several. */
export interface StyleSite extends GlobSite {
  rule: StyleRule;
  /** The target as written, on one line. */
  text: string;
  /** What follows the specifier, on one line: `as …`, `show …`, `with (…)`, media queries, further arguments. */
  clause: string;
  /** The specifier stands in `url()`. */
  isInUrl: boolean;
  isGlob: boolean;
  /** It starts with a `!`, and so takes files out of the stylesheet's globs. It may be a glob itself. */
  isNegation: boolean;
}

export interface StyleRule extends Span {
  /** `import-glob` is postcss-import-ext-glob's rule, `reference` Tailwind's, and `load-css` an `@include` of that mixin of `sass:meta`. */
  keyword: "import" | "import-glob" | "reference" | "use" | "forward" | "load-css";
  /** What stands between the at-keyword and the first target: Less's `(reference)`, or `meta.load-css(`. */
  prelude: string;
  targets: StyleSite[];
}
