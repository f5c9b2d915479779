/* The parts of the loader that only some files or builds need. Each is loaded on first use. */

import { once } from "../../model/memo";

export const lessLoader = once(() => require("./chain/less-loader") as typeof import("./chain/less-loader"));
export const sassLoader = once(() => require("./chain/sass-loader") as typeof import("./chain/sass-loader"));
export const outOfReach = once(() => require("./chain/out-of-reach") as typeof import("./chain/out-of-reach"));
export const resolution = once(() => require("./resolver") as typeof import("./resolver"));
export const turbopack = once(() => require("./turbopack") as typeof import("./turbopack"));
export const watchList = once(() => require("./watch") as typeof import("./watch"));
export const worker = once(() => require("./worker") as typeof import("./worker"));
export const typeCheck = once(
  () => require("./chain/ts-loader/type-check") as typeof import("./chain/ts-loader/type-check"),
);
export const typesWriter = once(() => require("./types") as typeof import("./types"));
