import { sass } from "../bundle";
import type * as host from "../hosts/sass";

export type { GlobImporter, GlobImporterOptions } from "../hosts/sass";
export const globImporter: typeof host.globImporter = sass.globImporter;
