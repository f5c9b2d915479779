/* Each stage is loaded when a file first needs it. */

import { once } from "../model/memo";

export const scriptScanner = once(() => require("./scan/script") as typeof import("./scan/script"));
export const styleScanner = once(() => require("./scan/style") as typeof import("./scan/style"));
export const matcher = once(() => require("./match") as typeof import("./match"));
export const sassDefaults = once(() => require("./sass-defaults") as typeof import("./sass-defaults"));
export const scriptEmitter = once(() => require("./emit/script") as typeof import("./emit/script"));
export const styleEmitter = once(() => require("./emit/style") as typeof import("./emit/style"));
