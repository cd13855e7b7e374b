import { endOfErfTable } from "../math/error-function";

export { revise } from "./backward";
export { forward } from "./forward";

/** Where the kernels' own tables end. The rest of the memory belongs to the caller. */
export function heapStart(): usize {
  return endOfErfTable();
}
