import { once } from "../../../model/memo";

/** Plain patterns do without this, so it is loaded on first use. */
export const fullMatcher = once(() => require("./fast-glob") as typeof import("./fast-glob"));
