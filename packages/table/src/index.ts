export { blockLines, blockSize, inPlace, movable, type RowBlock, rowFinder } from "./blocks/block.ts";
export { blockCells } from "./blocks/cell-index.ts";
export { type Field, printRows } from "./blocks/print.ts";
export { peekBytes } from "./bytes.ts";
export { describeTimeUnit, readTime } from "./cells/dates.ts";
export {
  blockColumn,
  blockTexts,
  columnOfTexts,
  type NumericColumn,
  numericColumn,
  type PlaneBatch,
  type Planes,
  planeBatches,
  type ReadColumnsOptions,
  readColumns,
  type StoredBatch,
  storedBatches,
} from "./columns.ts";
export { csvCell } from "./csv-output.ts";
export { TableError } from "./errors.ts";
export { inOrderOf, sliceColumns, transposedRow, type Warn, withoutNumbering } from "./matrix/labels.ts";
export { mayBeLiteral, type Role } from "./matrix/literal.ts";
export {
  MAX_ORDER,
  type MatrixRow,
  type MatrixTable,
  readLiteral,
  readMatrixTable,
} from "./matrix/matrix-table.ts";
export { openTable, type Table } from "./table.ts";
export { decodeText } from "./text/decode.ts";
export { typedFormat } from "./typed-files.ts";
export type {
  DateOrder,
  DateUnit,
  DecimalMark,
  RandomAccess,
  Row,
  TableOptions,
  TableSource,
  TableWarning,
  TimeKind,
} from "./types.ts";
export { CellKind } from "./types.ts";
