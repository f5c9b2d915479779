import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { projectOf, watchInProcess } from "./bundler";
import { createRepository } from "./changes";
import type { Files, Project, Toolset } from "./project";
import { runs } from "./seed";
import { printViteConfig } from "./vite";
import { eventually, settled } from "./watch";
import { watchViteBuild } from "./watching-hosts";

// A random walk over branches. Each checkout comes from another process, and removes and makes again some folders.

const BRANCHES = {
  one: ["c/a.js", "c/x/one.js", "c/y/z/one.js"],
  two: ["c/a.js", "c/x/two.js", "c/y/z/two.js"],
  three: ["c/a.js", "c/x/three.js", "c/w/three.js"],
};
type Branch = keyof typeof BRANCHES;

/** It builds `c/index.js` to `dist/main.js`. */
interface Watcher {
  toolset?: Toolset;
  files?: Files;
  start(project: Project): Promise<{ builds: unknown[]; listModules(): string[] | undefined }>;
}

export const bundlerWatcher = (bundler: string): Watcher => ({
  async start(project) {
    const { builds, latest } = await watchInProcess(project, bundler);
    return { builds, listModules: () => latest().modules };
  },
});

export const viteWatcher = (toolset: Toolset): Watcher => ({
  toolset,
  files: {
    "vite.config.mjs": printViteConfig(({ globs }) => {
      const report = {
        name: "report",
        writeBundle() {
          console.log("modules:", [...this.getModuleIds()].join());
        },
      };
      const rollupOptions = { input: "c/index.js", output: { entryFileNames: "main.js" } };
      return { plugins: [globs(), report], build: { rollupOptions } };
    }),
  },
  async start(project) {
    const running = watchViteBuild(project);
    return {
      get builds() {
        return running.builds!;
      },
      listModules: () => (running.read() as string).match(/\bc\/[\w/]+\.js/g)?.sort(),
    };
  },
});

/** Gives the edits that a watcher did not build. */
export async function walk({ toolset, files = {}, start }: Watcher, steps: number[]) {
  const project = projectOf(files, { entry: "./c/index.js" }, toolset);
  const commit = createRepository(project, "c");
  const names = Object.keys(BRANCHES) as Branch[];
  for (const name of names)
    commit(name, () => {
      project.write({ "c/index.js": "" }).remove("c");
      project.write({
        ...Object.fromEntries(BRANCHES[name].map((it) => [it, ""])),
        "c/index.js": 'import "./**/*.js";',
      });
    });
  const watched = await start(project.backdate());
  await eventually(() => expect(watched.builds).not.toEqual([]));
  await settled(watched);

  const lost: string[] = [];
  let at = names.length - 1;
  for (const [count, step] of steps.entries()) {
    const branch = names[(at = (at + step) % names.length)];
    project.git("checkout", "--force", branch);
    await eventually(() => expect(watched.listModules()).toEqual([...BRANCHES[branch], "c/index.js"].sort()));
    await sleep(300);
    for (const file of BRANCHES[branch]) {
      const text = `edit ${count} of ${file}`;
      project.write({ [file]: `console.log("${text}");` });
      await eventually(() => expect(project.read("dist/main.js")).toContain(text), 8000).catch(() => lost.push(text));
    }
  }
  return lost;
}

export const WALKS = fc
  .sample(fc.array(fc.constantFrom(1, 2), { minLength: 6, maxLength: 6 }), runs(1))
  .map((it) => [it]);
