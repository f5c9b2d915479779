/* What only some files need. Each is loaded on first use. */

import { once } from "../../model/memo";

export const resolution = once(() => require("./resolver") as typeof import("./resolver"));
export const sassLoader = once(() => require("./sass-loader") as typeof import("./sass-loader"));
