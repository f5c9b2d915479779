import { bundlerHost, viteHost } from "../support/output/hosts";
import { describeLayouts } from "../support/output/layouts";

describe.each([
  ["webpack", bundlerHost("webpack", "newest")],
  ["webpack's entries", bundlerHost("webpack", "newest", true)],
  ["Rspack", bundlerHost("@rspack/core", "newest")],
  ["Rspack's entries", bundlerHost("@rspack/core", "newest", true)],
  ["Vite", viteHost("newest")],
])("under %s", (_, host) => describeLayouts(host));
