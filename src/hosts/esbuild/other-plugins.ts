/* esbuild gives a file to the first plugin that loads it, and to no other. */

import type { OnLoadArgs, OnLoadOptions, PartialMessage, Plugin, PluginBuild } from "esbuild";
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
