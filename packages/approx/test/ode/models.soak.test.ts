// Each method for wide sets holds known solutions, value by value. The settings are crude, so that every error counts.

import { compile } from "@tightbound/expr-compiler";
import { disjoint, interval, subset } from "@tightbound/interval";
import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../../tooling/testing/soak.ts";
import { readSystem } from "../../src/ode/equations.ts";
import { readTimeSpan } from "../../src/ode/values.ts";
import { BoxFlow } from "../../src/ode/verified/box-flow.ts";
import { Flow } from "../../src/ode/verified/flow.ts";
import { ModelFlow } from "../../src/ode/verified/models/flow.ts";
import { sourcesOf } from "../../src/ode/verified/problem.ts";

/** The rate of Z, and its solution from A after a time T, for A and k in (0, 2) and T ≥ 0. */
const FLOWS = [
  ["k*Z", "A*exp(k*T)"],
  ["-k*Z^2", "A/(1 + k*A*T)"],
  ["k*Z*(1 - Z)", "1/(1 + (1/A - 1)*exp(-k*T))"],
  ["k/Z", "sqrt(A^2 + 2*k*T)"],
  ["sqrt(Z)/k", "(sqrt(A) + T/(2*k))^2"],
  ["exp(-k*Z)", "log(exp(k*A) + k*T)/k"],
  ["k*sin(Z)", "2*atan(tan(A/2)*exp(k*T))"],
  ["-k*Z*log(Z)", "A^exp(-k*T)"],
  ["-Z^(1 + k)", "(A^-k + k*T)^(-1/k)"],
  ["-max(Z, k)", "if(A*exp(-T) > k, A*exp(-T), min(A, k) - k*(T - log(max(A/k, 1))))"],
  ["if(Z < 1, k, 3*k)", "if(A >= 1, A + 3*k*T, max(A + k*T, 3*(A + k*T) - 2))"],
];
/** The second state is its own flow plus this function of the first. Each comes with its derivative. */
const COUPLINGS = [
  ["0*Z", "0"],
  ["Z^2", "2*Z"],
  ["sin(3*Z)", "3*cos(3*Z)"],
  ["atan(Z)", "1/(1 + Z^2)"],
  ["besselj(0, Z)", "-besselj(1, Z)"],
];

const put = (text, parts) => `(${text.replaceAll(/\b[ZAT]\b/g, (name) => `(${parts[name]})`)})`;

/** A clock runs at a rate, which may be an input, and both flows follow it. */
function coupled([first, second], [g, slope], rate) {
  const x = put(first[1], { A: "x", T: "clock" });
  const rateOfX = put(first[0], { Z: "x" });
  const own = `y - ${put(g, { Z: "x" })}`;
  return {
    rates: [rateOfX, `${put(second[0], { Z: own })} + ${put(slope, { Z: "x" })}*${rateOfX}`].map(
      (each) => `${rate}*(${each})`,
    ),
    solutions: [x, `${put(second[1], { A: own, T: "clock" })} + ${put(g, { Z: x })}`],
    offset: (values) => compile(g).evaluate(values),
  };
}

const ANGLE = "k*(x^2 + y^2)*clock";
const whirl = (rate) => ({
  rates: [`${rate}*k*y*(x^2 + y^2)`, `-${rate}*k*x*(x^2 + y^2)`],
  solutions: [`x*cos(${ANGLE}) + y*sin(${ANGLE})`, `y*cos(${ANGLE}) - x*sin(${ANGLE})`],
  offset: () => 0,
});

const oneOf = fc.constantFrom;
const flow = oneOf(...FLOWS);
const system = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(flow, flow, oneOf(...COUPLINGS)) },
  { weight: 1, arbitrary: fc.constant(undefined) },
);
const range = fc.tuple(oneOf(0.5, 0.75, 1.125), oneOf(0, 1 / 64, 1 / 8, 1 / 4));
const shares = fc.array(fc.tuple(...[0, 1, 2].map(() => oneOf(0, 0, 0.375, 1, 1))), {
  minLength: 3,
  maxLength: 3,
});
const run = fc.record({
  ranges: fc.tuple(range, range, range),
  shares,
  span: oneOf(["0", "1"], ["0.1", "1.7"], ["0", "-1.3"]),
  order: oneOf(4, 10),
  // A state that is no source starts as error, and then solutions lie at the very edge of the errors.
  firstSource: oneOf(0, 0, 1, 2, 2),
  level: fc.record({
    degree: oneOf(1, 2, 4),
    errorDegree: oneOf(0, 1, 3),
    tolerance: oneOf(0.01, 1e-8),
    roughTolerance: oneOf(0.01),
    maxLoss: oneOf(1e-3),
    maxParts: oneOf(1, 3),
  }),
});
/** An input is at one bound, and jumps to the other at each of these shares of the time. */
const bangs = fc.tuple(fc.boolean(), fc.subarray([0.125, 0.3125, 0.5, 0.53125, 0.875]));

/** The integral of a bang-bang input against a kernel, given the kernel's integral over the last `age` of time. */
function responseTo([startsHigh, switches], { lo, hi }, duration, ofAge) {
  const levels = [0, ...switches].map((_, k) => ((k % 2 === 0) === startsHigh ? hi : lo));
  const terms = [0, ...switches].map(
    (share, k) => `(${levels[k] - (levels[k - 1] ?? 0)})*${ofAge(`max(age - ${share * duration}, 0)`)}`,
  );
  return `(${terms.join(" + ")})`;
}

/** Runs one method, and returns how many values it was checked against. Solutions are in x, y, k and the age. */
function holds(start, { rates, solutions, offset }, { ranges, shares, span, order, firstSource }, input) {
  const times = readTimeSpan({ from: span[0], to: span[1] });
  const values = ranges.map(([lo, width], at) => {
    const least = at === 1 ? lo + Math.round(64 * offset({ Z: ranges[0][0] })) / 64 : lo;
    return interval(least, least + width);
  });
  if (input) values.push(input);
  const names = ["x", "y", "k", "w"].slice(0, values.length);
  const age = `(${times.direction}*(t - ${span[0]}))`;
  const equations = rates.map(
    (rate, i) => `${names[i]}' = ${times.direction}*(${rate.replaceAll("age", age)})`,
  );
  const { field } = readSystem(
    equations,
    Object.fromEntries(names.map((name, at) => [name, values[at]])),
    {},
  );
  const inputs = input ? [3] : [];
  const sources = sourcesOf(values, 2, inputs).filter((at) => at >= firstSource);
  const problem = { field, count: 2, values, sources, inputs, span: times };
  const exact = compile(
    solutions.map((solution) => solution.replaceAll("age", age)),
    { variables: ["x", "y", "k", "t"] },
  );
  const points = shares.map((share) => share.map((s, at) => interval(values[at].lo + s * ranges[at][1])));
  const lost = [];
  let checked = 0;
  const compare = (boundsOf, [x, y, k], t) => {
    for (const [i, value] of exact.enclose({ x, y, k, t }).entries()) {
      if (!(value.hi - value.lo < 1e-9)) continue;
      checked++;
      if (disjoint(value, boundsOf(i))) lost.push({ equations, x, y, k, t, i, value, bounds: boundsOf(i) });
    }
  };
  const see = (step) => {
    const t = [step.start.lo / 2 + step.end.lo / 2, step.end.lo][checked % 3 === 0 ? 0 : 1];
    if (times.direction * (t - times.from.hi) <= 0) return "continue";
    for (const point of points.filter((each) =>
      each.every((value, at) => subset(value, step.piece.values[at])),
    )) {
      const states = step.states(interval(t), [...point, input]);
      compare((i) => states[i], point, t);
    }
    return "continue";
  };
  const attempt = start(
    problem,
    { order, tolerance: 1e-16, maxWidth: Infinity, maxParts: 3, slices: 30 },
    { see },
  );
  for (let steps = 0; steps < 80 && !attempt.done; steps++) attempt.step();
  const record = attempt.slices();
  for (let gate = 1; gate < (record?.times.length ?? 0); gate += 3) {
    const [before, t] = record.times.slice(gate - 1);
    const at = (tracks, k) => (i) => interval(tracks[i].lo[k], tracks[i].hi[k]);
    for (const point of points) {
      compare(at(record.gates, gate), point, t);
      compare(at(record.slices, gate - 1), point, before / 2 + t / 2);
    }
  }
  expect(lost.slice(0, 1)).toEqual([]);
  return checked;
}

function timed(system, rate, clock) {
  const { solutions, ...rest } = system ? coupled(system.slice(0, 2), system[2], rate) : whirl(rate);
  return { ...rest, solutions: solutions.map((solution) => solution.replaceAll("clock", clock)) };
}

/** The check gets a way to start a method. Most runs must get far enough to be of use. */
function soak(count, arbitraries, check) {
  let [cases, useful] = [0, 0];
  fc.assert(
    fc.property(run, ...arbitraries, (settings, ...rest) => {
      const models = (problem, options, observer) =>
        new ModelFlow(problem, options, settings.level, observer);
      cases++;
      if (check(models, settings, ...rest) > 30) useful++;
    }),
    runs(count),
  );
  expect(useful).toBeGreaterThan(0.3 * cases);
}

const box = (...given) => new BoxFlow(...given);
const linear = (...given) => new Flow(...given);
const CLOCKS = [
  ["1", "age"],
  ["(1 + cos(3*age))", "(age + sin(3*age)/3)"],
];

test("coupled flows from a box", () => {
  soak(
    40,
    [system, oneOf(...CLOCKS), oneOf(undefined, undefined, undefined, undefined, box, linear)],
    (models, settings, each, clock, other) => holds(other ?? models, timed(each, ...clock), settings),
  );
});

test("coupled flows whose speed is a bang-bang input", () => {
  soak(
    20,
    [system, bangs, oneOf(1 / 64, 1 / 4), oneOf(undefined, undefined, box)],
    (models, settings, each, bang, radius, other) => {
      const input = interval(1 - radius, 1 + radius);
      const clock = responseTo(bang, input, 1, (age) => age);
      return holds(other ?? models, timed(each, "w", clock), settings, input);
    },
  );
});

test("a spring that a bang-bang input pushes", () => {
  soak(20, [bangs, oneOf(1, 6)], (models, settings, bang, stiffness) => {
    const input = interval(-0.5, 1);
    const k = `(${stiffness}*k)`;
    const pushed = (ofAge) => responseTo(bang, input, 1, ofAge);
    const spring = {
      rates: [`${k}*y`, `-${k}*x + w`],
      solutions: [
        `x*cos(${k}*age) + y*sin(${k}*age) + ${pushed((age) => `(1 - cos(${k}*${age}))/${k}`)}`,
        `y*cos(${k}*age) - x*sin(${k}*age) + ${pushed((age) => `sin(${k}*${age})/${k}`)}`,
      ],
      offset: () => 0,
    };
    return holds(models, spring, settings, input);
  });
});

test("errors that grow at an uncertain rate", () => {
  const growth = {
    rates: ["k*x", "k*x"],
    solutions: ["x*exp(k*age)", "y + x*(exp(k*age) - 1)"],
    offset: () => 0,
  };
  soak(12, [], (models, settings) =>
    holds(models, growth, {
      ...settings,
      ranges: [
        [-1, 2],
        [-1, 2],
        [0.5, 1],
      ],
      shares: [[1, 1, 1], ...settings.shares],
      firstSource: 2,
    }),
  );
});
