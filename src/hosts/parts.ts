/* The hosts: a folder for each program that runs the pipeline. The loader's door loads these parts on first use. */

import { once } from "../model/memo";

export const webpackHost = once(() => require("./webpack") as typeof import("./webpack"));
export const standalone = once(() => require("./expand") as typeof import("./expand"));
