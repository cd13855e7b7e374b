// What writes Parquet and Arrow. It is an entry point of its own, so that only such output loads it.

export type { Field, GroupWriter, RowGroup } from "../stored/groups.ts";
export { type ColumnType, DOUBLE, doubleVector } from "../stored/vector.ts";
export { openWriter } from "./open.ts";
export { cellVector, TypeSurvey } from "./text-columns.ts";
