import fs from "node:fs";
import path from "node:path";
import MiniCssExtractPlugin from "mini-css-extract-plugin";
import webpack from "webpack";
import { createProject, LOADER, TOOLS, type Files, type Project } from "./project";

export interface Setup extends webpack.Configuration {
  /** Our loader's options. */
  options?: object;
  /** In place of the rules that give every script and stylesheet to our loader. */
  rules?: webpack.RuleSetRule[];
  /** mini-css-extract-plugin's options. */
  extract?: object;
  /** sass-loader's options. */
  sass?: { sassOptions?: object; [name: string]: unknown };
}

export type Result = ReturnType<typeof resultOf>;

export const ours = (options?: object) => ({ loader: LOADER, options });
export const toCss = [MiniCssExtractPlugin.loader, "css-loader"];
export const quietSass = { silenceDeprecations: ["import", "legacy-js-api"] };

export function configure(
  project: Project,
  { options, rules, sass, extract, ...config }: Setup = {},
): webpack.Configuration {
  const sassLoader = { loader: "sass-loader", options: { sassOptions: quietSass, ...sass } };
  return {
    mode: "none",
    context: project.dir,
    entry: `./${fs.readdirSync(project.dir).find((name) => /^(index|main)\.\w+$/.test(name))}`,
    target: "node",
    resolveLoader: { modules: [TOOLS], alias: { "glob-import-loader": LOADER } },
    module: {
      rules: rules ?? [
        { test: /\.[cm]?js$/, use: [ours(options)] },
        { test: /\.s[ac]ss$/, use: [...toCss, sassLoader, ours(options)] },
        { test: /\.less$/, use: [...toCss, "less-loader", ours(options)] },
        { test: /\.css$/, use: [...toCss, ours(options)] },
      ],
    },
    ...config,
    plugins: [new MiniCssExtractPlugin(extract), ...(config.plugins ?? [])],
    output: { path: path.join(project.dir, "../out"), library: { type: "commonjs2" }, ...config.output },
  };
}

export function resultOf(stats: webpack.Stats) {
  const folder = stats.compilation.getPath(stats.compilation.outputOptions.path!, {});
  const read = (name: string) => fs.readFileSync(path.join(folder, name), "utf8");
  const { errors = [], warnings = [] } = stats.toJson({ all: false, errors: true, warnings: true });
  const assets = Object.keys(stats.compilation.assets);
  return {
    stats,
    assets,
    read,
    errors: errors.map(({ message }) => message),
    warnings: warnings.map(({ message }) => message),
    get css() {
      return assets.includes("main.css") ? read("main.css") : "";
    },
    /** Runs the bundle. Its modules can push to a global `log`. */
    run() {
      const log: string[] = [];
      const load = (name: string) => {
        if (!name.startsWith(".")) return require(name);
        if (name.endsWith(".json")) return JSON.parse(read(name));
        const module = { exports: {} };
        new Function("module", "exports", "require", "log", read(name))(module, module.exports, load, log);
        return module.exports;
      };
      return { exports: load("./main.js"), log };
    },
  };
}

/** Builds once, and returns errors and warnings with the result. */
export function attempt(input: Project | Files, setup?: Setup): Promise<Result> {
  const project = typeof input.path === "function" ? (input as Project) : createProject(input as Files);
  const compiler = webpack(configure(project, setup));
  return new Promise((resolve, reject) => {
    compiler.run((error, stats) => compiler.close(() => (error ? reject(error) : resolve(resultOf(stats!)))));
  });
}

/** Builds once, and expects neither errors nor warnings. */
export async function build(input: Project | Files, setup?: Setup): Promise<Result> {
  const result = await attempt(input, setup);
  expect([...result.errors, ...result.warnings]).toEqual([]);
  return result;
}

export async function run(input: Project | Files, setup?: Setup) {
  return (await build(input, setup)).run();
}

/** The one error of a build that must fail, which shows no stack. */
export async function failure(input: Project | Files, setup?: Setup): Promise<string> {
  const { errors } = await attempt(input, setup);
  expect(errors.length).toBeGreaterThan(0);
  expect(errors[0]).not.toMatch(/^\s+at .*:\d+/m);
  return errors[0];
}

/** The modules that `import "<pattern>"` runs, in order. */
export async function matches(pattern: string, input: Project | Files, setup?: Setup): Promise<string[]> {
  const project = typeof input.path === "function" ? (input as Project) : createProject(input as Files);
  project.write({ "index.js": `import ${JSON.stringify(pattern)};` });
  return (await run(project, setup)).log;
}
