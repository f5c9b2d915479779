import fs from "node:fs";
import path from "node:path";
import { buildInProcess, scripts } from "../bundler";
import { createProject, LOADER, TOOLSETS, type Files, type Project, type Toolset } from "../project";
import { runRollup } from "../rollup";
import { viteBuild } from "../vite";

export type Mode = "development" | "production";

/** Where a project's sources lie, and where it writes. All paths count from the project. */
export interface Layout {
  pattern: string;
  sources: string[];
  folder: string;
  /** With `[hash]` for the host's own placeholder. */
  filename: string | Record<Mode, string>;
  /** The entry's name. */
  name?: string;
  clean?: boolean;
  hasSourceMap?: boolean;
  /** Files with a text of their own. */
  files?: Files;
  link?: [name: string, target: string];
}

export interface Outcome {
  errors: string[];
  warnings: string[];
  /** The project's files in the bundle, but for the importer. */
  modules: string[];
}

export interface Host {
  isEntry?: boolean;
  toolset: Toolset;
  config: string;
  build(project: Project, mode: Mode, settings?: object): Promise<Outcome>;
}

const isGlobbed = (file: string) => !/^(?:index|lazy)\.js$|^\.\.|node_modules/.test(file);

export function bundlerHost(bundler: string, toolset: Toolset, isEntry = false): Host {
  return {
    isEntry,
    toolset,
    config: "webpack.config.js",
    async build(project, mode, settings) {
      // With no tap of the test's own, Rspack is as a user's plain config leaves it.
      const report = await buildInProcess(project, bundler, { mode, isBare: true, ...settings });
      // Webpack has a warning of its own for a file outside output.path.
      const warnings = report.warnings.filter((it) => !it.includes("allowOutside"));
      return { errors: report.errors, warnings, modules: report.modules!.filter(isGlobbed) };
    },
  };
}

export function viteHost(toolset: Toolset): Host {
  return {
    toolset,
    config: "vite.config.mjs",
    async build(project, mode) {
      const { status, output } = viteBuild(project, "--mode", mode);
      const modules = readViteBuilds(project).at(-1)!;
      // Vite has a warning of its own for an outDir at the root.
      const warnings = output.split("\n").filter((line) => line.trim() && !line.includes("build.outDir"));
      return status === 0 ? { errors: [], warnings, modules } : { errors: [output], warnings: [], modules };
    },
  };
}

export function rollupHost(tool: "rollup" | "rolldown"): Host {
  return {
    toolset: "newest",
    config: "rollup.config.mjs",
    async build(project, mode) {
      const { status, output } = runRollup(project, tool, "rollup.config.mjs", "--environment", `MODE:${mode}`);
      const modules = readViteBuilds(project).at(-1)!;
      const warnings = output.split("\n").filter((line) => /\(!\)|warn|\[plugin/i.test(line));
      return status === 0 ? { errors: [], warnings, modules } : { errors: [output], warnings: [], modules };
    },
  };
}

export function tsdownHost(): Host {
  return {
    toolset: "newest",
    config: "tsdown.config.mjs",
    async build(project, mode) {
      const { status, output } = runRollup(project, "tsdown", `--env.MODE=${mode}`);
      const modules = readViteBuilds(project).at(-1)!;
      const warnings = output.split("\n").filter((line) => line.includes("glob-import-loader"));
      return status === 0 ? { errors: [], warnings, modules } : { errors: [output], warnings: [], modules };
    },
  };
}

export function esbuildHost(): Host {
  return {
    toolset: "newest",
    config: "esbuild.config.js",
    async build(project, mode) {
      const outcome: Outcome = JSON.parse(project.node("esbuild.config.js", mode).stdout);
      return { ...outcome, modules: outcome.modules.filter(isGlobbed).sort() };
    },
  };
}

/** The modules of each build so far. */
export function readViteBuilds(project: Project): string[][] {
  const lines = fs.existsSync(project.path("../builds")) ? project.read("../builds").trim().split("\n") : [];
  return lines.map((line) => {
    const files = (JSON.parse(line) as string[]).filter((id) => id.startsWith(project.dir));
    return files
      .map((id) => path.relative(project.dir, id))
      .filter(isGlobbed)
      .sort();
  });
}

export function createLayout(host: Host, layout: Layout): Project {
  const { filename, name = "app", files, sources, link } = layout;
  const filenames = typeof filename === "string" ? { development: filename, production: filename } : filename;
  const project = createProject({
    "package.json": "{}",
    "index.js": `import "${layout.pattern}";`,
    ...scripts(...sources),
    ...files,
    "layout.json": JSON.stringify({ ...layout, name, filenames, loader: LOADER, isEntry: host.isEntry, ignore: [] }),
    [host.config]: fs.readFileSync(path.join(__dirname, host.config)),
  }).link("../node_modules", TOOLSETS[host.toolset]);
  return link ? project.link(...link) : project;
}

/** The list in the last line of an error. Rspack draws a frame around that, and Vite prints more after it. */
export function readAdvice(error: string): string[] | undefined {
  const list = /\bignore: (\[.*\])$/m.exec(error)?.[1];
  return list === undefined ? undefined : JSON.parse(list);
}

export function paste(project: Project, error: string): void {
  const ignore = readAdvice(error);
  expect(ignore ? "" : `No advice in: ${error}`).toBe("");
  project.write({ "layout.json": JSON.stringify({ ...JSON.parse(project.read("layout.json")), ignore }) });
}
