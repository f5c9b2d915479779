import fs from "node:fs";
import path from "node:path";
import { print } from "../print";
import { createProject, TOOLSETS, type Files, type Project, type Toolset } from "../project";

/** A config, an array of them, or a function that makes one from the settings of the run and the tools of config.js. */
export type Config = object | ((tools) => object);

/** A project for `buildInProcess()`. */
export function projectOf(files: Files, config: Config = {}, toolset: Toolset = "newest") {
  const base = print(path.join(__dirname, "config.js"));
  return (
    createProject({
      "package.json": "{}",
      "../config.js": `module.exports = require(${base})(__dirname + "/project", ${print(config)});`,
      "webpack.config.js": 'module.exports = require("../config.js");',
      ...files,
    })
      // A link to this package would lie below some bases, and a cache would take a snapshot of all that it leads to.
      .link("../node_modules", TOOLSETS[toolset])
      .backdate()
  );
}

/** The text of each file below a folder, apart from those in node_modules. */
export function contentOf(project: Project, folder = "dist"): Record<string, string> {
  const names = (fs.readdirSync(project.path(folder), { recursive: true }) as string[]).filter(
    (it) => !it.includes("node_modules") && fs.statSync(project.path(folder, it)).isFile(),
  );
  return Object.fromEntries(names.sort().map((name) => [name, project.read(`${folder}/${name}`)]));
}

/** Scripts that a production build keeps, and that have a final line break. */
export function scripts(...names: string[]): Files {
  return Object.fromEntries(names.map((it) => [it, `console.log("${it}");\nexport const name = "${it}";\n`]));
}
