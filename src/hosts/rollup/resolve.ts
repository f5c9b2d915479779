/* The tool's own answers, added to those of our resolver. */

import { dirname, isAbsolute, resolve } from "node:path";
import { escapeForUrl } from "../../model/files/paths";
import type { Disk, Host, Resolver } from "../../model/host";
import type { PluginContext, ResolveOptions } from "./api";

type Ask = (request: string) => ReturnType<PluginContext["resolve"]>;

const PROBE = "glob-import-loader-probe.js";
const AS_REQUIRE: ResolveOptions = { kind: "require-call", custom: { "node-resolve": { isRequire: true } } };
// @rollup/plugin-commonjs loads an imported file to see whether it is CommonJS, unless it has a query. The probe is not
// there to load, and two files that match each other would wait for each other.
const NO_LOAD = "?glob-import-loader";

/** The requests that the tool has yet to answer. */
const openQuestions = new Set<{ request: string }>();

/** @rollup/plugin-node-resolve warns of each name that a package does not offer, also where we only asked. */
export function isAboutOurQuestion(message: string): boolean {
  return message.includes(PROBE) || [...openQuestions].some(({ request }) => message.includes(`"${request}"`));
}

/**
 * A stylesheet's imports are resolved without the tool's plugins, so those are asked only for a script. A tool that
 * `hidesConditions` is the judge of what a package offers.
 */
export function withToolAnswers(host: Host, context: PluginContext, importer: string, hidesConditions = false): Host {
  async function ask(request: string, isRequire: boolean): ReturnType<Ask> {
    const question = { request: request.replace(NO_LOAD, "") };
    openQuestions.add(question);
    try {
      return await context.resolve(request, importer, isRequire ? AS_REQUIRE : undefined);
    } finally {
      openQuestions.delete(question);
    }
  }

  return {
    ...host,
    resolver(kind) {
      const own = host.resolver(kind);
      if (kind !== "esm" && kind !== "commonjs") return own;
      return addAnswers(own, (request) => ask(request, kind === "commonjs"), host.disk, hidesConditions);
    },
  };
}

/** The tool finds no folders. But an alias, whichever plugin provides it, rewrites the path of a file that is not there. */
function addAnswers(resolver: Resolver, ask: Ask, disk: Disk, hidesConditions: boolean): Resolver {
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

  async function findOfferedFile(context: string, request: string): Promise<string | undefined> {
    // Ours tells what the answer depends on, and stands in for a package that is external.
    const own = await resolver.file(context, request);
    const path = await find(escapeForUrl(request.replaceAll("\0", "")) + NO_LOAD);
    if (!path) return own;
    return disk.kindOf(path) === "file" ? path : undefined;
  }

  return {
    ...resolver,
    offeredFile: hidesConditions ? findOfferedFile : undefined,
    // The tool comes second here: Vite's dev server answers for a package with its own pre-bundled copy.
    file: async (context, request) => (await resolver.file(context, request)) ?? findFile(request),
    fileWithoutOption: async (context, request) =>
      (await resolver.fileWithoutOption(context, request)) ?? findFile(request),
    async folder(context, request) {
      const path = await find(request.replace(/\.$/, PROBE + NO_LOAD));
      const isFolder = path?.endsWith(PROBE) && disk.kindOf(dirname(path)) === "folder";
      return isFolder ? dirname(path!) : resolver.folder(context, request);
    },
  };
}
