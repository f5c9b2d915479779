import { describeOutputBesideSources } from "../support/output-cases";

describe.each(["webpack", "@rspack/core"])("under %s", (bundler) => describeOutputBesideSources(bundler));
