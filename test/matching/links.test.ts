import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { matches } from "../support/build";
import { createProject, LOADER, modules, named } from "../support/project";
import { runs } from "../support/seed";

test("a link to the base's parent gives each file once", async () => {
  const project = createProject(modules("w/a.js")).link("w/src", ".");
  expect(await matches("./w/**/a.js", project)).toEqual(["w/a.js"]);
});

/** The real files that can be reached from a folder. */
function reachable(folder: string, seen = new Set<string>()): string[] {
  if (seen.has(folder)) return [];
  seen.add(folder);
  return fs.readdirSync(folder).flatMap((name) => {
    const real = fs.realpathSync(path.join(folder, name));
    return fs.statSync(real).isDirectory() ? reachable(real, seen) : [real];
  });
}

test("with links to any folder, each walk ends and finds each file once", () => {
  const FOLDERS = ["src", "src/w", "src/w/x", "src/w/x/y", "src/w/z", "src/other", "far", "far/in"];
  const link = fc.tuple(fc.constantFrom(...FOLDERS), fc.constantFrom(...FOLDERS, ".", ".."));
  const layouts = fc.sample(fc.array(fc.tuple(link, fc.boolean()), { minLength: 1, maxLength: 4 }), {
    ...runs(40),
    unbiased: true,
  });
  const projects = layouts.map((links) => {
    const project = createProject({
      ...named(...FOLDERS.map((it) => `${it}/a.js`)),
      "package.json": '{ "imports": { "#w/*": "./src/w/*" } }',
    });
    links.forEach(([[from, to], isPair], at) => {
      project.link(`${from}/to${at}`, to);
      if (isPair) project.link(`${to}/back${at}`, from);
    });
    return project;
  });
  // A walk is made for a folder, for a package's imports, and for the hints of a pattern with no match.
  const script = `(async () => { const { expand } = require(${JSON.stringify(LOADER)}), found = [];
    for (const dir of ${JSON.stringify(projects.map((it) => it.dir))}) {
      for (const pattern of ["./w/**/a.js", "./w/**/a.{js,[x]}", "#w/**/a.js", "./w/**/none.*"]) {
        const files = [];
        await expand('import "' + pattern + '";', { file: dir + "/src/index.js", filter: ({ file }) => files.push(require("fs").realpathSync(file)) });
        found.push(files.sort());
      }
    }
    console.log(JSON.stringify(found)); })();`;
  const { stdout, stderr } = projects[0].node("--max-old-space-size=256", "-e", script);
  const expected = projects.flatMap((project) => {
    const files = reachable(project.path("src/w"))
      .filter((it) => it.endsWith("a.js"))
      .sort();
    return [files, files, files, []];
  });
  expect([stderr, JSON.parse(stdout)]).toEqual(["", expected]);
  // So is one for the scripts of a project.
  for (const project of projects.slice(0, 3)) expect(project.cli("types", "src/w").status).toBe(0);
});
