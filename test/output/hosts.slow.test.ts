import { bundlerHost, esbuildHost, rollupHost, tsdownHost, viteHost } from "../support/output/hosts";
import { describeLayouts } from "../support/output/layouts";

describe.each([
  ["webpack", bundlerHost("webpack", "newest")],
  ["webpack's entries", bundlerHost("webpack", "newest", true)],
  ["Rspack", bundlerHost("@rspack/core", "newest")],
  ["Rspack's entries", bundlerHost("@rspack/core", "newest", true)],
  ["Vite", viteHost("newest")],
  ["Rolldown", rollupHost("rolldown")],
  ["tsdown", tsdownHost()],
])("under %s", (_, host) => describeLayouts(host));

describe("under Rollup", () => describeLayouts(rollupHost("rollup"), { canClean: false }));
describe("under esbuild", () => describeLayouts(esbuildHost(), { canClean: false }));
