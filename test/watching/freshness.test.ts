import { setTimeout as sleep } from "node:timers/promises";
import { attempt, type Result, type Setup } from "../support/build";
import { createProject, modules, sheets, sheetsIn, type Files, type Project } from "../support/project";
import { eventually, watch } from "../support/watch";

type Step = [change: (project: Project) => unknown, expected: string[]];

interface Story {
  files: Files;
  prepare?(project: Project): Setup | void;
  first: string[];
  steps: Step[];
  /** hosts.slow.test.ts has it in watch mode, under every host. */
  isInTableOfHosts?: boolean;
}

const contentOf = (result: Result) => [...result.run().log, ...sheetsIn(result.css)];

const stories: Record<string, Story> = {
  "adding, renaming and removing a script": {
    files: { ...modules("m/b.js"), "index.js": 'import "./m/**/*.js";' },
    isInTableOfHosts: true,
    first: ["m/b.js"],
    steps: [
      [(it) => it.write(modules("m/new/deep/c.js")), ["m/b.js", "m/new/deep/c.js"]],
      [(it) => it.rename("m/b.js", "m/z.js"), ["m/new/deep/c.js", "m/b.js"]],
      [(it) => it.remove("m/new"), ["m/b.js"]],
    ],
  },
  "a base that comes and goes": {
    files: { "index.js": 'import "./a/b/*.js";' },
    isInTableOfHosts: true,
    first: [],
    steps: [
      [(it) => it.write(modules("a/b/c.js")), ["a/b/c.js"]],
      [(it) => it.remove("a"), []],
      [(it) => it.write(modules("a/b/d.js")), ["a/b/d.js"]],
    ],
  },
  "an alias's later target, and a nearer folder": {
    files: { ...modules("one/a.js"), "index.js": 'import "ui/*.js";' },
    prepare: (it) => ({ resolve: { alias: { ui: [it.path("one"), it.path("two")] } } }),
    first: ["one/a.js"],
    steps: [
      [(it) => it.write(modules("two/b.js")), ["one/a.js", "two/b.js"]],
      [(it) => it.write(modules("ui/c.js")), ["ui/c.js"]],
    ],
  },
  "a folder behind a symlink": {
    files: { ...modules("m/a.js", "far/b.js"), "index.js": 'import "./m/**/*.js";' },
    prepare: (it) => void it.link("m/link", "far"),
    isInTableOfHosts: true,
    first: ["m/a.js", "far/b.js"],
    steps: [[(it) => it.write(modules("far/c.js")), ["m/a.js", "far/b.js", "far/c.js"]]],
  },
  "a package's imports": {
    files: {
      ...modules("m/a.js"),
      "package.json": '{ "imports": { "#m/*": "./m/*.js" } }',
      "index.js": 'import "#m/*";',
    },
    first: ["m/a.js"],
    steps: [[(it) => it.write(modules("m/b.js")), ["m/a.js", "m/b.js"]]],
  },
  "a partial that gains its first glob": {
    files: { ...sheets("c/a.scss", "_p.scss"), "main.scss": '@use "p";' },
    first: ["_p.scss"],
    steps: [
      [(it) => it.write({ "_p.scss": '@use "c/*";' }), ["c/a.scss"]],
      [(it) => it.write(sheets("c/b.scss")), ["c/a.scss", "c/b.scss"]],
    ],
  },
  ...Object.fromEntries(
    ["modern", "modern-compiler", "legacy"].map((api): [string, Story] => [
      `a glob in a partial, ${api}`,
      {
        files: { ...sheets("p/c/a.scss"), "p/_index.scss": '@import "c/*";', "main.scss": '@import "p";' },
        prepare: () => ({ sass: { api } }),
        first: ["p/c/a.scss"],
        steps: [
          [(it) => it.write(sheets("p/c/b.scss")), ["p/c/a.scss", "p/c/b.scss"]],
          [(it) => it.write({ "p/c/b.scss": '.x { from: "edited" }' }), ["p/c/a.scss", "edited"]],
          [(it) => it.remove("p/c/a.scss"), ["edited"]],
        ],
      },
    ]),
  ),
};

describe.each(Object.entries(stories))("%s", (_, { files, prepare, first, steps, isInTableOfHosts }) => {
  if (!isInTableOfHosts)
    test("in watch mode", async () => {
      const project = createProject(files);
      const { latest } = await watch(project, prepare?.(project) ?? {});
      expect(contentOf(latest())).toEqual(first);
      for (const [change, expected] of steps) {
        change(project);
        await eventually(() => expect(contentOf(latest())).toEqual(expected));
        await sleep(200);
      }
    });

  test("between builds with the persistent cache", async () => {
    const project = createProject(files);
    const setup = {
      ...prepare?.(project),
      cache: { type: "filesystem" as const, cacheDirectory: project.path("../cache") },
    };
    project.backdate();
    await attempt(project, setup);
    const cached = await attempt(project, setup);
    const { modules } = cached.stats.toJson({ all: false, modules: true });
    expect(modules!.filter((it) => it.built)).toEqual([]);
    expect(contentOf(cached)).toEqual(first);
    for (const [change, expected] of steps) {
      change(project);
      expect(contentOf(await attempt(project, setup))).toEqual(expected);
    }
  });
});

test("a build that failed for want of a file recovers when it comes", async () => {
  const project = createProject({ ...modules("m/a.js"), "index.js": 'import { B } from "./m/*"; export default B;' });
  const { latest } = await watch(project);
  expect(latest().errors).toHaveLength(1);
  project.write(modules("m/b.js"));
  await eventually(() => expect(latest().run().exports.default).toBe("m/b.js"));
});

test("editing a matched file leaves the importer's output as it was", async () => {
  const project = createProject({ ...modules("m/a.js"), "index.js": 'import "./m/*.js";' });
  const { latest } = await watch(project);
  const importer = () =>
    latest()
      .stats.toJson({ all: false, modules: true, cachedModules: true, source: true })
      .modules!.find((it) => it.name === "./index.js")!.source;
  const before = importer();
  project.write({ "m/a.js": 'log.push("edited");' });
  await eventually(() => expect(latest().run().log).toEqual(["edited"]));
  expect([before, importer()]).toEqual(['import "./m/a.js";', before]);
});

test("a one-off build without a cache takes no snapshot of the base", async () => {
  const project = createProject({ ...modules("m/a.js"), "index.js": 'import "./m/*.js";' });
  const foldersWith = async (cache: boolean) => [
    ...(await attempt(project, { cache })).stats.compilation.contextDependencies,
  ];
  expect([await foldersWith(false), await foldersWith(true)]).toEqual([[], [project.path("m")]]);
});
