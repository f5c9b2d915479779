/*
 * An empty file in the project is internal and has an extension, while no rule takes it for a module with exports. It
 * must lie where no linter, compiler or person looks.
 */

import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { attempt } from "../../model/errors";
import { once } from "../../model/memo";

// The import plugins take a path for external if the way to it from node_modules does not start with two dots.
const FOLDER = "node_modules/..glob-import-loader";

export function placeStandIn(root: string, name: string): string | undefined {
  // Either throws if nothing can be written there.
  return attempt(() => writeEmptyFile(join(root, FOLDER, name))) ?? attempt(() => placeBehindLink(root, name));
}

function writeEmptyFile(path: string): string {
  if (existsSync(path)) return path;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, "");
  return path;
}

/** A temporary folder, a link to a folder deep inside it, and the `..` parts that cancel the link's own path. */
const getDetour = once(() => {
  const folder = mkdtempSync(join(tmpdir(), "glob-import-loader-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  const link = join(folder, "link");
  const depth = link.split("/").length - 1;
  mkdirSync(join(folder, "d/".repeat(depth)), { recursive: true });
  symlinkSync("d/".repeat(depth), link);
  return { folder, start: link + "/..".repeat(depth) };
});

/**
 * For a read-only project. The rules compare paths as text, in which this one leads into the project. The system follows
 * the link first, and ends in the temporary folder. Windows does not, and elsewhere the rules check each part's case.
 */
function placeBehindLink(root: string, name: string): string | undefined {
  if (process.platform !== "linux") return undefined;
  const { folder, start } = getDetour();
  writeEmptyFile(join(folder, root, name));
  return start + join(root, name);
}
