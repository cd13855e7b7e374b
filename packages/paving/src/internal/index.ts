// What the Tightbound packages share. Users are promised none of it: it may change in any release.

export { dateTicks } from "../figure/date-ticks.ts";
export { type Overdue, runSearch, runSearchAsync, SEARCH_OPTIONS, type Search } from "../searches/driver.ts";
export { FORMAT_VERSION } from "../searches/format-version.ts";
export { PAVE_OPTIONS } from "../searches/inversion/pave.ts";
export { type CellColumn, RowSolver } from "../searches/solver/rows/row-solver.ts";
