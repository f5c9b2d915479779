import { bundlerHost, viteHost } from "../support/output/hosts";
import { describeLayouts } from "../support/output/layouts";

describe("under webpack 5.0", () => describeLayouts(bundlerHost("webpack", "oldest"), { canClean: false }));

describe.each([
  ["the entries of webpack 5.20", bundlerHost("webpack-5.20", "oldest", true)],
  ["Rspack 1", bundlerHost("@rspack/core", "older")],
  ["the entries of Rspack 1", bundlerHost("@rspack/core", "older", true)],
  ["Vite 5", viteHost("oldest")],
])("under %s", (_, host) => describeLayouts(host));
