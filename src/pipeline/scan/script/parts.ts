/* Most scripts are read without a syntax tree, so the scanner that needs one is loaded on first use. */

import { once } from "../../../model/memo";

export const treeScanner = once(() => require("./tree") as typeof import("./tree"));
