import { postcss } from "../bundle";
import type * as host from "../hosts/postcss";

const globImports: typeof host.globImports = postcss.globImports;

export = globImports;
