import { rollup } from "../bundle";
import type * as host from "../hosts/rollup";

const globImports: typeof host.globImports = rollup.globImports;

export = globImports;
