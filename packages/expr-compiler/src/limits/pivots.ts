// Where to expand: the zeros of divisors, the poles and the ends of domains. All of this is guesswork, and no bound
// depends on it: an expansion about any other point would be as true.

import { type Interval, interval, isCommonInterval, isEmpty, isMember } from "@tightbound/interval";
import { Doubt, Op } from "../operations/opcodes.ts";
import { OPERATIONS } from "../operations/table.ts";
import { type Coefficient, exactly, minus, ONE, operate, over, PI, times, ZERO } from "./coefficient.ts";
import { constant, constantIn, Expander, type Expansion } from "./expander.ts";
import { coneOf, encloseStep, type Step, type Steps } from "./steps.ts";

/** The value of a step takes the place of a variable, and is expanded about a centre or towards both infinities. */
export interface Pivot {
  readonly step: number;
  /** It is defined on the whole box, and may depend on other variables. */
  readonly centre: Coefficient | "far";
}

export function areSame({ step, centre }: Pivot, other: Pivot): boolean {
  if (step !== other.step || centre === "far" || other.centre === "far")
    return step === other.step && centre === other.centre;
  return minus(centre, other.centre).is(0);
}

const MAX_PIVOTS = 12;
const MAX_TROUBLES = 12;
const MAX_VARIABLES = 4;
const MAX_CENTRES = 4;
const MAX_PROBES = 100;
const MAX_DENOMINATOR = 1e6;
/** From this size on, a variable is expanded towards infinity. */
export const FAR = 1e9;
/** The search for other centres leaves out this share of a range around one that it has found. */
const CLEARANCE = 1e-3;
/** A range this narrow may owe its trouble to rounding, beside a centre that is about as near. */
const NOISE = 1e-6;
/** An operand that is wider than this at a centre owes its trouble to other variables. */
const SHARPNESS = 1e-9;

/** The operations whose trouble is a zero of an operand, and those that are 0 where their first operand is. */
const SINGULAR_AT_ZERO: readonly number[] = /* @__PURE__ */ (() => [
  Op.Div,
  Op.Pown,
  Op.Pow,
  Op.Root,
  Op.Sqrt,
  Op.Log,
  Op.Log2,
  Op.Log10,
])();
const KEEPS_ZERO: readonly number[] = /* @__PURE__ */ (() => [
  Op.Neg,
  Op.Abs,
  Op.Sqr,
  Op.Sqrt,
  Op.Pown,
  Op.Pow,
  Op.Div,
  Op.Mul,
])();

/** The fraction with the least denominator in [lo, hi], as far as floating point can tell. */
function simplestFraction(lo: number, hi: number): Coefficient | undefined {
  if (lo <= 0 && hi >= 0) return ZERO;
  let [from, to] = lo > 0 ? [lo, hi] : [-hi, -lo];
  let [p, q, lastP, lastQ] = [1, 0, 0, 1];
  while (q < MAX_DENOMINATOR && from < Infinity) {
    const isLast = Math.ceil(from) <= to;
    const whole = isLast ? Math.ceil(from) : Math.floor(from);
    [p, q, lastP, lastQ] = [whole * p + lastP, whole * q + lastQ, p, q];
    if (isLast)
      return p < Infinity && q <= MAX_DENOMINATOR ? over(exactly(Math.sign(hi) * p), exactly(q)) : undefined;
    [from, to] = [1 / (to - whole), 1 / (from - whole)];
  }
  return undefined;
}

/** The middle on a scale that is linear near 0 and logarithmic far out. A half-line is cut at a growing distance. */
export function stretchedMiddle({ lo, hi }: { readonly lo: number; readonly hi: number }): number {
  if (lo < -1 && hi > 1) return 0;
  const from = lo > -Infinity ? Math.asinh(lo) : 4 * Math.min(Math.asinh(hi), -1);
  const to = hi < Infinity ? Math.asinh(hi) : 4 * Math.max(from, 1);
  return Math.min(Math.max(Math.sinh((from + to) / 2), lo, -Number.MAX_VALUE), hi, Number.MAX_VALUE);
}

export class PivotFinder {
  readonly #program: Steps;
  readonly #steps: readonly Step[];
  readonly #ranges: readonly Interval[];
  readonly #variables: readonly Expansion[];
  readonly #pivots: Pivot[] = [];

  /** `ranges` are plain bounds on all steps. */
  constructor(program: Steps, ranges: readonly Interval[], variables: readonly Expansion[]) {
    this.#program = program;
    this.#steps = program.steps;
    this.#ranges = ranges;
    this.#variables = variables;
  }

  /** For the steps whose own doubt is given. */
  find(doubts: readonly number[]): Pivot[] {
    const steps = this.#steps;
    const troubles = [...doubts.keys()].filter(
      (k) => doubts[k] !== Doubt.None && OPERATIONS[steps[k].op]?.domain,
    );
    for (const trouble of troubles.slice(0, MAX_TROUBLES)) this.#locate(trouble);
    const used = new Set(steps.flatMap(({ operands }) => operands));
    for (let step = 0; step < this.#program.variableCount; step++) {
      const { lo, hi } = this.#ranges[step];
      if (used.has(step) && Math.max(-lo, hi) >= FAR) this.#pivots.push({ step, centre: "far" });
    }
    return this.#pivots.slice(0, MAX_PIVOTS);
  }

  #add(step: number, centre: Coefficient): void {
    const pivot = { step, centre };
    if (!this.#pivots.some((other) => areSame(pivot, other))) this.#pivots.push(pivot);
  }

  #locate(trouble: number): void {
    const steps = this.#steps;
    const { op, operands } = steps[trouble];
    const operand = operands[OPERATIONS[op].domain?.culprit ?? 0];
    if (!SINGULAR_AT_ZERO.includes(op)) {
      for (const step of new Set([...this.#variablesOf(operand), operand]))
        this.#search(step, trouble, operand, (_, doubt) => doubt !== Doubt.None);
      return;
    }
    const factors = new Set([operand]);
    for (const factor of factors) {
      if (!isMember(0, this.#ranges[factor]) || this.#pivots.length >= MAX_PIVOTS) continue;
      const step = steps[factor];
      const variables = this.#variablesOf(factor);
      const isShared = steps.filter((user) => user.operands.includes(factor)).length > 1;
      let isOwnPivot = isShared && variables.length > 1;
      if (KEEPS_ZERO.includes(step.op)) {
        for (const inner of step.operands.slice(0, step.op === Op.Mul ? 2 : 1)) factors.add(inner);
      } else {
        const isSumOfSizes = step.op === Op.Add && step.operands.every((k) => this.#ranges[k].lo >= 0);
        if (isSumOfSizes || step.op === Op.Hypot) for (const inner of step.operands) factors.add(inner);
        const areLinear = variables.map((variable) => this.#findZeros(variable, factor));
        isOwnPivot = areLinear.length !== 1 || !areLinear[0];
      }
      if (isOwnPivot) this.#add(factor, ZERO);
    }
  }

  /** The first few that are more than a point. */
  #variablesOf(step: number): number[] {
    const varies = (k: number): boolean =>
      k < this.#program.variableCount && this.#ranges[k].lo < this.#ranges[k].hi;
    return coneOf(this.#steps, step).filter(varies).slice(0, MAX_VARIABLES);
  }

  /** Returns whether the factor seems to be linear in the variable. */
  #findZeros(variable: number, factor: number): boolean {
    const zero = variable === factor ? ZERO : this.#linearZero(variable, factor);
    if (zero !== undefined) this.#add(variable, zero);
    else this.#search(variable, factor, factor, (range) => isMember(0, range));
    return zero !== undefined;
  }

  /** It may be any exact expression, such as 1/3, √2 or another variable. */
  #linearZero(variable: number, factor: number): Coefficient | undefined {
    const cone = new Set(coneOf(this.#steps, factor));
    const given = this.#steps.map((_, k) => (cone.has(k) ? this.#variables[k] : constant(ZERO)));
    const at = (x: Coefficient): Coefficient | undefined => {
      const value = new Expander().run(this.#program, given.with(variable, constant(x)))[factor];
      return value.isDefined ? constantIn(value) : undefined;
    };
    const [start, next] = [at(ZERO), at(ONE)];
    const slope = start && next && minus(start, next);
    if (!start || !next || !slope || isEmpty(slope.range) || isMember(0, slope.range)) return undefined;
    const zero = over(start, slope);
    const third = isCommonInterval(zero.range) ? at(exactly(2)) : undefined;
    const isLinear = third !== undefined && minus(minus(next, third), slope).is(0);
    return isLinear && at(zero)?.is(0) ? zero : undefined;
  }

  /** Bisects the range of a step, and tries the simplest fraction, multiple of π and square root wherever `last` is in trouble. */
  #search(
    step: number,
    last: number,
    operand: number,
    hurts: (range: Interval, doubt: number) => boolean,
  ): void {
    const cone = coneOf(this.#steps, last).filter((k) => k > step && k >= this.#program.variableCount);
    const ranges = [...this.#ranges];
    const isHurt = (x: Interval): boolean => {
      let doubt: number = Doubt.None;
      ranges[step] = x;
      for (const k of cone)
        [ranges[k], doubt] = encloseStep(
          this.#steps[k],
          this.#steps[k].operands.map((each) => ranges[each]),
        );
      return hurts(ranges[last], doubt);
    };
    const isCentre = (x: Coefficient | undefined): x is Coefficient =>
      x !== undefined && isHurt(x.range) && ranges[operand].hi - ranges[operand].lo < SHARPNESS;
    const whole = this.#ranges[step];
    const margin = whole.hi - whole.lo < NOISE ? NOISE : 0;
    const open = [[Math.max(whole.lo - margin, -FAR), Math.min(whole.hi + margin, FAR)]];
    for (
      let probes = 0, found = 0;
      probes < Math.min(open.length, MAX_PROBES) && found < MAX_CENTRES;
      probes++
    ) {
      const [lo, hi] = open[probes];
      // A range that is outside the domain throughout has no border in it.
      if (!(lo <= hi) || !isHurt(interval(lo, hi)) || isEmpty(ranges[last])) continue;
      const turns = simplestFraction(lo / Math.PI, hi / Math.PI);
      const square =
        lo > 0 || hi < 0
          ? simplestFraction(Math.min(lo * lo, hi * hi), Math.max(lo * lo, hi * hi))
          : undefined;
      const root = square && times(exactly(Math.sign(lo)), operate(Op.Sqrt, square));
      const centre = [simplestFraction(lo, hi), turns && times(turns, PI), root].find(isCentre);
      const cut = centre?.range.lo ?? stretchedMiddle({ lo, hi });
      const gap = centre ? CLEARANCE * Math.min(hi - lo, Math.max(1, Math.abs(cut))) : 0;
      if (centre) {
        this.#add(step, centre);
        found++;
      }
      if (lo < hi) open.push([lo, cut - gap], [cut + gap, hi]);
    }
  }
}
