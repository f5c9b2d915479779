export type RequestForm = "statement" | "import()" | "require()";

/** The tool that bundles or runs the expanded code. Each host states its own once. */
export interface Target {
  /** It runs inline loaders, as in `raw-loader!./a.txt`, and has the contexts by which an ES module can put a file off. */
  isWebpack: boolean;
  /** It counts a request such as `/src/a.js` from the project's root. Otherwise such a match gets a relative one. */
  hasRoots: boolean;
  /** It measures the code's coverage, which generated functions must not lower. */
  measuresCoverage: boolean;
  /** Whether a script can call `require`. A strict ES module cannot. */
  hasRequire(file: string): boolean;
  /** It imports a JSON file only `with { type: "json" }`. */
  needsJsonAttribute?: boolean;
  /** It may give an import of CommonJS one more export, named `module.exports`. */
  exportsModuleExports?: boolean;
  /** The request for a script's match, where that is not its `path`. */
  respell?(path: string, form: RequestForm): string;
}

/** Webpack and Rspack, where no rule gives a file another type. A host that knows of no tool assumes this one. */
export const WEBPACK_TARGET: Target = {
  isWebpack: true,
  hasRoots: true,
  measuresCoverage: false,
  hasRequire: (file) => !/\.m[jt]s$/.test(file),
};
