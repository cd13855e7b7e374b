// On E = c + G·ball, measure by ‖x‖ = ‖G⁻¹x‖₂. If ‖G⁻¹·J·G‖₂ ≤ γ for every matrix J of slopes on E's bounding box, and
// ‖f(c) − c‖ ≤ δ with γ + δ < 1, then f maps E into its own interior and shrinks distances by γ. By Banach's theorem
// E has exactly one fixed point, within δ/(1 − γ) of c, and it attracts all of E. Floating point only proposes c and G.

import { type Formula, jacobian } from "@tightbound/expr-compiler";
import {
  addUp,
  divUp,
  type Interval,
  InvalidArgumentError,
  mid,
  mulUp,
  sub,
  subDown,
  type Warning,
} from "@tightbound/interval";
import {
  NEAR_UNDERFLOW,
  type OptionTable,
  requirePositive,
  requireRecord,
  unknownOptions,
} from "@tightbound/interval/internal";
import { cholesky, eigenvalues, inverse, Matrix, matmul, add as sumOf } from "@tightbound/linalg-dense";
import { verifiedInverse } from "@tightbound/linalg-dense/verified";
import type { BoxLike } from "../boxes/box.ts";
import { inOrder, readSides, requireBounded, unusedSides } from "./arguments.ts";
import { requireAxisOrder } from "./axis-order.ts";
import { readFormula, requireArity, type VectorFormulaLike } from "./sets/linearisation.ts";
import {
  areBounded,
  areFinite,
  identity,
  largest,
  length,
  mapRows,
  middles,
  product,
  type Rows,
  roughDot,
  spectralNorm,
  times,
} from "./sets/rows.ts";
import { around, boundingBox, type Ellipsoid, makeSet } from "./sets/set.ts";

/** Options of `proveStability`. */
export interface StabilityOptions {
  /** The most that the ellipsoid extends from its centre along any axis. Default: 1, or the size of the fixed point. */
  readonly maxRadius?: number;
}

/** What is proved of a map, for every value of its interval constants. */
export interface Stable {
  readonly verified: true;
  /** The map sends it into its own interior, and all its points converge to the fixed point. */
  readonly ellipsoid: Ellipsoid;
  /** Holds the ellipsoid's only fixed point. */
  readonly fixedPoint: Interval[];
  /** Below 1. In the ellipsoid's own norm, each step multiplies distances by this at most. */
  readonly rate: number;
}

/** A proof of stability, or why there is none. No reason proves a map unstable. */
export type StabilityResult = Outcome & {
  /** Parts of the input that had no effect. */
  readonly warnings: readonly Warning[];
};

type Outcome =
  Stable | { readonly verified: false; readonly reason: keyof typeof MESSAGES; readonly message: string };

const MESSAGES = {
  "possibly-not-smooth":
    "the map is not proved to be defined and continuous, with bounded slopes, at the point",
  "possibly-unstable": "the map is not proved to contract at the point: it may be unstable or marginal there",
  "no-invariant-set":
    "no ellipsoid is proved to map into itself: there may be no fixed point near, or too uncertain a one",
} as const;

const OPTIONS: OptionTable<StabilityOptions> = { maxRadius: true };

const NEWTON_STEPS = 50;
/** 2⁶⁴ terms of a series reach any ratio that doubles can tell from 1. */
const DOUBLINGS = 64;
const REFINEMENTS = 5;

class Dynamics {
  readonly #formula: Formula<string[]>;
  readonly #jacobian: Formula<string[][]>;

  constructor(formula: Formula<string[]>) {
    this.#formula = formula;
    this.#jacobian = jacobian(formula);
  }

  /** f(x) − x. */
  drift(point: readonly number[]): Interval[] {
    return this.#formula.enclose(point).map((value, axis) => sub(value, point[axis]));
  }

  /** Undefined unless the map is defined and continuous on the box, with bounded slopes. */
  slopes(box: readonly (Interval | number)[]): Interval[][] | undefined {
    const entries = this.#jacobian.inspect(box);
    const slopes = mapRows(entries, ({ enclosure }) => enclosure);
    const isDefined = [...this.#formula.inspect(box), ...entries.flat()].every(({ defined }) => defined);
    return isDefined && areBounded(slopes) ? slopes : undefined;
  }

  /** The point of least drift that Newton's method comes by. */
  settled(start: readonly number[]): readonly number[] {
    let [point, best, leastDrift] = [start, start, Infinity];
    for (let step = 0; step < NEWTON_STEPS && leastDrift > 0 && areFinite([point]); step++) {
      const slopes = this.slopes(point);
      if (slopes === undefined) break;
      const drift = this.drift(point).map((side) => mid(side));
      if (largest(drift) < leastDrift) [best, leastDrift] = [point, largest(drift)];
      const newton = inverse(Matrix.from(mapRows(middles(slopes), (entry, i, j) => Number(i === j) - entry)));
      if (newton.singular) break;
      const [from, rows] = [point, newton.inverse.toArray()];
      point = rows.map((row, axis) => from[axis] + roughDot(row, drift));
      if (point.every((entry, axis) => entry === from[axis])) break;
    }
    return best;
  }

  prove(center: readonly number[], generators: Rows): Stable | undefined {
    const ellipsoid = makeSet("ellipsoid", center, generators);
    const slopes = this.slopes(boundingBox(ellipsoid));
    const norm = slopes && measureIn(generators, slopes);
    if (norm === undefined) return undefined;
    const { rate, toBall } = norm;
    const shift = length(times(toBall, this.drift(center)));
    if (!(addUp(rate, shift) < 1)) return undefined;
    const boxAt = (ratio: number): Interval[] => {
      const distance = divUp(shift, subDown(1, ratio));
      return center.map((middle, axis) => around(middle, mulUp(distance, length(generators[axis]))));
    };
    // The rate of a large ellipsoid is close to 1, but only that between the centre and the fixed point counts here.
    const nearSlopes = this.slopes(boxAt(rate));
    const nearRate = (nearSlopes && measureIn(generators, nearSlopes))?.rate ?? rate;
    return { verified: true, ellipsoid, fixedPoint: boxAt(Math.min(rate, nearRate)), rate };
  }
}

/** G⁻¹, and a bound on ‖G⁻¹·J·G‖₂ if that is below 1. */
function measureIn(
  generators: Rows,
  slopes: Rows<Interval>,
): { rate: number; toBall: Interval[][] } | undefined {
  const proof = verifiedInverse(Matrix.from(generators));
  if (!proof.verified) return undefined;
  const toBall = proof.inverse.toArray();
  const rate = spectralNorm(product(product(toBall, slopes), generators));
  return rate < 1 ? { rate, toBall } : undefined;
}

/**
 * The generators of xᵀPx ≤ 1, scaled to a radius of 1, where P solves the Lyapunov equation of A/α and I. In that
 * norm A contracts by α, which is halfway between its spectral radius and 1. P = Σ (Aᵀ)ᵏAᵏ is summed by doubling.
 */
function lyapunovShape(a: Rows): Rows | undefined {
  const radius = Math.max(
    ...eigenvalues(Matrix.from(a))
      .toArray()
      .map(({ re, im }) => Math.hypot(re, im)),
  );
  if (!(radius < 1)) return undefined;
  let power = Matrix.from(mapRows(a, (entry) => entry / ((1 + radius) / 2)));
  let p = Matrix.from(identity(a.length));
  for (let step = 0; step < DOUBLINGS; step++) {
    p = sumOf(p, matmul(power.transpose(), matmul(p, power)));
    power = matmul(power, power);
  }
  const rows = p.toArray();
  if (!areFinite(rows)) return undefined;
  const root = cholesky(Matrix.from(mapRows(rows, (_, i, j) => rows[Math.min(i, j)][Math.max(i, j)])));
  const factor = root.positiveDefinite && inverse(root.lower.transpose());
  if (!factor || factor.singular) return undefined;
  const shape = factor.inverse.toArray();
  const size = largest(shape.map(length));
  return mapRows(shape, (entry) => entry / size);
}

/** Halves the radius until a proof succeeds, and then bisects towards the last that failed. */
function largestProved(
  prove: (radius: number) => Stable | undefined,
  most: number,
  least: number,
): Stable | undefined {
  for (let radius = most; radius > least; radius /= 2) {
    let best = prove(radius);
    if (best === undefined) continue;
    for (let k = 0, step = radius / 2; radius < most && k < REFINEMENTS; k++, step /= 2) {
      const larger = prove(radius + step);
      if (larger !== undefined) [best, radius] = [larger, radius + step];
    }
    return best;
  }
  return undefined;
}

/**
 * Proves that x ↦ f(x) has an asymptotically stable fixed point, and finds an ellipsoid that it attracts.
 * `near` is only a guess, from which Newton's method starts: the result says which fixed point was proved.
 */
export function proveStability(
  f: VectorFormulaLike,
  near: BoxLike,
  options: StabilityOptions = {},
): StabilityResult {
  const formula = readFormula("f", f, near);
  const guess = readSides("near", inOrder(near, formula.variables));
  requireBounded("near", guess);
  requireArity("f", formula, guess.length);
  requireAxisOrder("f", formula.variables, near);
  if (formula.source.length !== guess.length)
    throw new InvalidArgumentError(
      `f: expected an entry for each of ${guess.length} variables, got ${formula.source.length}`,
    );
  const { maxRadius } = requireRecord("options", options);
  if (maxRadius !== undefined) requirePositive("maxRadius", maxRadius);
  const warnings = [...unknownOptions(options, OPTIONS), ...unusedSides(near, formula.variables)];
  return { ...search(formula, guess, maxRadius), warnings };
}

function search(formula: Formula<string[]>, guess: readonly Interval[], maxRadius?: number): Outcome {
  const failure = (reason: keyof typeof MESSAGES): Outcome => ({
    verified: false,
    reason,
    message: MESSAGES[reason],
  });

  const dynamics = new Dynamics(formula);
  const center = dynamics.settled(guess.map((side) => mid(side)));
  const slopes = dynamics.slopes(center);
  if (slopes === undefined) return failure("possibly-not-smooth");
  const shape = lyapunovShape(middles(slopes));
  if (shape === undefined || measureIn(shape, slopes) === undefined) return failure("possibly-unstable");
  const proveAt = (radius: number): Stable | undefined =>
    dynamics.prove(
      center,
      mapRows(shape, (entry) => entry * radius),
    );
  // An ellipsoid smaller than the drift of its centre cannot hold that point's image.
  const least = Math.max(largest(dynamics.drift(center)), NEAR_UNDERFLOW);
  return (
    largestProved(proveAt, maxRadius ?? Math.max(1, largest(center)), least) ?? failure("no-invariant-set")
  );
}
