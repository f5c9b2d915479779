import { eslint } from "../bundle";
import type * as host from "../hosts/eslint";

export type { Resolved } from "../hosts/eslint";
export const interfaceVersion: typeof host.interfaceVersion = eslint.interfaceVersion;
export const resolve: typeof host.resolve = eslint.resolve;
export const createGlobResolver: typeof host.createGlobResolver = eslint.createGlobResolver;
