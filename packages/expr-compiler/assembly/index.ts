import { endOfErfTable } from "./math/error-function";

export { enclose } from "./blocks/boxes";
export { evaluate } from "./blocks/points";
export { encloseOrdinary } from "./planes/machine";

/** Where the kernels' own tables end. The rest of the memory belongs to the caller. */
export function heapStart(): usize {
  return endOfErfTable();
}
