import { once } from "../../../model/memo";

/** Only a ts-loader that checks types needs this, so it is loaded on first use. */
export const typeScriptResolution = once(
  () => require("../../../shared/resolve/typescript") as typeof import("../../../shared/resolve/typescript"),
);
