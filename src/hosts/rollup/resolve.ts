/* The tool's own answers, added to those of our resolver. */

import { dirname, isAbsolute, resolve } from "node:path";
import type { Disk, Host, Resolver } from "../../model/host";
import type { PluginContext } from "./api";

type Ask = (request: string) => ReturnType<PluginContext["resolve"]>;

const PROBE = "glob-import-loader-probe.js";
// For any other request, @rollup/plugin-commonjs loads the file to see whether it is CommonJS.
const AS_REQUIRE = { custom: { "node-resolve": { isRequire: true } } };

/** A stylesheet's imports are resolved without the tool's plugins, so those are asked only for a script. */
export function withToolAnswers(host: Host, context: PluginContext, importer: string): Host {
  const ask: Ask = (request) => context.resolve(request, importer, request.endsWith(PROBE) ? AS_REQUIRE : undefined);
  return {
    ...host,
    resolver(kind) {
      const own = host.resolver(kind);
      return kind === "esm" || kind === "commonjs" ? addAnswers(own, ask, host.disk) : own;
    },
  };
}

/** The tool finds no folders. But an alias, whichever plugin provides it, rewrites the path of a file that is not there. */
function addAnswers(resolver: Resolver, ask: Ask, disk: Disk): Resolver {
  async function find(request: string): Promise<string | undefined> {
    if (/^\.\.?\//.test(request)) return undefined;
    const answer = await ask(request).catch(() => null);
    const path = answer?.id.replace(/\?.*/, "");
    return path && isAbsolute(path) ? resolve(path) : undefined;
  }

  async function findFile(request: string): Promise<string | undefined> {
    const path = await find(request);
    return path && disk.kindOf(path) === "file" ? path : undefined;
  }

  return {
    ...resolver,
    // The tool comes second here: Vite's dev server answers for a package with its own pre-bundled copy.
    file: async (context, request) => (await resolver.file(context, request)) ?? findFile(request),
    fileWithoutOption: async (context, request) =>
      (await resolver.fileWithoutOption(context, request)) ?? findFile(request),
    async folder(context, request) {
      const path = await find(request.replace(/\.$/, PROBE));
      const isFolder = path?.endsWith(PROBE) && disk.kindOf(dirname(path)) === "folder";
      return isFolder ? dirname(path!) : resolver.folder(context, request);
    },
  };
}
