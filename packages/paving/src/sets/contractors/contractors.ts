import {
  fixpoint,
  intersection,
  inverseImage,
  product,
  projection,
  relaxed,
  shave,
  union,
} from "./algebra.ts";
import { from, newton } from "./constraints.ts";
import { distance } from "./distance.ts";
import { gaussElimination, gaussSeidel } from "./linear.ts";
import { polar } from "./polar.ts";

/** Makes and combines contractors. Wherever one is expected, a constraint will do, as text or compiled. */
export const contractors = {
  from,
  newton,
  shave,
  fixpoint,
  intersection,
  union,
  relaxed,
  product,
  projection,
  inverseImage,
  distance,
  polar,
  gaussSeidel,
  gaussElimination,
} as const;
