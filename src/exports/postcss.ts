import { postcss } from "../bundle";
import type * as host from "../hosts/postcss";

const globImports: typeof host.globImports = postcss.globImports;

// Node finds the named exports of CommonJS by such assignments.
module.exports.postcss = globImports.postcss;

export = globImports;
