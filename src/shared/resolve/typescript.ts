import { dirname, isAbsolute } from "node:path";
import type * as TypeScript from "typescript";
import { RESOLVING_TOOL, type NextTool } from "../../model/host";
import { requireTool } from "../../model/libraries";
import { once } from "../../model/memo";

/** How a tool that checks types finds its compiler and its settings. */
export interface TypeChecker {
  /** A file from which the tool loads TypeScript. */
  loadedFrom: string;
  compiler?: string;
  /** The path of the tsconfig, or a name to look for from `folder` upwards. */
  configFile?: string;
  folder: string;
  compilerOptions?: object;
}

/**
 * For code whose types are checked next. A bundler's alias may be missing from the tsconfig, so TypeScript is asked
 * whether it finds each request.
 */
export function describeTypeScript(checker: TypeChecker): NextTool {
  const createResolve = once(() => {
    const ts = requireTool<typeof TypeScript>(checker.compiler ?? "typescript", checker.loadedFrom);
    // TypeScript may be missing, and version 7 has no resolver to ask. The tool that needs it says so itself.
    if (!ts?.resolveModuleName) return () => undefined;
    const options = readCompilerOptions(ts, checker);
    const cache = ts.createModuleResolutionCache(checker.folder, (name) => name, options);
    return (request: string, importer: string) =>
      ts.resolveModuleName(request, importer, options, ts.sys, cache).resolvedModule;
  });
  return {
    ...RESOLVING_TOOL,
    // If TypeScript finds neither request, as for an image or a stylesheet, the one as written does no harm.
    accepts: (request, relativeRequest, importer) =>
      createResolve()(request, importer) !== undefined || createResolve()(relativeRequest, importer) === undefined,
  };
}

function readCompilerOptions(ts: typeof TypeScript, checker: TypeChecker): TypeScript.CompilerOptions {
  const { configFile = "tsconfig.json", folder, compilerOptions } = checker;
  const file = isAbsolute(configFile) ? configFile : ts.findConfigFile(folder, ts.sys.fileExists, configFile);
  const config = file ? (ts.readConfigFile(file, ts.sys.readFile).config ?? {}) : {};
  const whole = { ...config, compilerOptions: { ...config.compilerOptions, ...compilerOptions } };
  // The list of the project's files is not needed, and takes long to make.
  return ts.parseJsonConfigFileContent(whole, { ...ts.sys, readDirectory: () => [] }, dirname(file ?? `${folder}/x`))
    .options;
}
