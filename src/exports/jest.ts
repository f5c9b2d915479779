import { jest } from "../bundle";
import type * as host from "../hosts/jest";

const factory: typeof host = { ...jest };

// Node learns from these two lines which names an ES module may import.
exports.createTransformer = factory.createTransformer;
exports.withGlobImports = factory.withGlobImports;

declare namespace factory {
  export type Options = host.JestOptions;
}

export = factory;
