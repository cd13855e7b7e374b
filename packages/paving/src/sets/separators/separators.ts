import {
  chi,
  complement,
  from,
  fromContractors,
  intersection,
  inverseImage,
  product,
  projection,
  relaxed,
  union,
} from "./algebra.ts";

/** Makes and combines separators. Wherever one is expected, the text of a constraint will do. */
export const separators = {
  from,
  fromContractors,
  intersection,
  union,
  complement,
  relaxed,
  product,
  projection,
  inverseImage,
  chi,
} as const;
