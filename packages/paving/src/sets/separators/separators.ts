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

/** Makes and combines separators. Wherever one is expected, a constraint will do, as text or compiled. */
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
