/* The two ways by which a file comes to be expanded under esbuild: we load it, or another plugin has. */

import { readFileSync } from "node:fs";
import { extname } from "node:path";
import type { BuildOptions, OnLoadArgs, OnLoadOptions, OnLoadResult, PluginBuild } from "esbuild";
import { getLanguage, type Language } from "../../model/language";
import { mayHoldGlob } from "../../pipeline/scan";

export interface Loaded {
  source: string;
  language: Language;
  args: OnLoadArgs;
}

export type LoadCallback = Parameters<PluginBuild["onLoad"]>[1];

/** By the name of esbuild's loader. With any other, a file is taken as data. */
const LANGUAGES: Record<string, Language> = {
  js: "js",
  jsx: "js",
  ts: "ts",
  tsx: "tsx",
  css: "css",
  "local-css": "css",
  "global-css": "css",
};

const SCRIPT_OR_CSS = /\.(?:[cm]?[jt]sx?|css)$/;

/** Gives `expand` each script and stylesheet that may hold a glob. Any other, and one that it gives nothing for, is declined. */
export function loadFiles(
  build: PluginBuild,
  { directories, include = SCRIPT_OR_CSS }: { directories?: boolean; include?: RegExp },
  expand: (file: Loaded) => Promise<OnLoadResult | undefined>,
): void {
  build.onLoad({ filter: include, namespace: "file" }, (args) => {
    const language = args.with?.type ? undefined : findLanguage(args.path, build.initialOptions);
    if (!language) return undefined;
    const source = readFileSync(args.path, "utf8");
    return mayHoldGlob(source, language, directories) ? expand({ source, language, args }) : undefined;
  });
}

/** A build for another plugin. Each script or stylesheet that this loads goes through `expand`. */
export function expandingLoads(
  build: PluginBuild,
  expand: (file: Loaded, result: OnLoadResult) => Promise<OnLoadResult>,
): PluginBuild {
  function onLoad(options: OnLoadOptions, load: LoadCallback): void {
    build.onLoad(options, async (args) => {
      const result = await load(args);
      if (result?.contents === undefined) return result;
      const language = result.loader === "default" ? getLanguage(args.path) : LANGUAGES[result.loader ?? "js"];
      if (!language) return result;
      return expand({ source: Buffer.from(result.contents).toString(), language, args }, result);
    });
  }
  return { ...build, onLoad };
}

/** Nothing for a file that the build takes as text or as an asset. */
export function findLanguage(path: string, settings: BuildOptions): Language | undefined {
  if (!SCRIPT_OR_CSS.test(path)) return undefined;
  const loader = settings.loader?.[extname(path)];
  return loader ? LANGUAGES[loader] : getLanguage(path);
}
