import type { Definition, OperationName } from "../definition.ts";
import { algebraic } from "./algebraic.ts";
import { bessel } from "./bessel.ts";
import { circular } from "./circular.ts";
import { comparisons } from "./comparisons.ts";
import { errorFunction } from "./error-function.ts";
import { exponential } from "./exponential.ts";
import { factorial } from "./factorial.ts";
import { gamma } from "./gamma.ts";
import { hyperbolic } from "./hyperbolic.ts";
import { integrals } from "./integrals.ts";
import { lambert } from "./lambert.ts";
import { powers } from "./powers.ts";
import { remainders } from "./remainders.ts";
import { steps } from "./steps.ts";
import { towers } from "./towers.ts";

/** Every operation, by the name of its opcode. */
export function allDefinitions(): Record<OperationName, Definition> {
  return {
    ...algebraic,
    ...powers,
    ...exponential,
    ...circular,
    ...hyperbolic,
    ...steps,
    ...comparisons,
    ...remainders,
    ...factorial,
    ...errorFunction,
    ...gamma,
    ...bessel(),
    ...integrals,
    ...towers(),
    ...lambert,
  };
}
