/* Emit: from globs and their files to edits of the source. It reads no disk. */

export { applyEdits, composeMaps, type Edit } from "./edits";
export type { ScriptGlob } from "./script";
export { fillPlaceholders, getChunkName, holdsPlaceholder } from "./script/chunk-name";
export { printBarrelClause, printExportName } from "./script/loads";
export { getBarrelExport, type ValuePlan } from "./script/value/plan";
export { printType, type TypeScope } from "./script/value/type";
