export * from "./exact.ts";
export * from "./generator.ts";
export * from "./notation.ts";
export * from "./oracle.ts";
export * from "./places.ts";
export * as R from "./reals.ts";
export * from "./terms.ts";
