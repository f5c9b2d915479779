/* Scan: from a file's text to the places that may hold a glob. It reads no disk. */

export { mayHoldGlob } from "./quick";
export { scanSyntaxTree } from "./script/tree";
export { scanStylesheet } from "./style";
export { scanScript } from "./script";
