import { esbuild } from "../bundle";
import type * as host from "../hosts/esbuild";

const globImports: typeof host.globImports = esbuild.globImports;

export = globImports;
