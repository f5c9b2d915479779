/* Only a watcher, or a glob near the output, needs these. Each is loaded on first use. */

import { once } from "../../../model/memo";

export const outputIgnore = once(() => require("./ignore") as typeof import("./ignore"));
export const outputWarning = once(
  () => require("../../../model/output/warning") as typeof import("../../../model/output/warning"),
);
