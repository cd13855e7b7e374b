// What a term means, worked out with no code of the libraries. Where its bounds cannot settle a jump or the edge
// of a domain, the oracle says "unsure" and never guesses.

import { type Rational, ratio } from "../rational.ts";
import { parse } from "./notation.ts";
import { BY_POWER_SERIES } from "./power-series.ts";
import * as R from "./reals.ts";
import * as special from "./special.ts";
import { partsOf, type Term } from "./terms.ts";

/** A rule, or a formula in the operands a, b and c, which has a value just where the operation has one. */
type Meaning = string | ((...operands: R.Real[]) => R.Real);

const whole = (n: bigint | number | boolean): R.Real => R.real(ratio(BigInt(n)));
const comparison =
  (...signs: number[]): Meaning =>
  (a, b) =>
    whole(signs.includes(R.sign(R.sub(a, b))));

/** The integer that a is, or undefined if it is none. */
function integerOf(a: R.Real): bigint | undefined {
  const n = R.floor(a);
  return R.sign(R.sub(a, whole(n))) === 0 ? n : undefined;
}

function integerPower(a: R.Real, n: bigint): R.Real {
  if (n < 0n) return R.div(whole(1), integerPower(a, -n));
  if (n < 2n) return n === 0n ? whole(1) : a;
  const half = R.abs(integerPower(a, n / 2n));
  return R.mul(R.mul(half, half), integerPower(a, n % 2n));
}

function power(a: R.Real, b: R.Real): R.Real {
  const n = R.isExact(b) ? integerOf(b) : undefined;
  if (n !== undefined && n < 2n ** 100n && n > -(2n ** 100n)) return integerPower(a, n);
  if (R.sign(a) > 0) return R.exp(R.mul(b, R.log(a)));
  if (R.sign(a) === 0) return R.sign(b) > 0 ? a : R.giveUp("undefined");
  return R.giveUp(integerOf(b) === undefined ? "undefined" : "unsure");
}

function factorial(a: R.Real): R.Real {
  const n = integerOf(a) ?? -1n;
  if (n < 0n || n > 500n) R.giveUp(n < 0n ? "undefined" : "unsure");
  let product = 1n;
  for (let k = 2n; k <= n; k++) product *= k;
  return whole(product);
}

/** The operations that are constant between their jumps. */
const STEPS: Readonly<Record<string, Meaning>> = {
  "<": comparison(-1),
  "<=": comparison(-1, 0),
  "=": comparison(0),
  "!=": comparison(-1, 1),
  ">=": comparison(0, 1),
  ">": comparison(1),
  "# <= # <= #": "(a <= b)*(b <= c)",
  "# in [#, #]": "b <= a <= c",
  "# not in [#, #]": "1 - (b <= a <= c)",
  ispos: "a > 0",
  isposq: "a >= 0",
  isneg: "a < 0",
  isnegq: "a <= 0",
  isnull: "a = 0",
  not: "a = 0",
  "!#": "a = 0",
  "~#": "a = 0",
  "&&": "(a != 0)*(b != 0)",
  and: "a && b",
  "||": "1 - (a = 0)*(b = 0)",
  or: "a || b",
  xor: "(a = 0) != (b = 0)",
  nand: "not(a && b)",
  nor: "not(a || b)",
  xnor: "not(xor(a, b))",
  sign: (a) => whole(R.sign(a)),
  floor: (a) => whole(R.floor(a)),
  ceil: "-floor(-a)",
  trunc: "max(floor(a), 0) + min(ceil(a), 0)",
  round: "trunc(a + sign(a)/2)",
  "Math.round": "floor(a + 0.5)",
  "np.round": "floor(a + 0.5) - (mod(a, 2) = 0.5)",
  "//": "floor(a/b)",
};

/** All others. Of a function's names in the compiler's table, any one will do. */
const OTHERS: Readonly<Record<string, Meaning>> = {
  "+": R.add,
  "-": R.sub,
  "*": R.mul,
  "/": R.div,
  "^": power,
  pow: power,
  "-#": R.neg,
  "+#": "a",
  abs: R.abs,
  min: R.min,
  max: R.max,
  clip: "min(max(a, b), c)",
  chi: "if(a <= 0, b, c)",
  "%": "a - b*trunc(a/b)",
  rem: "a % b",
  mod: "a - b*floor(a/b)",
  fac: factorial,
  "#!": factorial,
  pi: () => R.PI,
  e: "exp(1)",
  sqr: "a^2",
  sqrt: R.sqrt,
  "√#": R.sqrt,
  cbrt: "root(a, 3)",
  root: "if(a >= 0, a^(1/b), -(-a)^(1/b)/(mod(b, 2) = 1))",
  hypot: "sqrt(a^2 + b^2)",
  exp: R.exp,
  exp2: "2^a",
  exp10: "10^a",
  expm1: "exp(a) - 1",
  sig: "1/(1 + exp(-a))",
  ln: R.log,
  log: (a, base) => (base === undefined ? R.log(a) : R.div(R.log(a), R.log(base))),
  log2: "log(a, 2)",
  log10: "log(a, 10)",
  log1p: "ln(1 + a)",
  sin: R.sin,
  cos: "1 - 2*sin(a/2)^2",
  tan: "sin(a)/cos(a)",
  cot: "cos(a)/sin(a)",
  sec: "1/cos(a)",
  csc: "1/sin(a)",
  atan: R.atan,
  asin: "2*atan(a/(1 + sqrt(1 - a^2)))",
  acos: "pi/2 - asin(a)",
  acot: "pi/2 - atan(a)",
  atan2: "if(b > 0, atan(a/b), if(a = 0, pi*b/b, sign(a)*pi/2 - atan(b/a)))",
  radians: "a*pi/180",
  degrees: "a*180/pi",
  sind: "sin(radians(a))",
  cosd: "cos(radians(a))",
  tand: "tan(radians(a))",
  asind: "degrees(asin(a))",
  acosd: "degrees(acos(a))",
  atand: "degrees(atan(a))",
  sinh: "(exp(a) - exp(-a))/2",
  cosh: "(exp(a) + exp(-a))/2",
  tanh: "1 - 2/(exp(2*a) + 1)",
  coth: "1/tanh(a)",
  sech: "1/cosh(a)",
  csch: "1/sinh(a)",
  asinh: "ln(a + hypot(a, 1))",
  acosh: "ln(a + sqrt(a - 1)*sqrt(a + 1))",
  atanh: "(ln(1 + a) - ln(1 - a))/2",
  acoth: "atanh(1/a)",
  erf: special.erf,
  erfc: "1 - erf(a)",
  erfinv: special.erfinv,
  normcdf: special.normcdf,
  normpdf: special.normpdf,
  norminv: special.norminv,
  gamma: special.gamma,
  lgamma: special.lgamma,
  polygamma: special.polygamma,
  beta: special.beta,
  binomial: special.binomial,
  gammap: special.gammap,
  ibeta: special.ibeta,
  ...BY_POWER_SERIES,
  digamma: "polygamma(0, a)",
  gammaq: "1 - gammap(a, b)",
};

/** These choose between formulas where they do not jump, so their choices are no pieces. */
const SEAMLESS = ["cbrt", "root", "atan2"];

const MEANINGS = new Map(
  Object.entries({ ...STEPS, ...OTHERS }).map(([name, meaning]) => {
    const rule = typeof meaning === "string" ? parse(meaning) : meaning;
    const takesThree =
      typeof rule === "function"
        ? rule.length > 2
        : partsOf(rule).some((part) => part.kind === "variable" && part.name === "c");
    return [name, { rule, takesThree, isStep: name in STEPS }];
  }),
);

export const hasMeaning = (name: string): boolean => name === "if" || MEANINGS.has(name);

/** Operands are worked out when they are first needed, since a branch that is not taken may have no value. */
type Scope = (name: string) => R.Real;

function evaluate(term: Term, scope: Scope, pieces: bigint[]): R.Real {
  if (term.kind !== "call") return term.kind === "variable" ? scope(term.name) : R.real(term.value);
  const { name, args } = term;
  const known: R.Real[] = [];
  const operand = (k: number): R.Real => (known[k] ??= evaluate(args[k], scope, pieces));
  if (name === "if") {
    const isTrue = R.sign(operand(0)) !== 0;
    pieces.push(BigInt(isTrue));
    return operand(isTrue ? 1 : 2);
  }
  const meaning = MEANINGS.get(name);
  if (meaning === undefined) throw new Error(`the oracle does not know ${name}: give it a line in oracle.ts`);
  const { rule, isStep, takesThree } = meaning;
  // A function of two operands that is given more works from the left.
  if (args.length > 2 && !takesThree)
    return evaluate(
      { ...term, args: [{ ...term, args: args.slice(0, -1) }, ...args.slice(-1)] },
      scope,
      pieces,
    );
  const value =
    typeof rule === "function"
      ? rule(...args.map((_, k) => operand(k)))
      : evaluate(
          rule,
          (letter) => operand("abc".indexOf(letter)),
          isStep || SEAMLESS.includes(name) ? [] : pieces,
        );
  if (isStep) pieces.push(R.floorOf(value.lo));
  return value;
}

/** A number is exactly that double. A `Real` may be a whole range, and the answer then holds all over it. */
export type Point = Readonly<Record<string, number | Rational | R.Real>>;

/**
 * The value at a point. `pieces` receives the value of each step and each choice on the way: if they differ at
 * two points, an operation jumps between them.
 */
export function valueAt(term: Term, point: Point = {}, pieces: bigint[] = []): R.Real | R.NoValue {
  try {
    return evaluate(term, (name) => R.real(point[name]), pieces);
  } catch (reason) {
    if (reason === "undefined" || reason === "unsure") return reason;
    throw reason;
  }
}

/** Whether a constraint holds at a point. */
export function truthAt(constraint: Term, point: Point): boolean | R.NoValue {
  const value = valueAt(constraint, point);
  return typeof value === "string" ? value : R.sign(value) !== 0;
}
