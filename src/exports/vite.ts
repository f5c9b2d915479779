import { vite } from "../bundle";
import type * as host from "../hosts/vite";

const globImports: typeof host.globImports = vite.globImports;

export = globImports;
