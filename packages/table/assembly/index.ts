// The kernels of tables. Text is given by its addresses in bytes, and at least 80 bytes of memory follow each.

export { indexCells, setSyntax } from "./cells";
export { parseInstants } from "./instants";
export { addLabel, ordinaryEnd, ordinaryLines, otherLinesEnd } from "./ordinary";
export { parseColumn } from "./parse";
export { powersAddress } from "./powers";
export { writeRows } from "./write";

/** Where the memory that the caller lays out begins. */
export function freeAddress(): usize {
  return __heap_base;
}
