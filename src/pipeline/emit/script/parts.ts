/* What only some forms of a glob need. Each is loaded on first use. */

import { once } from "../../../model/memo";

export const hot = once(() => require("./hot") as typeof import("./hot"));
export const oneLine = once(() => require("./one-line") as typeof import("./one-line"));
export const typedValue = once(() => require("./value/typed-value") as typeof import("./value/typed-value"));
export const calls = once(() => require("./call") as typeof import("./call"));
