import { once } from "../../../model/memo";

/** Only a watcher needs this, so it is loaded on first use. */
export const outputIgnore = once(() => require("./ignore") as typeof import("./ignore"));
