/* esbuild gives a file to the first plugin that loads it, and to no other. */

import type { OnLoadArgs, OnLoadOptions, PartialMessage, Plugin, PluginBuild } from "esbuild";
import { isGlob } from "../../pipeline/syntax";
import type { LoadCallback } from "./loading";

/** Has a plugin that is yet to be set up get another build, this once. */
export function interceptSetup(plugin: Plugin, change: (build: PluginBuild) => PluginBuild): void {
  const { setup } = plugin;
  Reflect.set(plugin, "setup", (build: PluginBuild) => {
    plugin.setup = setup;
    return setup(change(build));
  });
}

/** Returns a function that names the plugin after `own` that would have loaded a file, had we not come first. */
export function observeLaterPlugins(
  build: PluginBuild,
  own: Plugin,
): (args: OnLoadArgs) => Promise<string | undefined> {
  const { plugins = [] } = build.initialOptions;
  const later = plugins.includes(own) ? plugins.slice(plugins.indexOf(own) + 1) : [];
  const loaders: (OnLoadOptions & { name: string; load: LoadCallback })[] = [];
  for (const plugin of later) {
    interceptSetup(plugin, (theirs) => ({
      ...theirs,
      onLoad(options, load) {
        loaders.push({ ...options, name: plugin.name, load });
        theirs.onLoad(options, load);
      },
    }));
  }
  return async (args) => {
    for (const { filter, namespace, name, load } of loaders) {
      const applies = args.path.search(filter) >= 0 && (!namespace || namespace === args.namespace);
      if (applies && (await load(args))?.contents !== undefined) return name;
    }
    return undefined;
  };
}

export function describeRival(file: string, name: string): PartialMessage {
  return {
    text:
      `${file} holds a glob, and the plugin "${name}" loads this file too. esbuild lets only one of us have it, so move ` +
      "that plugin from the list of plugins to globImports({ wrap: [plugin] }).",
  };
}

/** A glob that comes to be resolved stood in a file that we never saw. One with no `*` may as well be a missing file. */
export function reportUnreachedGlobs(build: PluginBuild, include: RegExp | undefined): void {
  build.onResolve({ filter: /\*/ }, ({ path, kind, importer }) => {
    if (kind === "url-token" || kind === "entry-point" || !isGlob(path)) return undefined;
    const isLeftOut = include !== undefined && importer.search(include) < 0;
    const advice = isLeftOut
      ? `Add it to the option "include", which is ${include}.`
      : "If another plugin loads that, move it from the list of plugins to globImports({ wrap: [plugin] }). For CSS under " +
        "tsup, use glob-import-loader/postcss. Else move the glob to a file with the usual extension of a script or of CSS.";
    const text = `"${path}": this glob was not expanded, as glob-import-loader did not get its file. ${advice}`;
    return { errors: [{ text }] };
  });
}
