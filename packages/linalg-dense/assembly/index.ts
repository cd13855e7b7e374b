// Every address is an index of doubles into the imported memory. src/kernels/contract.ts has the contracts.
export { multiplyAdd, probeFusion } from "./product";
export { axpy, dot, rotate } from "./vectors";
