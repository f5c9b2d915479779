import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { print } from "./print";
import { COLOURLESS, createProject, type Files, type Project, type Toolset } from "./project";
import { eventually } from "./watch";

const children: ChildProcess[] = [];
afterEach(() => Promise.all(children.splice(0).map((it) => it.exitCode === null && it.kill() && once(it, "exit"))));

const VITE = "../node_modules/vite/bin/vite.js";

/** Gets `globs()`, which is the plugin, `here(path)`, and `load(name)` to import a package of the toolset. */
export type ViteConfig = (tools) => object;

const PLAIN: ViteConfig = ({ globs }) => ({ plugins: [globs()] });

/** A project in create-vite's layout. */
export function viteStarter(toolset: Toolset, files: Files, config = PLAIN) {
  return createProject({
    "package.json": '{ "type": "module" }',
    "index.html": '<p></p><script type="module" src="/src/main.js"></script>',
    "vite.config.js": printViteConfig(config),
    ...files,
  })
    .use(toolset)
    .backdate();
}

export const printViteConfig = (config: ViteConfig) => `import globs from "glob-import-loader/vite";
  const tools = { globs, here: (name) => import.meta.dirname + "/" + name, load: (name) => import(name) };
  export default async () => ({ server: { host: "127.0.0.1" }, ...(await (${print(config)})(tools)) });`;

/** The text of the built files with an extension. */
export function builtText(project: Project, extension: string): string {
  const names = fs.readdirSync(project.path("dist"), { recursive: true }) as string[];
  return names
    .filter((it) => it.endsWith(extension))
    .sort()
    .map((it) => project.read(`dist/${it}`))
    .join("\n");
}

export function viteBuild(project: Project, ...args: string[]) {
  const { status, stdout, stderr } = project.node(VITE, "build", "--logLevel=warn", ...args);
  return { status, output: stdout + stderr };
}

/** Starts a command of Vite's that goes on, and gives a function for all that it has printed. */
export const startVite = (project: Project, ...args: string[]) => startCommand(project, VITE, ...args);

export function startCommand(project: Project, ...args: string[]) {
  const env = { ...COLOURLESS, NODE_ENV: undefined, ...project.env } as NodeJS.ProcessEnv;
  const child = spawn(process.execPath, args, { cwd: project.dir, env });
  children.push(child);
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  return () => output;
}

export async function serveVite(project: Project) {
  const output = startVite(project, "dev", `--port=${20_000 + Math.floor(Math.random() * 20_000)}`);
  await eventually(() => expect(output()).toContain("http://"));
  const url = /http:\S+/.exec(output())![0];
  return { url, output, get: async (path: string) => (await fetch(new URL(path, url))).text() };
}
