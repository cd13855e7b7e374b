import type { FormulaInput } from "@tightbound/expr-compiler";
import { isFar } from "@tightbound/expr-compiler/internal";
import {
  ENTIRE,
  type Interval,
  InvalidArgumentError,
  interval,
  isCommonInterval,
  isMember,
  mid,
  mig,
  neg,
  wid,
} from "@tightbound/interval";
import {
  NEAR_UNDERFLOW,
  type OptionTable,
  requireBetween,
  requireInteger,
  requireObject,
  unknownOptions,
} from "@tightbound/interval/internal";
import * as precise from "@tightbound/interval/precise";
import type { StopReason } from "@tightbound/paving";
import { SEARCH_OPTIONS } from "@tightbound/paving/internal";
import { describeStop, type Job, runJob, runJobAsync, type Steps } from "../stepwise.ts";
import { Cells, type Obstacle, type Side } from "./cells.ts";
import { Digits, sharpened } from "./digits.ts";
import { type Problem, readProblem } from "./problem.ts";
import { Product } from "./product.ts";
import { Quadrature } from "./quadrature.ts";
import { Spread } from "./spread.ts";
import type {
  Integral,
  IntegralOptions,
  IntegralProgress,
  IntegralRange,
  Shortfall,
  Tolerance,
} from "./types.ts";
import { Work } from "./work.ts";

type Outcome = Omit<Integral, "warnings">;

const OPTIONS: OptionTable<IntegralOptions> = {
  ...SEARCH_OPTIONS,
  tolerance: true,
  relativeTolerance: true,
  parameters: true,
  digits: true,
  functions: true,
};

const DEFAULT_STEPS = 10_000;
const MAX_DIGITS = 10_000;
const GUARD_DIGITS = 5;
/** A search that ends this near 0 was closing in on it. */
const SHOWN_AS_ZERO = 1e-100;
/** For one variable, and for more. */
const DEFAULT_SHARES = [1e-14, 1e-12];
/** Without a tolerance, bounds that rounding keeps wider than this share count as a shortfall. */
const WIDEST_BY_DEFAULT = 1e-6;
/** Bounds that are wider than this share are sharpened in higher precision. */
const SHARPEN_BY_DEFAULT = 1e-11;

const TOO_WIDE = "the bounds are wider than asked for";

function toleranceOf({ tolerance, relativeTolerance }: IntegralOptions): Tolerance | undefined {
  if (tolerance === undefined && relativeTolerance === undefined) return undefined;
  return {
    absolute: requireBetween("tolerance", tolerance ?? 0, 0),
    relative: requireBetween("relativeTolerance", relativeTolerance ?? 0, 0, Number.MAX_VALUE),
  };
}

function describeObstacle(
  { variables, mapped, integrand, jacobian }: Problem,
  { reason, cell }: Obstacle,
): Shortfall {
  const { sides, tips, survey } = cell;
  const places = variables.flatMap((name, axis) => {
    const tip = tips.find((each) => each.axis === axis);
    const x = tip ? tip.tip.lo : mid(survey.ranges[axis]);
    if (mapped.includes(name) || (tips.length > 0 && tip === undefined)) return [];
    return `${name} = ${tip && isFar(tip) ? (x > 0 ? "inf" : "-inf") : Math.abs(x) < SHOWN_AS_ZERO ? 0 : Number(x.toPrecision(12))}`;
  });
  const where = (word: string): string =>
    (places.length === sides.length || tips.length > 0) && places.length > 0
      ? ` ${word} ${places.join(", ")}`
      : "";
  if (reason === "divergent") return { reason, message: `the integral diverges${where("at")}` };
  const box = survey.ranges.slice(0, integrand.formula.variables.length);
  const cause =
    mapped.length === 0 && survey.troubles !== 0 ? integrand.formula.inspect(box).cause : undefined;
  // Where two limits meet, a cell stands for no part of the range.
  if (
    reason === "undefined" &&
    !(jacobian && isMember(0, jacobian.enclose(box.map((side) => mid(side))) as Interval))
  )
    return {
      reason,
      message: `the formula has no value on a part of the range${cause ? `: ${cause.message}` : ""}`,
    };
  return {
    reason: "unbounded",
    message: `no finite bound was proved${where("near")}: the integral may diverge, or the formula may have no value there`,
  };
}

class Integration implements Job<IntegralProgress, Outcome> {
  readonly steps: Steps<Outcome>;
  readonly warnings: Integral["warnings"];
  readonly #problem: Problem;
  readonly #tolerance: Tolerance | undefined;
  readonly #count: number | undefined;
  /** Both are about ascending ranges. */
  #doubles: { readonly enclosure: Interval } = { enclosure: ENTIRE };
  #digits: Digits | undefined;

  constructor(
    formula: FormulaInput,
    ranges: Readonly<Record<string, IntegralRange>>,
    options: IntegralOptions,
  ) {
    const { digits } = requireObject("options", options);
    this.#tolerance = toleranceOf(options);
    this.#count = digits === undefined ? digits : requireInteger("digits", digits, 1, MAX_DIGITS);
    this.#problem = readProblem(formula, ranges, options);
    if (digits !== undefined && this.#tolerance !== undefined)
      throw new InvalidArgumentError("ask for digits or for a tolerance, but not for both");
    if (digits !== undefined && this.#problem.parameters.length > 0)
      throw new InvalidArgumentError(
        "digits need exact input, but a parameter, a limit or a constant is an interval",
      );
    this.warnings = [...this.#problem.warnings, ...unknownOptions(options, OPTIONS)];
    this.steps = this.#run();
  }

  progress(): IntegralProgress {
    return { enclosure: this.#outcome().enclosure };
  }

  stopped(reason: StopReason): Outcome {
    const aim = isCommonInterval(this.#doubles.enclosure) ? TOO_WIDE : "no finite bound was proved";
    return this.#outcome({ reason, message: `${aim}, because ${describeStop(reason)}` });
  }

  *#run(): Steps<Outcome> {
    const { sides } = this.#problem;
    if (sides !== undefined) return this.#outcome(yield* this.#integrate(sides));
    this.#doubles = { enclosure: interval(0) };
    return this.#outcome();
  }

  *#integrate(sides: readonly Side[]): Steps<Shortfall | undefined> {
    const problem = this.#problem;
    const work = new Work();
    const tolerance = this.#tolerance ?? {
      absolute: 0,
      relative: DEFAULT_SHARES[Math.min(sides.length - 1, 1)],
    };
    if (problem.parameters.length > 0) {
      const spread = new Spread(problem, sides, tolerance, work);
      this.#doubles = spread;
      const obstacle = yield* spread.run(this.#tolerance !== undefined);
      return obstacle ? describeObstacle(problem, obstacle) : this.#overflow();
    }
    const cells = new Cells(problem.integrand, [], work);
    const product = Product.of(cells, sides);
    if (product !== undefined) {
      this.#doubles = product;
      yield* product.run();
      if (isCommonInterval(product.enclosure)) return yield* this.#finish(cells, sides, product.size);
    }
    const quadrature = new Quadrature(cells, sides, tolerance);
    this.#doubles = quadrature;
    const obstacle = yield* quadrature.run();
    if (obstacle !== undefined) return describeObstacle(problem, obstacle);
    const { enclosure, size } = quadrature;
    if (!isCommonInterval(enclosure)) return this.#overflow();
    if (quadrature.isFull)
      return { reason: "memory", message: `${TOO_WIDE}, because it reached its memory limit` };
    const needsMore = this.#count === undefined && !this.#isWithin(SHARPEN_BY_DEFAULT, mig(enclosure));
    if (needsMore && !problem.integrand.isUncertain)
      this.#doubles = { enclosure: yield* sharpened(cells, sides, quadrature) };
    return yield* this.#finish(cells, sides, size);
  }

  /** From finite bounds in doubles, and about the integral of |f|. */
  *#finish(cells: Cells, sides: readonly Side[], size: number): Steps<Shortfall | undefined> {
    const count = this.#count;
    const { enclosure } = this.#doubles;
    if (count === undefined) {
      if (this.#isWithin(WIDEST_BY_DEFAULT, mig(enclosure) || size)) return undefined;
      return { reason: "precision", message: "rounding keeps the bounds from closing in further" };
    }
    this.#digits = new Digits(enclosure, size);
    yield* this.#digits.run(cells, sides, count);
    if (precise.roundToDigits(this.#digits.enclosure, count) !== undefined) return undefined;
    const causes = "the integral may be 0 or a tie, or the formula may not be smooth";
    return { reason: "precision", message: `fewer than ${count} digits are certain: ${causes}` };
  }

  /** Whether the bounds meet the tolerance for an integral of this size, or without one, are within a share of it. */
  #isWithin(share: number, size: number): boolean {
    const { absolute, relative } = this.#tolerance ?? { absolute: NEAR_UNDERFLOW / share, relative: share };
    return wid(this.#doubles.enclosure) <= Math.max(absolute, relative * size);
  }

  #overflow(): Shortfall | undefined {
    if (isCommonInterval(this.#doubles.enclosure)) return undefined;
    return {
      reason: "unbounded",
      message: "no finite bound was proved: the integral may be beyond the largest double",
    };
  }

  #outcome(shortfall?: Shortfall): Outcome {
    const { sign, variables } = this.#problem;
    const count = this.#count;
    const status = shortfall ? "stopped" : "complete";
    const enclosure = sign < 0 ? neg(this.#doubles.enclosure) : this.#doubles.enclosure;
    if (count === undefined || !isCommonInterval(enclosure))
      return { status, enclosure, ...shortfall, variables };
    const ascending = this.#digits?.enclosure ?? precise.toPrecise(this.#doubles.enclosure);
    const bounds = sign < 0 ? precise.neg(ascending) : ascending;
    const digits = {
      enclosure: bounds,
      lo: precise.formatNumber(bounds.lo, { digits: count + GUARD_DIGITS, rounding: "down" }),
      hi: precise.formatNumber(bounds.hi, { digits: count + GUARD_DIGITS, rounding: "up" }),
      value: precise.roundToDigits(bounds, count),
    };
    return { status, enclosure: precise.toInterval(bounds), ...shortfall, digits, variables };
  }
}

function withDefaultLimit(options: IntegralOptions): IntegralOptions {
  const isLimited =
    options.maxSteps !== undefined || options.timeout !== undefined || options.digits !== undefined;
  return isLimited ? options : { ...options, maxSteps: DEFAULT_STEPS };
}

/**
 * Encloses the integral of a formula over one, two or three variables, as in `integrate("sin(x)/x", { x: [0, "inf"] })`.
 * An integral that diverges, or that cannot be bounded, gets infinite bounds and a reason.
 *
 * @throws {MissingValueError} for a name that has neither a range nor a value among the `parameters`.
 */
export function integrate(
  formula: FormulaInput,
  ranges: Readonly<Record<string, IntegralRange>>,
  options: IntegralOptions = {},
): Integral {
  return runJob(new Integration(formula, ranges, options), withDefaultLimit(options));
}

/** The same, pausing for the event loop, so that a page stays alive and an abort gets through. */
export async function integrateAsync(
  formula: FormulaInput,
  ranges: Readonly<Record<string, IntegralRange>>,
  options: IntegralOptions = {},
): Promise<Integral> {
  return runJobAsync(new Integration(formula, ranges, options), withDefaultLimit(options));
}
