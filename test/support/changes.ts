import fs from "node:fs";
import path from "node:path";
import { modules, sheets, type Project } from "./project";

/** Adds, renames, removes or edits a script and its stylesheet, or makes their folder anew, as `git checkout` does. */
export function applyChange(project: Project, { kind, from, to }: { kind: string; from: string; to: string }) {
  const isThere = fs.existsSync(project.path(`${from}.js`));
  if (kind === "remake" && fs.existsSync(project.path(path.dirname(from)))) {
    const folder = project.path(path.dirname(from));
    fs.cpSync(folder, project.path("../kept"), { recursive: true });
    fs.rmSync(folder, { recursive: true });
    fs.cpSync(project.path("../kept"), folder, { recursive: true });
    return project.remove("../kept");
  }
  if (kind === "add" || !isThere) return project.write({ ...modules(`${from}.js`), ...sheets(`${from}.scss`) });
  if (kind === "remove" && from.startsWith("m/x/")) return project.remove("m/x");
  for (const extension of [".js", ".scss"]) {
    if (kind === "remove") project.remove(from + extension);
    else if (kind === "edit")
      project.write({ [from + extension]: project.read(from + extension).replace(/"m/g, '"edited m') });
    else if (from !== to) project.write({ [to + extension]: "" }).rename(from + extension, to + extension);
  }
}

/** Makes a project a git repository. Returns a function that commits a change to `folder` as a branch of its own. */
export function createRepository(project: Project, folder: string) {
  project.git("init");
  return (branch: string, change: () => unknown) => {
    change();
    project.git("add", "--all", folder);
    project.git("commit", "--allow-empty", "--message", branch);
    project.git("branch", branch);
  };
}
