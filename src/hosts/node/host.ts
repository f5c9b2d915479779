/* How Node finds a file, and how it reads a request. */

import { parseArgs } from "node:util";
import type { Host } from "../../model/host";
import type { Options } from "../../model/options";
import type { Target } from "../../model/target";
import { createStandaloneHost } from "../../shared/create-host";
import type { ResolveSettings } from "../../shared/resolve/settings";
import { getTsconfigSettings } from "../../shared/resolve/tsconfig";

/** What differs between the thread of a program and that of Node's hooks. */
export interface Thread {
  isUnderTsx(): boolean;
  warn(message: string): void;
}

/** `becomesCommonJs` says that a compiler will turn the file's statements into `require()`. */
export function createNodeHost(file: string, options: Options, thread: Thread, becomesCommonJs = false): Host {
  const target: Target = {
    isWebpack: false,
    hasRoots: false,
    measuresCoverage: Boolean(process.env.NODE_V8_COVERAGE),
    hasRequire: () => becomesCommonJs,
    needsJsonAttribute: true,
    exportsModuleExports: true,
    respell(path, form) {
      const isUrl = form === "import()" || (form === "statement" && !becomesCommonJs);
      return isUrl ? path.replace(/(?!^)[%#\\\t\r\n]| $/g, encodeURIComponent) : path;
    },
  };
  const configuration = (): ResolveSettings[] => [
    getResolveSettings(),
    thread.isUnderTsx() ? getTsconfigSettings(file) : {},
  ];
  return createStandaloneHost({ options, target, configuration, warn: thread.warn });
}

/** Node itself cannot `require()` a `.tsx` file. */
export function isUnderTsx(): boolean {
  return ".tsx" in require.extensions;
}

function getResolveSettings(): ResolveSettings {
  const conditions = [
    "node",
    "node-addons",
    ...(process.features.require_module ? ["module-sync"] : []),
    ...readConditions(),
  ];
  return {
    // A match is always requested with its extension, so these serve a pattern that leaves it off.
    extensions: [".js", ".json", ".node", ".mjs", ".cjs", ".ts", ".mts", ".cts", ".tsx", ".jsx"],
    modules: ["node_modules"],
    mainFields: ["main"],
    mainFiles: ["index"],
    byDependency: {
      esm: { conditionNames: ["import", ...conditions] },
      commonjs: { conditionNames: ["require", ...conditions] },
    },
  };
}

/** Those of `--conditions`. */
function readConditions(): string[] {
  const args = [...(process.env.NODE_OPTIONS?.split(/\s+/) ?? []), ...process.execArgv];
  const options = { conditions: { type: "string", short: "C", multiple: true } } as const;
  const { conditions = [] } = parseArgs({ args, options, strict: false }).values;
  return conditions.map(String);
}
