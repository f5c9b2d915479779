/* Emit: from globs and their files to edits of the source. It reads no disk. */

export { applyEdits, composeMaps, type Edit } from "./edits";
export type { ScriptGlob } from "./script";
export { chunkNameOf } from "./script/chunk-name";
export { barrelClause, exportName } from "./script/loads";
export { barrelExportOf, type Plan } from "./script/value/plan";
export { typeOf, type TypeScope } from "./script/value/type";
