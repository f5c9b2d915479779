/* The hosts that src/index.ts needs. Each is loaded on first use, since most files hold no glob. */

import { once } from "../model/memo";

export const webpackHost = once(() => require("./webpack") as typeof import("./webpack"));
export const standalone = once(() => require("./expand") as typeof import("./expand"));
