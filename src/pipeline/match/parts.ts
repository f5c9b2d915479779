/* The parts of the match stage that most globs do without. Each is loaded on first use. */

import { once } from "../../model/memo";

export const noMatch = once(() => require("./no-match") as typeof import("./no-match"));
export const outputFilter = once(() => require("./select/output") as typeof import("./select/output"));
export const packageSubpaths = once(
  () => require("./base/package-subpaths") as typeof import("./base/package-subpaths"),
);
export const exportsSearch = once(() => require("./search-exports") as typeof import("./search-exports"));
export const typeScriptSpelling = once(
  () => require("./entries/typescript-spelling") as typeof import("./entries/typescript-spelling"),
);
