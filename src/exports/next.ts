import { next } from "../bundle";
import type * as host from "../hosts/next";

export const withGlobImports: typeof host.withGlobImports = next.withGlobImports;
