// The verified integrator holds planted solutions at every time, and stops before they cease to exist.

import { verifiedIntegrate } from "@tightbound/approx/ode";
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
import { fractionOf } from "./support/domains.ts";

/**
 * For each state, its rate and the solution for t ≥ 0 from x = a and y = b. The parameter k and the initial values are
 * positive. A solution has no value once it has ceased to exist.
 */
const PROBLEMS = {
  growth: { x: ["k*x", "a*exp(k*t)"] },
  decay: { x: ["-k*x^2", "a/(1 + k*a*t)"] },
  logistic: { x: ["k*x*(1 - x)", "1/(1 + (1/a - 1)*exp(-k*t))"] },
  "blow-up": { x: ["k*x^2", "a/max(1 - k*a*t, 0)"] },
  drain: { x: ["-k*sqrt(x)", "max(sqrt(a) - k*t/2, 0)^2"] },
  forced: { x: ["cos(k*t)*x", "a*exp(sin(k*t)/k)"] },
  pulse: { x: ["1e-3/(1e-6 + (t - k)^2)", "a + atan(1e3*(t - k)) + atan(1e3*k)"] },
  "kink in time": { x: ["abs(t - k)", "a + ((t - k)*abs(t - k) + k^2)/2"] },
  "jump in time": { x: ["if(t < k, x, -x)", "a*exp(k - abs(t - k))"] },
  staircase: { x: ["floor(t)", "a + floor(t)*(t - (floor(t) + 1)/2)"] },
  "kink in the state": {
    x: ["-max(x, k)", "if(a*exp(-t) > k, a*exp(-t), min(a, k) - k*(t - ln(max(a/k, 1))))"],
  },
  "jump in the state": { x: ["if(x < 1, k, 3*k)", "if(a >= 1, a + 3*k*t, max(a + k*t, 3*(a + k*t) - 2))"] },
  hole: { x: ["1 + 0*ln(abs(t - k))", "a + t + 0*sqrt(k - t)"] },
  sliding: { x: ["-k*sign(x)", "max(a - k*t, 0)"] },
  spring: { x: ["k*y", "a*cos(k*t) + b*sin(k*t)"], y: ["-k*x", "b*cos(k*t) - a*sin(k*t)"] },
  saddle: { x: ["y", "a*cosh(t) + b*sinh(t)"], y: ["x", "a*sinh(t) + b*cosh(t)"] },
  shear: { x: ["k*x*y", "a*exp(k*b*(1 - exp(-t)))"], y: ["-y", "b*exp(-t)"] },
  whirl: {
    x: ["y*(x^2 + y^2)", "a*cos((a^2 + b^2)*t) + b*sin((a^2 + b^2)*t)"],
    y: ["-x*(x^2 + y^2)", "b*cos((a^2 + b^2)*t) - a*sin((a^2 + b^2)*t)"],
  },
};

const value = fc.tuple(oneOf("1", "0.5", "0.3", "1.25", "0.7"), oneOf("0", "0", "0", "1e-12", "1e-3", "0.1"));

const run = {
  problem: oneOf(...Object.keys(PROBLEMS)),
  values: fc.record({ a: value, b: value, k: value }, { noNullPrototype: true }),
  to: oneOf("1", "0.1", "0.7", "2.3"),
  // A low order and a loose tolerance make the remainder count, and a high one the rounding.
  method: oneOf(
    { order: 4, tolerance: 1e-3 },
    { order: 6, tolerance: 1e-8 },
    { order: 12, tolerance: 0.01 },
    {},
  ),
  isBackward: oneOf(false, false, true),
};

/** The choices from the ends and the middle of each range of values. */
function choicesOf(values) {
  const at = (shares) =>
    Object.fromEntries(
      Object.entries(values).map(([name, [lo, width]], k) => [name, term`${lo} + ${shares[k]}*${width}`]),
    );
  const shares = [
    [0, 0, 0],
    [1, 1, 1],
    [0, 1, 1],
    [1, 0, 0],
    [1, 0, 1],
    [0.5, 0.5, 0.5],
  ];
  return [
    ...new Map(
      shares
        .map(at)
        .map((choice) => [
          JSON.stringify(Object.values(choice).map((each) => R.doublesAround(valueAt(each)))),
          choice,
        ]),
    ).values(),
  ];
}

/** `disturbance` is added to the first rate, less its value on the first solution, which so stays a solution. */
function holdsSolutions({ problem, values, to, method, isBackward, disturbance }, saw) {
  const states = Object.entries(PROBLEMS[problem]);
  const solutionsFor = (choice) =>
    Object.fromEntries(states.map(([name, [, text]]) => [name, replace(parse(text), choice)]));
  const solutions = choicesOf(values)
    .slice(0, disturbance ? 1 : undefined)
    .map(solutionsFor);
  const rates = states.map(([, [text]]) => parse(text));
  const onSolution = disturbance && replace(disturbance, solutions[0]);
  if (disturbance) rates[0] = term`${rates[0]} + (${disturbance} - ${onSolution})`;

  // Backward, the problem is mirrored in time.
  const direction = isBackward ? -1 : 1;
  const field = rates.map((rate) => (isBackward ? term`-${replace(rate, { t: term`-t` })}` : rate));
  const range = ([lo, width]) => (width === "0" ? lo : `[${lo}, ${lo} + ${width}]`);
  const given = { x: values.a, ...(states.length > 1 && { y: values.b }), k: values.k };
  const call = [
    states.map(([name], k) => `${name}' = ${textOf(field[k])}${k === 0 ? " + 0*k" : ""}`),
    Object.fromEntries(Object.entries(given).map(([name, each]) => [name, range(each)])),
    { to: isBackward ? `-${to}` : to, ...method, maxSteps: 150, maxParts: 3, slices: 8 },
  ];
  const { status, time, final, tube } = verifiedIntegrate(...call);
  saw(status);

  const compare = (bounds, t) => {
    if (disturbance) insist(valueAt(onSolution, { t }) !== "undefined", "the field has a value", { call, t });
    for (const solution of solutions)
      for (const [name, each] of Object.entries(solution)) {
        const state = valueAt(each, { t });
        if (state === "unsure") continue;
        const isHeld = isNumber(state) && !R.misses(bounds(name), state);
        insist(isHeld, "the solution is enclosed", { call, t, name, state, bounds: bounds(name) });
        if (t !== 0) saw(bounds(name).hi - bounds(name).lo < 1e-13 ? "sharp bounds" : "wide bounds");
      }
  };
  if (tube === undefined) return;
  compare((name) => final[name], status === "complete" ? fractionOf(to) : direction * time);
  const { times } = tube;
  for (const share of [0, 0.3, 0.6, 0.95]) {
    const k = Math.floor(share * (times.length - 1));
    for (const t of [times[k], times[k] / 2 + times[k + 1] / 2])
      compare((name) => tube.component(name).enclose(t), direction * t);
  }
}

check(
  "holds solutions in closed form",
  { cases: 250, useful: { complete: 0.4, stopped: 0.01, "sharp bounds": 0.03, "wide bounds": 0.4 } },
  run,
  holdsSolutions,
);

check(
  "holds a solution that is planted in a random field",
  { cases: 100, useful: { complete: 0.2, stopped: 0.02, "wide bounds": 0.4 } },
  {
    ...run,
    problem: oneOf("growth", "decay", "forced", "spring", "shear"),
    disturbance: formulas({ variables: ["x", "t"], numbers: DECIMALS, depth: 2 }),
  },
  holdsSolutions,
);
