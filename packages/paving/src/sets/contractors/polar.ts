// x = ρ·cos θ and y = ρ·sin θ, for ρ ≥ 0 and any real θ. Each quarter turn of θ is rotated to the first quadrant,
// where everything is monotonic and nothing wraps. The origin, which has every angle, is a case of its own.

import { compile, createNarrower } from "@tightbound/expr-compiler";
import { InvalidArgumentError, nextUp } from "@tightbound/interval";
import { type FlatBox, growHull } from "../../boxes/box.ts";
import { copyBox } from "../../boxes/sides.ts";
import { clearHull } from "../flat/combine.ts";
import type { Quantity } from "../flat/mapping.ts";
import { inverseImage } from "./algebra.ts";
import { type BuiltContractor, onVariables } from "./contractor.ts";

/** What stands for each coordinate. Default: the variable of that name. */
export interface PolarCoordinates {
  readonly x?: Quantity;
  readonly y?: Quantity;
  readonly rho?: Quantity;
  readonly theta?: Quantity;
}

const VARIABLES = ["x", "y", "rho", "theta"];
/** Where each side starts in a box of the first quadrant. The first four are as in a box of `VARIABLES`. */
const X = 0;
const Y = 2;
const THETA = 6;
const PHI = 8;
const QUARTER = 10;
const QUADRANT_VARIABLES = ["x", "y", "rho", "theta", "phi", "quarter"];
const QUADRANT_EQUATIONS = [
  "theta - quarter*(pi/2) - phi",
  "hypot(x, y) - rho",
  "atan2(y, x) - phi",
  "rho*cos(phi) - x",
  "rho*sin(phi) - y",
];

/** Below this, θ/(π/2) in floating point is off by far less than one quarter turn. */
const MAX_ANGLE = 1e14;
/** From either end, so many quarters hold a whole turn, even after a spare one and a partial one. */
const QUARTERS_PER_END = 8;

/** Turns the sides x and y clockwise by a right angle, some times over. */
function turn(box: FlatBox, times: number): void {
  for (let k = 0; k < times; k++) {
    const lo = box[X];
    const hi = box[X + 1];
    box[X] = box[Y];
    box[X + 1] = box[Y + 1];
    box[Y] = 0 - hi;
    box[Y + 1] = 0 - lo;
  }
}

class Polar {
  readonly #narrower = createNarrower(compile(QUADRANT_EQUATIONS, { variables: QUADRANT_VARIABLES }));
  readonly #zeros = new Float64Array(2 * QUADRANT_EQUATIONS.length);
  readonly #quadrant = new Float64Array(2 * QUADRANT_VARIABLES.length);
  /** The first four sides of `#quadrant`. */
  readonly #part = this.#quadrant.subarray(0, PHI);
  readonly #hull = new Float64Array(PHI);

  contract(box: FlatBox): boolean {
    const hull = this.#hull;
    clearHull(hull);
    this.#addOrigin(box);
    const isLowNear = Math.abs(box[THETA]) < MAX_ANGLE;
    const isHighNear = Math.abs(box[THETA + 1]) < MAX_ANGLE;
    const first = Math.floor(box[THETA] / (Math.PI / 2)) - 1;
    const last = Math.floor(box[THETA + 1] / (Math.PI / 2)) + 1;
    // The turns between the first and the last repeat their points, at angles that the hull has anyway.
    for (let k = 0; isLowNear && k < QUARTERS_PER_END && first + k <= last; k++)
      this.#addQuarter(box, first + k, true);
    for (let k = 0; isHighNear && k < QUARTERS_PER_END && last - k >= first + QUARTERS_PER_END; k++)
      this.#addQuarter(box, last - k, true);
    if (!isLowNear || !isHighNear) this.#addFarAngles(box, isLowNear, isHighNear);
    copyBox(hull, box);
    return hull[X] <= hull[X + 1];
  }

  #addOrigin(box: FlatBox): void {
    for (let lo = X; lo < THETA; lo += 2) if (box[lo] > 0 || box[lo + 1] < 0) return;
    copyBox(box, this.#part);
    growHull(this.#hull, this.#part.fill(0, X, THETA));
  }

  /** Where θ is too large to count its turns, it may be any angle, and that end of it stays. */
  #addFarAngles(box: FlatBox, isLowNear: boolean, isHighNear: boolean): void {
    const hull = this.#hull;
    const lo = hull[THETA];
    const hi = hull[THETA + 1];
    for (let quarter = 0; quarter < 4; quarter++) this.#addQuarter(box, quarter, false);
    hull[THETA] = isLowNear && lo <= hi ? lo : box[THETA];
    hull[THETA + 1] = isHighNear && lo <= hi ? hi : box[THETA + 1];
  }

  #addQuarter(box: FlatBox, quarter: number, isAngleKnown: boolean): void {
    const quadrant = this.#quadrant;
    const turns = ((quarter % 4) + 4) % 4;
    copyBox(box, this.#part);
    turn(quadrant, turns);
    for (let lo = X; lo < THETA; lo += 2) {
      if (quadrant[lo + 1] < 0) return;
      quadrant[lo] = Math.max(quadrant[lo], 0);
    }
    if (!isAngleKnown) quadrant.fill(-Infinity, THETA, THETA + 1).fill(Infinity, THETA + 1, PHI);
    quadrant[PHI] = 0;
    quadrant[PHI + 1] = nextUp(Math.PI / 2);
    quadrant.fill(quarter, QUARTER);
    if (!this.#narrower.propagate(quadrant, this.#zeros, 0.001)) return;
    turn(quadrant, (4 - turns) % 4);
    growHull(this.#hull, this.#part);
  }
}

/** For x = ρ·cos θ and y = ρ·sin θ, with ρ ≥ 0. θ may lie in any turn, and at the origin it may be anything. */
export function polar(coordinates: PolarCoordinates = {}): BuiltContractor {
  const plain = onVariables(VARIABLES, () => {
    const flat = new Polar();
    return (box) => flat.contract(box);
  });
  const given = Object.entries(coordinates).filter(([, quantity]) => quantity !== undefined);
  const stray = given.find(([name]) => !VARIABLES.includes(name));
  if (stray) throw new InvalidArgumentError(`expected the coordinates x, y, rho and theta, got ${stray[0]}`);
  if (given.length === 0) return plain;
  return inverseImage(plain, { x: "x", y: "y", rho: "rho", theta: "theta", ...Object.fromEntries(given) });
}
