// The analytic continuation of a formula from a real box into the complex plane, along one variable.
//
// Branches, kinks and jumps are decided on the real box alone. So `abs(x)` on [0, 1] continues as x, on both sides of 0.

import { div, floor, type Interval, interval, log, PI, sqrt, trunc } from "@tightbound/interval";
import { encloseStep, type Step } from "../limits/steps.ts";
import { Op } from "../operations/opcodes.ts";
import * as z from "./strips.ts";
import { ONE, onAxis, type Strip } from "./strips.ts";

type Rule = (a: Strip, b: Strip) => Strip | undefined;

function constant(x: number): Strip {
  return onAxis(interval(x));
}

function overRoot(a: Strip): Strip | undefined {
  const root = z.sqrt(a);
  return root && z.recip(root);
}

function power(a: Strip, b: Strip | undefined): Strip | undefined {
  const logarithm = z.log(a);
  return logarithm && b && z.exp(z.mul(logarithm, b));
}

/** Away from the imaginary axis, this form stays bounded however tall the strip is. */
function tanh(a: Strip): Strip | undefined {
  if (a.lo <= 1 && a.hi >= -1) return z.div(z.hyperbolic(a, true), z.hyperbolic(a, false));
  const decay = z.exp(z.mul(constant(a.lo > 0 ? -2 : 2), a));
  return z.div(a.lo > 0 ? z.sub(ONE, decay) : z.sub(decay, ONE), z.add(ONE, decay));
}

/** sin(z)/z is the mean of cos(s·z) for s from 0 to 1, and Jₙ(z) is a mean of cos(n·s − z·sin s). */
function meanOfCosines({ im }: Strip): Strip {
  return z.strip(-Infinity, Infinity, Infinity, 0, z.coshAbove(im));
}

function listRules(): (Rule | undefined)[] {
  const normal = onAxis(div(1, sqrt(div(PI, 0.5))));
  const density = (a: Strip): Strip => z.mul(normal, z.exp(z.mul(constant(-0.5), z.sqr(a))));
  const ofErf = onAxis(div(2, sqrt(PI)));
  const logarithmTo = (base: number): Rule => {
    const unit = onAxis(log(base));
    return (a) => {
      const natural = z.log(a);
      return natural && z.div(natural, unit);
    };
  };
  /** Derivatives, up to the sign. */
  const slopes: Partial<Record<keyof typeof Op, (a: Strip) => Strip | undefined>> = {
    Log1p: (a) => z.recip(z.add(ONE, a)),
    Expm1: z.exp,
    Atan: (a) => z.recip(z.add(ONE, z.sqr(a))),
    Atanh: (a) => z.recip(z.sub(ONE, z.sqr(a))),
    Acoth: (a) => z.recip(z.sub(ONE, z.sqr(a))),
    Asin: (a) => overRoot(z.sub(ONE, z.sqr(a))),
    Acos: (a) => overRoot(z.sub(ONE, z.sqr(a))),
    Asinh: (a) => overRoot(z.add(ONE, z.sqr(a))),
    Acosh: (a) => overRoot(z.sub(z.sqr(a), ONE)),
    Erf: (a) => z.mul(ofErf, z.exp(z.neg(z.sqr(a)))),
    Erfc: (a) => z.mul(ofErf, z.exp(z.neg(z.sqr(a)))),
    Normcdf: density,
    Sinint: meanOfCosines,
    Cosint: (a) => z.div(z.circular(a, false), a),
    Expi: (a) => z.div(z.exp(a), a),
  };
  const rules: (Rule | undefined)[] = [];
  for (const [name, slope] of Object.entries(slopes)) {
    const op = Op[name as keyof typeof Op];
    rules[op] = (a) => z.bySlope(a, (x) => encloseStep({ op, operands: [] }, [x])[0], slope);
  }
  const smallExpm1 = rules[Op.Expm1] as Rule;
  const direct: Partial<Record<keyof typeof Op, Rule>> = {
    Add: z.add,
    Sub: z.sub,
    Mul: z.mul,
    Div: z.div,
    Neg: z.neg,
    Sqr: z.sqr,
    Sqrt: z.sqrt,
    Hypot: (a, b) => z.sqrt(z.add(z.sqr(a), z.sqr(b))),
    Pown: (a, n) => z.pown(a, n.lo),
    Pow: (a, b) => (b.lo === b.hi && b.im === 0 && (b.lo | 0) === b.lo ? z.pown(a, b.lo) : power(a, b)),
    Root(a, n) {
      // The root is defined on the real box, so the degree is odd if the radicand is negative.
      const root = power(a.hi < 0 ? z.neg(a) : a, z.recip(n));
      return root && a.hi < 0 ? z.neg(root) : root;
    },
    Exp: z.exp,
    Expm1: (a) => (a.most < 1 ? smallExpm1(a, a) : z.sub(z.exp(a), ONE)),
    Log: z.log,
    Log2: logarithmTo(2),
    Log10: logarithmTo(10),
    Sigmoid: (a) => z.recip(z.add(ONE, z.exp(z.neg(a)))),
    Sin: (a) => z.circular(a, true),
    Cos: (a) => z.circular(a, false),
    Tan: (a) => z.div(z.circular(a, true), z.circular(a, false)),
    Cot: (a) => z.div(z.circular(a, false), z.circular(a, true)),
    Sinh: (a) => z.hyperbolic(a, true),
    Cosh: (a) => z.hyperbolic(a, false),
    Tanh: tanh,
    Coth(a) {
      const tangent = tanh(a);
      return tangent && z.recip(tangent);
    },
    Sech: (a) => z.recip(z.hyperbolic(a, false)),
    Csch: (a) => z.recip(z.hyperbolic(a, true)),
    Normpdf: density,
    Sinc: (a) => (a.least > 1 ? z.div(z.circular(a, true), a) : meanOfCosines(a)),
    BesselJ: (n, a) => (n.lo === n.hi && n.im === 0 && Number.isInteger(n.lo) ? meanOfCosines(a) : undefined),
  };
  for (const [name, rule] of Object.entries(direct)) rules[Op[name as keyof typeof Op]] = rule;
  return rules;
}

let analyticRules: (Rule | undefined)[] | undefined;

const PIECEWISE: readonly number[] = /* @__PURE__ */ (() => [
  ...[Op.Sign, Op.Floor, Op.Ceil, Op.Trunc, Op.Round],
  ...[Op.Less, Op.LessEqual, Op.Equal, Op.NotEqual],
  ...[Op.Abs, Op.Min, Op.Max, Op.Mod, Op.Rem, Op.Select],
])();

export function isPiecewise(op: number): boolean {
  return PIECEWISE.includes(op);
}

/** Whether the operation can be continued wherever it is analytic. */
export function hasContinuation(op: number): boolean {
  analyticRules ??= listRules();
  return (analyticRules[op] !== undefined && op !== Op.BesselJ) || isPiecewise(op);
}

/**
 * The piece of a piecewise step that holds on a whole box, or else NaN: a sign, the operand or the branch that is
 * taken, a whole quotient, or the value itself.
 */
export function pieceOf({ op, operands }: Step, range: Interval, ranges: readonly Interval[]): number {
  const x = ranges[operands[0]];
  const y = ranges[operands[1]];
  let value = range;
  if (op === Op.Abs) return x.lo >= 0 ? 1 : x.hi <= 0 ? -1 : NaN;
  if (op === Op.Min || op === Op.Max) {
    const lesser = x.hi <= y.lo ? 0 : y.hi <= x.lo ? 1 : NaN;
    return op === Op.Min ? lesser : 1 - lesser;
  }
  if (op === Op.Select) return x.lo === x.hi ? 2 - x.lo : NaN;
  if (op === Op.Mod || op === Op.Rem) value = (op === Op.Mod ? floor : trunc)(div(x, y));
  return value.lo === value.hi ? value.lo : NaN;
}

function onPiece(
  { op, operands }: Step,
  piece: number,
  stripOf: (step: number) => Strip | undefined,
): Strip | undefined {
  if (op === Op.Select || op === Op.Min || op === Op.Max) return stripOf(operands[piece]);
  if (op !== Op.Abs && op !== Op.Mod && op !== Op.Rem) return constant(piece);
  const a = stripOf(operands[0]);
  if (op === Op.Abs) return a && piece < 0 ? z.neg(a) : a;
  const b = stripOf(operands[1]);
  return a && b && z.sub(a, z.mul(b, constant(piece)));
}

/**
 * Bounds on a function that is analytic while the variable `axis` ranges over `region`, and that equals the step
 * `output` on the real box. `ranges` has every step's bounds on that box, where the output must be defined, and
 * `moving` lists the steps that depend on the variable.
 */
export function continued(
  steps: readonly Step[],
  moving: readonly number[],
  ranges: readonly Interval[],
  [axis, output]: readonly [axis: number, output: number],
  region: Strip,
): Strip | undefined {
  analyticRules ??= listRules();
  // Null marks a failure, which does no harm in a branch that is not taken.
  const values = new Array<Strip | null | undefined>(steps.length);
  const stripOf = (k: number): Strip | undefined => {
    const value = values[k];
    if (value !== undefined) return value ?? undefined;
    return ranges[k].lo <= ranges[k].hi ? onAxis(ranges[k]) : undefined;
  };
  values[axis] = region;
  for (const k of moving) {
    const step = steps[k];
    const rule = analyticRules[step.op];
    if (rule === undefined) {
      const piece = isPiecewise(step.op) ? pieceOf(step, ranges[k], ranges) : NaN;
      if (ranges[k].lo === ranges[k].hi) values[k] = onAxis(ranges[k]);
      else values[k] = Number.isNaN(piece) ? null : (onPiece(step, piece, stripOf) ?? null);
      continue;
    }
    const a = stripOf(step.operands[0]);
    const b = step.operands.length > 1 ? stripOf(step.operands[1]) : a;
    values[k] = (a && b && rule(a, b)) ?? null;
  }
  return stripOf(output);
}
