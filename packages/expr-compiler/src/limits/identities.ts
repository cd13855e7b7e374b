// What an operation is where it has no Taylor series: at a pole or a branch point, or for an argument without bound.

import { compileProgram } from "../formula/program.ts";
import { Op } from "../operations/opcodes.ts";
import { type Steps, stepsOf } from "./steps.ts";

/** Each has the domain and the values of its operation. `[0, 1]` is a remainder. */
type Identities = Readonly<Record<string, string>>;

const EVERYWHERE: Identities = {
  Hypot: "sqrt(a^2 + b^2)",
  Expm1: "exp(a) - 1",
  Log1p: "log(1 + a)",
  Log2: "log(a)/log(2)",
  Log10: "log(a)/log(10)",
  Sigmoid: "1/(1 + exp(-a))",
  Tan: "sin(a)/cos(a)",
  Cot: "cos(a)/sin(a)",
  Sinh: "(exp(a) - exp(-a))/2",
  Cosh: "(exp(a) + exp(-a))/2",
  Tanh: "1 - 2/(exp(2*a) + 1)",
  Coth: "cosh(a)/sinh(a)",
  Sech: "1/cosh(a)",
  Csch: "1/sinh(a)",
  Acosh: "log(a + sqrt(a^2 - 1))",
  Atanh: "(log(1 + a) - log(1 - a))/2",
  Acoth: "log((a + 1)/(a - 1))/2",
  Normpdf: "exp(-a^2/2)/sqrt(2*pi)",
  Atan2: "b > 0 ? atan(a/b) : a != 0 ? sign(a)*pi/2 - atan(b/a) : pi*b/b",
};

/** For an argument that stays bounded. */
const NEAR: Identities = {
  Acos: "a > 0 ? 2*asin(sqrt((1 - a)/2)) : pi - 2*asin(sqrt((1 + a)/2))",
  Asin: "sign(a)*(pi/2 - acos(abs(a)))",
  Gamma: "gamma(a + 1)/a",
  Lgamma: "lgamma(a + 1) - log(abs(a))",
  Digamma: "digamma(a + 1) - 1/a",
  // The constants hold Euler's, and the last terms the rest of each power series.
  Expi: "log(abs(a)) + [0.5772, 0.5773] + [0, 1]*a*exp(abs(a))",
  Cosint: "log(a) + [0.5772, 0.5773] - [0, 1]*a^2/4",
  // For z ≥ 0, erfc(z) ≤ exp(−z²), and so normcdf(−z) ≤ exp(−z²/2).
  Erfinv: "[0, 1]*sign(a)*sqrt(-log(1 - abs(a)))",
  Norminv: "[0, 1]*(a < 0.5 ? -sqrt(-2*log(a)) : sqrt(-2*log(1 - a)))",
  // K(m)/log(4/√(1 − m)) lies from 1 to 1 + (1 − m)/4 for 0 < m < 1 (Alzer, 1998).
  EllipK: "a > 0 ? log(4/sqrt(1 - a))*(1 + [0, 1]*(1 - a)/4) : ellipk(a)",
  // Kₐ(b) = ∫ exp(−b·cosh s)·cosh(a·s) ds, where cosh s is at least 1 + s²/2 and at least eˢ/2. K₀(b) + log b is at most K₀(1) up to 1.
  BesselK: `a != floor(a) ? besselk(a, b) : [0, 1]*(b > 1 ? sqrt(pi/(2*b))*exp(a^2/(2*b) - b)
    : a = 0 ? 1 - log(b) : gamma(abs(a))*(2/sqrt(b)^2)^abs(a)/2)`,
};

// For a positive argument, the error of each asymptotic series here is a share of the first term left out.
const STIRLING = "(a - 1/2)*log(a) - a + log(2*pi)/2 + 1/(12*a) - [0, 1]/(360*a^3)";
const TAIL = "exp(-a^2)/(abs(a)*sqrt(pi))*(1 - 1/(2*a^2) + [0, 1]*3/(4*a^4))";

const FAR: Identities = {
  Atan: "a = 0 ? 0 : sign(a)*pi/2 - atan(1/a)",
  Asinh: "sign(a)*log(abs(a) + sqrt(a^2 + 1))",
  Erfc: `a = 0 ? 1 : 1 - sign(a) + sign(a)*${TAIL}`,
  Erf: "1 - erfc(a)",
  Normcdf: "erfc(-a/sqrt(2))/2",
  Lgamma: `a > 0 ? ${STIRLING} : lgamma(a)`,
  Gamma: "a > 0 ? exp(lgamma(a)) : gamma(a)",
  Digamma: "a > 0 ? log(a) - 1/(2*a) - [0, 1]/(12*a^2) : digamma(a)",
  Expi: "a < 0 ? exp(a)/(a - [0, 1]) : expi(a)",
  Sinc: "a = 0 ? 1 : sin(a)/a",
  Floor: "a - [0, 1]",
  Ceil: "a + [0, 1]",
  Trunc: "a + [-1, 1]",
  Round: "a + [-0.5, 0.5]",
};

/** For `Min` and `Max`, where neither operand is proved to be the lesser. */
const EXTREMA: Identities = { Min: "(a + b - abs(a - b))/2", Max: "(a + b + abs(a - b))/2" };

const compiled = new Map<string, Steps>();

/** In the variables a and b, in that order. */
export function identityOf(op: number, isFar: boolean): Steps | undefined {
  const name = Object.keys(Op).find((key) => Op[key as keyof typeof Op] === op) as string;
  const text = (isFar ? FAR : NEAR)[name] ?? EVERYWHERE[name] ?? EXTREMA[name];
  if (text === undefined) return undefined;
  const steps = compiled.get(text) ?? stepsOf(compileProgram(text, { variables: ["a", "b"] }).tape, true);
  compiled.set(text, steps);
  return steps;
}
