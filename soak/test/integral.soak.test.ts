// Integrals hold the differences of their antiderivatives, and those that diverge get no finite bound.

import { integrate } from "@tightbound/approx/integral";
import fc from "fast-check";
import {
  DECIMALS,
  formulas,
  parse,
  R,
  replace,
  term,
  textOf,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";

/** A function of u and its antiderivative, which is continuous on the whole line. The oracle may have no value at 0. */
const PAIRS = [
  ["cos(u)", "sin(u)"],
  ["exp(u/4)", "4*exp(u/4)"],
  ["1/(1 + u^2)", "atan(u)"],
  ["sech(u)^2", "tanh(u)"],
  ["tanh(u)", "ln(cosh(u))"],
  ["atan(u)", "u*atan(u) - ln(1 + u^2)/2"],
  ["asinh(u)", "u*asinh(u) - sqrt(1 + u^2)"],
  ["erf(u)", "u*erf(u) + exp(-u^2)/sqrt(pi)"],
  ["atan2(1, u)", "u*atan2(1, u) + ln(1 + u^2)/2"],
  ["u*cos(u^2)", "sin(u^2)/2"],
  ["abs(u)", "u*abs(u)/2"],
  ["max(u, 1)", "if(u < 1, u, (u^2 + 1)/2)"],
  ["if(u < 0, 1, cos(u) + 1)", "if(u < 0, u, sin(u) + u)"],
  ["floor(u)", "floor(u)*(u - (floor(u) + 1)/2)"],
  ["mod(u, 1)", "(floor(u) + mod(u, 1)^2)/2"],
  ["cbrt(u)", "3*u*cbrt(u)/4"],
  ["ln(abs(u))", "if(u = 0, 0, u*ln(abs(u)) - u)"],
  ["abs(u)^(-0.9)", "10*sign(u)*abs(u)^0.1"],
  ["ln(abs(u))^2/sqrt(abs(u))", "if(u = 0, 0, sign(u)*sqrt(abs(u))*(2*ln(abs(u))^2 - 8*ln(abs(u)) + 16))"],
  ["(u*cos(u) - sin(u))/u^2", "if(u = 0, 1, sin(u)/u)"],
  ["(1 + 3*u^2)/sqrt(abs(u^3 + u - 1))", "2*sign(u^3 + u - 1)*sqrt(abs(u^3 + u - 1))"],
];

/** The same for u ≥ 2, where the antiderivative tends to 0. */
const TAILS = [
  ["exp(-u)*(1 - u)", "u*exp(-u)"],
  ["u*exp(-u^2)", "-exp(-u^2)/2"],
  ["u^(-1.1)", "-10*u^(-0.1)"],
  ["ln(u)/u^2", "-(ln(u) + 1)/u"],
  ["1/(u*ln(u)^2)", "-1/ln(u)"],
  ["1/(u^2*sqrt(ln(u))) + 1/(2*u^2*ln(u)^1.5)", "-1/(u*sqrt(ln(u)))"],
  ["1/(u^2 - 1)", "ln((u - 1)/(u + 1))/2"],
  ["cos(u)/u - sin(u)/u^2", "sin(u)/u"],
  ["sin(u)*cos(u)/u - sin(u)^2/(2*u^2)", "sin(u)^2/(2*u)"],
];

const POLES = [
  "1/u",
  "1/u^2",
  "abs(u)^(-1.01)",
  "cot(u)",
  "ln(abs(u))/u",
  "1/expm1(u)",
  "sqrt(abs(u) - 1e-9)",
];

// A loose tolerance makes the remainders count, and none the rounding.
const tolerance = oneOf({}, { tolerance: 1e-2 }, { relativeTolerance: 1e-5 }, { tolerance: 1e-9 });
const number = oneOf("0", "1", "-1", "0.3", "2.7", "-0.7", "0.5", "pi", "1/3", "sqrt(2)");
const scale = oneOf("1", "-1", "2", "0.3", "-7", "30");
const partOf = (pairs) =>
  fc.record({ pair: oneOf(...pairs), scale, shift: number }, { noNullPrototype: true });

/** The sum of the parts in u = scale·(x − shift), and its antiderivative. */
function sumOf(parts) {
  const terms = parts.map(({ pair, scale, shift }) => {
    const u = term`${parse(scale)}*(x - ${parse(shift)})`;
    const [f, antiderivative] = pair.map((text) => replace(parse(text), { u }));
    return [f, term`${antiderivative}/${parse(scale)}`];
  });
  return [0, 1].map((k) => terms.map((each) => each[k]).reduce((a, b) => term`${a} + ${b}`));
}

const between = (antiderivative, from, to) =>
  term`${replace(antiderivative, { x: to })} - ${replace(antiderivative, { x: from })}`;

function compare(call, exact, saw) {
  const { enclosure } = integrate(call[0], call[1], { ...call[2], maxSteps: 150 });
  const values = [exact]
    .flat()
    .map((each) => valueAt(each))
    .filter(isNumber);
  if (values.length === 0 || enclosure.hi === Infinity) return;
  for (const value of values)
    insist(!R.misses(enclosure, value), "the integral is enclosed", { call, enclosure, value });
  saw("finite bounds");
  saw(enclosure.hi - enclosure.lo < 1e-11 * Math.abs(enclosure.hi) ? "sharp bounds" : "wide bounds");
}

check(
  "holds integrals across kinks, jumps and singular points",
  { cases: 80, useful: { "sharp bounds": 0.05, "wide bounds": 0.1 } },
  { parts: fc.array(partOf(PAIRS), { minLength: 1, maxLength: 2 }), from: number, to: number, tolerance },
  ({ parts, from, to, tolerance }, saw) => {
    const [f, antiderivative] = sumOf(parts);
    compare([textOf(f), { x: [from, to] }, tolerance], between(antiderivative, parse(from), parse(to)), saw);
  },
);

check(
  "holds tails",
  { cases: 14, useful: { "finite bounds": 0.4 } },
  { part: partOf(TAILS), tolerance },
  ({ part, tolerance }, saw) => {
    const [f, antiderivative] = sumOf([part]);
    const from = `${part.shift} + 2/(${part.scale})`;
    const range = [from, part.scale.startsWith("-") ? -Infinity : Infinity];
    compare([textOf(f), { x: range }, tolerance], term`-${replace(antiderivative, { x: parse(from) })}`, saw);
  },
);

check(
  "holds the integral of a random formula's derivative, for each value of a parameter",
  { cases: 80, useful: { "finite bounds": 0.3 } },
  {
    antiderivative: formulas({
      variables: ["x", "x", "k"],
      numbers: DECIMALS,
      only: ["/", "sin", "cos", "exp", "atan", "tanh", "sqrt", "log", "abs", "sinh", "hypot", "erf"],
    }),
    from: number,
    to: number,
    k: oneOf("0.3", "1", "-2"),
    width: oneOf("0", "0", "1e-6", "0.5"),
    tolerance,
  },
  ({ antiderivative, from, to, k, width, tolerance }, saw) => {
    const parameters = { k: width === "0" ? k : `[${k}, ${k} + ${width}]` };
    const call = [`diff(${textOf(antiderivative)} + x, x)`, { x: [from, to] }, { ...tolerance, parameters }];
    const choices = [0, 0.4, 1].map((share) =>
      replace(term`${antiderivative} + x`, { k: parse(`${k} + ${share}*${width}`) }),
    );
    compare(
      call,
      choices.map((choice) => between(choice, parse(from), parse(to))),
      saw,
    );
  },
);

check(
  "holds integrals over triangles",
  { cases: 25, useful: { "finite bounds": 0.4 } },
  { pair: oneOf(...PAIRS.slice(0, 10)), side: number, tolerance },
  ({ pair, side, tolerance }, saw) => {
    // With g = F(x), the integrand is g′(x)·g′(y), whose integral over half a square is half of that over the whole.
    const [inX, inY] = ["x", "y"].map((name) => textOf(replace(parse(pair[0]), { u: parse(name) })));
    const whole = between(replace(parse(pair[1]), { u: parse("x") }), parse("-0.1"), parse(side));
    compare([`(${inX})*(${inY})`, { x: ["-0.1", side], y: ["x", side] }, tolerance], term`${whole}^2/2`, saw);
  },
);

check(
  "claims no value across a pole or a gap",
  { cases: 40, useful: {} },
  {
    pole: oneOf(...POLES),
    part: partOf(PAIRS),
    at: number,
    scale,
    before: oneOf("0", "0.1", "1"),
    tolerance,
  },
  ({ pole, part, at, scale, before, tolerance }) => {
    const [f] = sumOf([part, { pair: [pole, "0"], scale, shift: at }]);
    const call = [textOf(f), { x: [`${at} - ${before}`, `${at} + 0.01`] }, { ...tolerance, maxSteps: 150 }];
    const { enclosure } = integrate(...call);
    insist(enclosure.lo === -Infinity && enclosure.hi === Infinity, "the bounds are infinite", {
      call,
      enclosure,
    });
  },
);
