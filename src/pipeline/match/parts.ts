/* The parts of the match stage that most globs do without. Each is loaded on first use. */

import { once } from "../../model/memo";

export const fullMatcher = once(() => require("./pattern/fast-glob") as typeof import("./pattern/fast-glob"));
export const noMatch = once(() => require("./no-match") as typeof import("./no-match"));
