import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

export const ROOT = path.resolve(__dirname, "../..");
/** Where the tools of test/package.json are installed. */
export const TOOLS = path.join(ROOT, "test/node_modules");
/** The folders of packages by their age. `npm run test:versions` installs the older ones. */
export const TOOLSETS = {
  oldest: path.join(ROOT, "test/versions/oldest/node_modules"),
  older: path.join(ROOT, "test/versions/older/node_modules"),
  previous: path.join(ROOT, "test/versions/previous/node_modules"),
  newest: TOOLS,
};
export type Toolset = keyof typeof TOOLSETS;
export const LOADER = path.join(ROOT, "dist/index.js");

/** For a process whose output is read. Tools colour it when `CI` is set, and in a terminal Jest forces them to. */
export const COLOURLESS: NodeJS.ProcessEnv = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: "1" };

export type Files = Record<string, string | Buffer>;
export type Project = ReturnType<typeof createProject>;

const made: string[] = [];
afterAll(() => made.forEach((dir) => fs.rmSync(dir, { recursive: true, force: true })));

/** A project in a new temporary folder. */
export function createProject(files: Files = {}, folder = "project") {
  const temporary = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "glob-import-")));
  made.push(temporary);
  const dir = path.join(temporary, folder);
  fs.mkdirSync(dir, { recursive: true });

  const project = {
    dir,
    path: (...parts: string[]) => path.join(dir, ...parts),
    read: (name: string) => fs.readFileSync(project.path(name), "utf8"),
    remove: (name: string) => fs.rmSync(project.path(name), { recursive: true }),
    rename: (from: string, to: string) => fs.renameSync(project.path(from), project.path(to)),
    write(more: Files) {
      for (const [name, content] of Object.entries(more)) {
        fs.mkdirSync(path.dirname(project.path(name)), { recursive: true });
        fs.writeFileSync(project.path(name), content);
      }
      return project;
    },
    link(name: string, target: string) {
      fs.mkdirSync(path.dirname(project.path(name)), { recursive: true });
      fs.symlinkSync(path.resolve(dir, target), project.path(name));
      return project;
    },
    /** Makes our development dependencies, and the package itself, the project's own. */
    install(...names: string[]) {
      for (const name of names) {
        project.link(`node_modules/${name}`, name === "glob-import-loader" ? ROOT : path.join(TOOLS, name));
      }
      return project;
    },
    /** Makes all packages of a toolset, and this one, the project's own. */
    use: (toolset: Toolset = "newest") =>
      project.link("../node_modules", TOOLSETS[toolset]).install("glob-import-loader"),
    /** Watchers and caches distrust fresh files, and a rebuild for that reason would hide a missed change. */
    backdate() {
      const past = new Date(Date.now() - 60_000);
      const visit = (entry: string) => {
        if (fs.lstatSync(entry).isDirectory()) fs.readdirSync(entry).forEach((name) => visit(path.join(entry, name)));
        fs.lutimesSync(entry, past, past);
      };
      visit(temporary);
      return project;
    },
    node: (...args: string[]) =>
      spawnSync(process.execPath, args, { cwd: dir, env: COLOURLESS, encoding: "utf8", timeout: 100_000 }),
    git: (...args: string[]) =>
      execFileSync("git", ["-c", "user.name=test", "-c", "user.email=test@example.com", ...args], {
        cwd: dir,
        stdio: "pipe",
      }),
    /** What a command that goes on gets in its environment. */
    env: {} as NodeJS.ProcessEnv,
    cli: (...args: string[]) => project.node(path.join(ROOT, "dist/exports/command.js"), ...args),
    tsc: (compiler = "typescript") =>
      project.node(path.join(TOOLS, compiler, "bin/tsc"), "--pretty", "false", "--skipDefaultLibCheck"),
  };
  return project.write(files);
}

/** Modules that note in `log` that they ran, and export their own path. */
export function modules(...names: string[]): Files {
  const code = (name: string) => `log.push(${JSON.stringify(name)}); export default ${JSON.stringify(name)};`;
  return Object.fromEntries(names.map((name) => [name, code(name)]));
}

/** Stylesheets that each hold one rule, with their own path as its content. */
export function sheets(...names: string[]): Files {
  const code = (name: string) => (name.endsWith(".sass") ? `.x\n  from: "${name}"\n` : `.x { from: "${name}"; }\n`);
  return Object.fromEntries(names.map((name) => [name, code(name)]));
}

/** The stylesheets of `sheets()` whose rules are in `css`, in order. */
export function sheetsIn(css: string): string[] {
  return Array.from(css.matchAll(/from: ?"(.*?)"/g), (match) => match[1]);
}

/** Modules that export their own path. */
export function named(...names: string[]): Files {
  return Object.fromEntries(names.map((name) => [name, `export default ${JSON.stringify(name)};`]));
}
