import { projectOf, type Config } from "./bundler";
import { createRepository } from "./changes";
import { capturing } from "./print";
import type { Files, Project, Toolset } from "./project";
import { printViteConfig, serveVite, startVite } from "./vite";
import { eventually, settled } from "./watch";

// One table of changes, against every host that watches. A match is called `<name>.page.js`, and its text holds no name.

export const pages = (...names: string[]): Files =>
  Object.fromEntries(names.map((it) => [`${it}.page.js`, "export default 1;"]));
const namesIn = (text: string) => [...new Set(text.match(/\w+(?=\.page\b)/g))].sort();

interface Scenario {
  pattern: string;
  prepare(project: Project): unknown;
  /** Each change, with the names that it adds, and those that it takes away after a `-`. */
  steps: [change: (project: Project) => unknown, difference: string][];
}

const SCENARIOS: Record<string, Scenario> = {
  "adding, renaming and removing": {
    pattern: "./m/**/*.page.js",
    prepare: (it) => it.write(pages("m/kept", "m/old")),
    steps: [
      [(it) => it.write(pages("m/new/deep/added")), "added"],
      [(it) => it.rename("m/old.page.js", "m/renamed.page.js"), "renamed -old"],
      [(it) => it.remove("m/new"), "-added"],
    ],
  },
  "a base that comes and goes": {
    pattern: "./a/b/*.page.js",
    prepare: () => undefined,
    steps: [
      [(it) => it.write(pages("a/b/first")), "first"],
      [(it) => it.remove("a"), "-first"],
      [(it) => it.write(pages("a/b/second")), "second"],
    ],
  },
  "a folder behind a symlink": {
    pattern: "./l/**/*.page.js",
    prepare: (it) => it.write(pages("far/linked")).link("l/link", "far"),
    steps: [[(it) => it.write(pages("far/behind")), "behind"]],
  },
  "a link that leads through another, to the base or below it": {
    pattern: "./chain/**/*.page.js",
    prepare(project) {
      project.write(pages("v/1/base1", "v/2/base2", "w/1/below1", "w/2/below2"));
      project.link("v/now", "v/1").link("chain", "v/now");
      project.link("w/now", "w/1").link("v/2/inner", "w/now");
    },
    steps: [
      [(it) => it.link("v/next", "v/2").rename("v/next", "v/now"), "base2 below1 -base1"],
      [(it) => it.link("w/next", "w/2").rename("w/next", "w/now"), "below2 -below1"],
      [(it) => it.remove("w/2"), "-below2"],
      [(it) => it.write(pages("w/2/below3")), "below3"],
    ],
  },
  "a folder that is moved away and made again": {
    pattern: "./r/**/*.page.js",
    prepare: (it) => it.write(pages("r/x/again", "r/top")),
    steps: [
      [(it) => (it.remove("r/x"), it.write(pages("r/x/again", "r/x/removed"))), "removed"],
      [(it) => it.write(pages("r/x/heard")), "heard"],
      [(it) => (it.rename("r/x", "away"), it.write(pages("r/x/again"))), "-removed -heard"],
      [(it) => it.write(pages("r/x/moved")), "moved"],
      [(it) => (it.rename("r", "further"), it.write(pages("r/x/again"))), "-moved -top"],
      [(it) => it.write(pages("r/x/last")), "last"],
    ],
  },
  "a generator that swaps in the base, or a folder above it": {
    pattern: "./gen/api/**/*.page.js",
    prepare: (it) => it.write(pages("gen/api/q/stale")),
    steps: [
      [
        (it) => (it.write(pages("tmp/q/swapped")).rename("gen/api", "was"), it.rename("tmp", "gen/api")),
        "swapped -stale",
      ],
      [(it) => it.write(pages("gen/api/q/inside")), "inside"],
      [(it) => (it.rename("gen", "gen.bak"), it.write(pages("gen/api/fresh"))), "fresh -swapped -inside"],
      [(it) => it.write(pages("gen/api/next")), "next"],
    ],
  },
  "a folder of folders that is swapped below the base": {
    pattern: "./s/**/*.page.js",
    prepare: (it) => it.write(pages("s/only/folders/before")),
    steps: [
      [
        (it) => {
          it.write(pages("made/folders/instead")).rename("s/only", "s.bak");
          it.rename("made", "s/only");
        },
        "instead -before",
      ],
      [(it) => it.write(pages("s/only/folders/since")), "since"],
    ],
  },
  "a folder that git removes and makes again": {
    pattern: "./g/**/*.page.js",
    prepare(project) {
      const commit = createRepository(project, "g");
      commit("one", () => project.write(pages("g/stays", "g/x/one")));
      commit("two", () => project.rename("g/x/one.page.js", "g/x/two.page.js"));
    },
    steps: [
      [(it) => it.git("checkout", "one"), "one -two"],
      [(it) => it.write(pages("g/x/after")), "after"],
      [(it) => it.remove("g/x/after.page.js"), "-after"],
      [(it) => it.git("checkout", "two"), "two -one"],
      [(it) => it.write(pages("g/x/later")), "later"],
    ],
  },
};
const FIRST = ["again", "base1", "before", "kept", "linked", "old", "stale", "stays", "top", "two"];
export const PATTERNS = Object.values(SCENARIOS).map(({ pattern }) => pattern);
export const IMPORTS = PATTERNS.map(
  (it, at) => `import m${at} from "${it}" with { shape: "object", key: "file", empty: "warn" };`,
).join("\n");
export const ALL = `{ ${PATTERNS.map((_, at) => `...m${at}`)} }`;
export const INDEX = `${IMPORTS}\nconsole.log(${ALL});`;

export interface Running {
  /** A text that names each match. */
  read(): string | Promise<string>;
  builds?: unknown[];
  isBuilding?: boolean;
}

export interface Host {
  files: Files;
  config?: Config;
  toolset?: Toolset;
  start(project: Project): Running | Promise<Running>;
}

export const viteFiles = (watch?: object, plugins: object[] = []) => ({
  "index.js": INDEX,
  "index.html": '<script type="module" src="./index.js"></script>',
  "vite.config.mjs": printViteConfig(
    capturing({ watch, plugins }, ({ globs }) => {
      const listModules = (bundle) =>
        Object.values<{ moduleIds?: string[] }>(bundle).flatMap((it) => it.moduleIds ?? []);
      const report = {
        name: "report",
        buildStart: () => console.log("loading begins"),
        buildEnd: () => console.log("loading ends"),
        generateBundle: (_, bundle) => console.log("modules:", listModules(bundle).join()),
      };
      return {
        plugins: [...plugins, globs({ empty: "ignore" }), report],
        resolve: { alias: { "@": process.cwd() } },
        build: { watch },
      };
    }),
  ),
});

export function watchViteBuild(project: Project): Running {
  return toRunning(startVite(project.install("glob-import-loader"), "build", "--watch"));
}

/** For a tool that prints a line of its modules after each build. */
export function toRunning(output: () => string): Running {
  const list = () => output().match(/modules: .*/g) ?? [];
  return {
    read: () => list().at(-1) ?? "",
    get builds() {
      return list();
    },
    get isBuilding() {
      return output().lastIndexOf("loading begins") > output().lastIndexOf("loading ends");
    },
  };
}

export const viteHosts = (toolset: Toolset): Record<string, Host> => ({
  "vite build --watch": { toolset, files: viteFiles(), start: watchViteBuild },
  "Vite's dev server": {
    toolset,
    files: viteFiles(),
    async start(project) {
      const { get } = await serveVite(project.install("glob-import-loader"));
      return { read: async () => (await get("/index.js")).replace(/\/\/# sourceMappingURL.*/, "") };
    },
  },
});

export async function start(host: Host) {
  const project = projectOf(host.files, host.config, host.toolset);
  for (const { prepare } of Object.values(SCENARIOS)) prepare(project);
  const running = await host.start(project.backdate());
  await eventually(async () => expect(namesIn(await running.read())).toEqual(FIRST));
  return { project, running };
}

export async function expectToFollowChanges(host: Host) {
  const { project, running } = await start(host);
  const names = new Set(FIRST);
  for (const [scenario, { steps }] of Object.entries(SCENARIOS)) {
    for (const [change, difference] of steps) {
      change(project);
      for (const it of difference.split(" ")) names[it.startsWith("-") ? "delete" : "add"](it.replace("-", ""));
      await eventually(async () =>
        expect([scenario, namesIn(await running.read())]).toEqual([scenario, [...names].sort()]),
      );
    }
  }

  if (!running.builds) return;
  async function expectNoBuildFor(files: Files) {
    await settled(running as Required<Running>);
    const { length } = running.builds!;
    project.write(files);
    await settled(running as Required<Running>);
    expect(running.builds).toHaveLength(length);
  }
  await expectNoBuildFor({ "m/notes.md": "" });
  if (!host.files["index.js"]) return;
  // A glob goes from its file, and then a file with a glob leaves the build.
  for (const [at, code] of ['import "./other.js";', 'console.log("no glob");'].entries()) {
    project.write({
      "index.js": code,
      ...(at === 0 && { "other.js": 'import all from "./r/x/a*.page.js"; console.log(all);' }),
    });
    await eventually(async () => expect(namesIn(await running.read())).toEqual(at === 0 ? ["again"] : []));
    await expectNoBuildFor(pages(at === 0 ? "m/unwanted" : "r/x/another"));
  }
}
