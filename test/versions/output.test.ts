import { describeOutputBesideSources } from "../support/output-cases";
import type { Toolset } from "../support/project";

describe.each<[Toolset, string]>([
  ["oldest", "webpack-5.20"],
  ["older", "@rspack/core"],
])("under the %s %s", (toolset, bundler) => describeOutputBesideSources(bundler, toolset));
