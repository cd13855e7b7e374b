// Bounds by limits hold very near planted singular points, at them, and very far out.

import { compile } from "@tightbound/expr-compiler";
import { placeOf as exactPlace, inspectByLimits, Limits } from "@tightbound/expr-compiler/internal";
import { exp, interval, mul } from "@tightbound/interval";
import { encloseRange, minimize, solve } from "@tightbound/paving";
import fc from "fast-check";
import { programOf } from "../../packages/expr-compiler/src/formula/compile.ts";
import { expandCap } from "../../packages/expr-compiler/src/integrand/caps.ts";
import { stepsOf } from "../../packages/expr-compiler/src/limits/steps.ts";
import { Neighbourhood, powerOfT } from "../../packages/expr-compiler/src/limits/terms.ts";
import {
  constant,
  formulas,
  parse,
  R,
  replace,
  term,
  textOf,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import * as Q from "../../tooling/testing/rational.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";

const variables = ["x", "y"];

/** Each is 0, or without bound, where d = 0. A near miss has terms that cancel in doubles but not in truth. */
const SINGULAR = [
  ...["d", "d", "d^2", "abs(d)", "sqrt(abs(d))", "abs(d)^0.3", "abs(d)^y", "cbrt(d)", "y*d", "d + y*d^2"],
  ...["sin(d)", "1 - cos(d)", "d - sin(d)", "tan(d) - d", "expm1(0.1*d)", "exp(d) - 1 - d", "log1p(d) - d"],
  ...[
    "sqrt(y^2 + 1 + d) - sqrt(y^2 + 1)",
    "(1 + d)^y - 1",
    "2^(1 + d) - 2",
    "atan(1 + d) - pi/4",
    "acos(1 - d^2)",
  ],
  ...[
    "ln(abs(d))",
    "ln(d)",
    "abs(d)^0.0625*ln(abs(d))",
    "abs(d)^-0.25/ln(abs(d))^2",
    "ln(-ln(abs(d)))",
    "exp(-1/d)",
    "exp(-1/d^2)",
    "exp(y/d)",
    "abs(d)^d",
    "(1 + d)^(1/d)",
  ],
  ...[
    "sin(1/d)",
    "atan(1/d)",
    "tanh(1/d)",
    "sinh(1/d)",
    "asinh(1/d)",
    "floor(1/d)",
    "ceil(1/d) - floor(1/d)",
  ],
  ...[
    "coth(d)",
    "cot(d)",
    "tan(pi/2 + d)",
    "atanh(1 - d^2)",
    "acosh(1 + d^2)",
    "hypot(d, d^2)",
    "atan2(d, -d^2)",
  ],
  ...[
    "sqrt(1/d^2 + 1/d) - 1/abs(d)",
    "max(d, d^2)",
    "min(d, y*d)",
    "sign(d)",
    "if(d = 0, 1, d)",
    "if(d > 0, d, 2)",
  ],
  ...[
    "erf(d)",
    "erfc(1/d)",
    "gamma(d)",
    "lgamma(1/d)",
    "digamma(d - 1)",
    "sig(1/d)",
    "d + (0.1 - 1/10)",
    "0.3*d - d*3*0.1",
  ],
  ...[
    "d + 1e-30",
    "(d + 0.1) - 0.1000000000000000055511151231257827",
    "sin(pi + d) + 1e-25",
    "d*[1,2] - d*[1,2]",
  ],
];

const SHAPES = [
  ...[
    "a/b",
    "a/b",
    "a*b",
    "a - b",
    "1/a - 1/b",
    "f*a/b",
    "(a + b)/c",
    "a*b/c",
    "a/b - c",
    "abs(a)^b",
    "exp(a/b)*c",
  ],
  ...["(f - g)/a", "(f - g)/a", "(f - g)/d", "(f - g)*a/b", "h", "h", "h/c", "h*c", "ln(abs(a))/ln(abs(b))"],
];

const CENTRES = ["0", "0", "0", "1", "-2", "0.1", "1/3", "pi", "sqrt(2)", "y", "far", "far"];
const SHARES = ["0.37", "1e-5", "1e-12", "1e-30", "1e-100", "1e-300"].map(Q.fromDecimal);
const RANGES_OF_Y = [
  [2, 2],
  [0.5, 0.5],
  [0.75, 1.25],
  [-1, 1],
  [0, 0.125],
];

const planted = {
  shape: oneOf(...SHAPES),
  parts: fc.tuple(...[0, 1, 2].map(() => oneOf(...SINGULAR))),
  f: formulas({ depth: 2 }),
  centre: oneOf(...CENTRES),
  radius: oneOf(0.5, 0.125, 1e-2, 1e-4, 1e-9),
  ys: oneOf(...RANGES_OF_Y),
  side: oneOf(1, -1),
};

/** f is any formula, g its value at the centre, and h the same formula of two singular parts. */
function formulaOf({ shape, parts, f, centre }) {
  const d = centre === "far" ? parse("1/x") : parse(`x - (${centre})`);
  const [a, b, c] = parts.map((part) => replace(parse(part), { d }));
  const g = replace(f, { x: parse(centre === "far" ? "0" : centre) });
  const moving = centre === "far" ? replace(f, { x: d }) : f;
  return replace(parse(shape), { a, b, c, d, f: moving, g, h: replace(f, { x: a, y: b }) });
}

const distancesWithin = (radius) => SHARES.map((share) => Q.mul(share, Q.fromDouble(radius)));

function placeOf(centre, side, distance, y) {
  const step = R.real(side > 0 ? distance : Q.neg(distance));
  return { x: centre === "far" ? R.div(R.real(1), step) : R.add(valueAt(parse(centre), { y }), step), y };
}

function insistOnBounds(found, formula, point, saw) {
  const value = valueAt(formula, point);
  const evidence = { formula: textOf(formula), point, value, found };
  insist(!(found.isDefined && value === "undefined"), "the formula is defined", evidence);
  if (!isNumber(value)) return;
  insist(!R.misses(found.ranges[0], value), "the bounds hold the value", evidence);
  for (const parts of found.divisions)
    insist(
      parts.some(([range]) => !R.misses(range, value)),
      "a part holds the value",
      evidence,
    );
  if (R.isWithin(found.ranges[0], value) && Number.isFinite(found.ranges[0].hi - found.ranges[0].lo))
    saw("a value in finite bounds");
}

check(
  "bounds a formula around a singular point",
  { cases: 150, useful: { "a value in finite bounds": 0.5, "a gain": 0.3, "a gain at a point": 0.1 } },
  planted,
  (input, saw) => {
    const { centre, radius, ys, side } = input;
    const formula = formulaOf(input);
    const compiled = compile(textOf(formula), { variables });
    const middle =
      centre === "far" ? undefined : compile(centre, { variables }).enclose([0, interval(...ys)]);
    const far = side > 0 ? interval(1 / radius, Infinity) : interval(-Infinity, -1 / radius);
    const box = [middle ? interval(middle.lo - radius, middle.hi + radius) : far, interval(...ys)];
    const limits = new Limits(compiled, box);
    const found = limits.enclose(box);
    if (found === undefined) return;
    const plain = compiled.enclose(box);
    if (found.ranges[0].lo > plain.lo || found.ranges[0].hi < plain.hi) saw("a gain");
    const distances = [...(middle ? [Q.ratio(0n)] : []), ...distancesWithin(radius)];
    for (const [k, distance] of distances.entries()) {
      const y = ys[k % 2];
      for (const sign of middle ? [1, -1] : [side])
        insistOnBounds(found, formula, placeOf(centre, sign, distance, y), saw);
    }
    // At a single point the bounds are sharp, and show a fault in any term.
    for (const share of [0.9, 1e-3]) {
      const x = middle ? middle.lo + side * share * radius : side / (share * radius);
      const point = [interval(x), interval(ys[0])];
      const near = limits.enclose(point);
      if (near === undefined) continue;
      insistOnBounds(near, formula, { x, y: ys[0] }, saw);
      const { lo, hi } = compiled.enclose(point);
      if (near.ranges[0].hi - near.ranges[0].lo < (hi - lo) / 4) saw("a gain at a point");
    }
  },
);

check(
  "gives leading terms whose sum is the formula",
  { cases: 150, useful: { "a leading term": 0.2 } },
  { ...planted, centre: oneOf(...CENTRES.filter((centre) => centre !== "y")) },
  (input, saw) => {
    const { centre, radius, ys, side } = input;
    const formula = formulaOf(input);
    const tip = centre === "far" ? { lo: side * Infinity, hi: side * Infinity } : exactPlace(compile(centre));
    const size = Math.min(radius, 0.24);
    const edge = centre === "far" ? side / size : tip.lo + side * size;
    const cap = { axis: 0, tip, edge: interval(edge), inward: centre === "far" ? -side : side };
    const { tape } = programOf(compile(textOf(formula), { variables }));
    const expansion = expandCap(stepsOf(tape), [interval(0), interval(...ys)], cap);
    insist(expansion?.unit === 1, "the cap is expanded in the plain distance", { cap });
    const { expander, reach, value: found } = expansion;
    const near = new Neighbourhood(interval(0, reach.hi));
    const terms = found.terms.map(({ coefficient, monomial: { power, logPower, exponent } }) => ({
      coefficient: mul(coefficient.range, exp(near.sum(exponent))),
      power: power.range,
      logPower: logPower.range,
    }));
    const power = Math.round(terms[0]?.power.lo ?? 0);
    for (const t of distancesWithin(reach.lo).slice(0, 4)) {
      const value = valueAt(formula, placeOf(centre, side, t, ys[1]));
      const evidence = { formula: textOf(formula), centre, side, reach, t, value, terms };
      insist(!(found.defined && value === "undefined"), "the formula is defined", evidence);
      if (!isNumber(value) || !(Math.abs(power) < 20)) continue;
      const scaled = valueAt(term`v/t^${power}`, { v: value, t });
      const quotient = expander.ratio(found, powerOfT(power));
      insist(!isNumber(scaled) || !R.misses(quotient, scaled), "the quotient holds", {
        ...evidence,
        quotient,
      });
      const bounds = terms.flatMap((each) => Object.values(each));
      if (!bounds.every(({ lo, hi }) => Number.isFinite(hi - lo) && lo <= hi)) continue;
      const real = ({ lo, hi }) => R.between(Q.fromDouble(lo), Q.fromDouble(hi));
      const parts = terms.map(({ coefficient, power, logPower }) =>
        valueAt(parse("c*t^p*ln(1/t)^q"), { t, c: real(coefficient), p: real(power), q: real(logPower) }),
      );
      if (!parts.every(isNumber)) continue;
      const sign = R.signOf(parts.reduce(R.sub, value));
      insist(sign === undefined || sign === 0, "the terms add up to the value", evidence);
      if (terms.length > 0 && Number.isFinite(quotient.hi - quotient.lo)) saw("a leading term");
    }
  },
);

check(
  "bounds a formula where two variables are singular at once",
  { cases: 60, useful: { "a value in finite bounds": 0.1 } },
  {
    top: oneOf(
      "x*y",
      "x - y",
      "x^2 - y^2",
      "sin(x)*y",
      "x*exp(-y^2)",
      "x + 2*y",
      "sin(x + y)",
      "1/x + 1/y",
      "ln(x^2)",
    ),
    bottom: oneOf(
      "x^2 + y^2",
      "abs(x) + abs(y)",
      "hypot(x, y)",
      "x - y",
      "x*y",
      "exp(x^2 + y^2)",
      "1 + x^2 + y^4",
    ),
    sides: fc.tuple(
      ...[0, 1].map(() => oneOf([-0.25, 0.5], [0, 0.125], [-1, 0], [-Infinity, Infinity], [1, Infinity])),
    ),
  },
  ({ top, bottom, sides }, saw) => {
    const formula = parse(`(${top})/(${bottom})`);
    const found = new Limits(compile(textOf(formula), { variables })).enclose(
      sides.map((side) => interval(...side)),
    );
    const sizes = [0, 1e-200, 3e-200, 1e-5, 0.1, 1, 2, 7, 1e5, 4e5, 1e200].flatMap((size) => [size, -size]);
    const [xs, ys] = sides.map(([lo, hi]) => sizes.filter((size) => lo <= size && size <= hi));
    for (const [k, x] of found ? xs.entries() : [])
      for (const y of ys.filter((_, at) => Math.abs(at - k) < 3))
        insistOnBounds(found, formula, { x, y }, saw);
  },
);

check(
  "loses no value and no solution beside a singular point that ends the range, or lies in it",
  { cases: 20, useful: { "a value": 0.05 } },
  {
    ...planted,
    centre: oneOf("0", "0.1", "pi", "far"),
    beyond: oneOf("0", "0", "1e-25", "0.01"),
    digits: oneOf(2, 7, 30),
  },
  (input, saw) => {
    const { centre, beyond, digits, ys } = input;
    const formula = replace(formulaOf(input), { y: constant(ys[1]) });
    const text = textOf(formula);
    const domain = { x: centre === "far" ? "[3, inf]" : `[${centre} - ${beyond}, ${centre} + 0.25]` };
    const offset = centre !== "far" && beyond !== "0" && digits === 30 ? "-1e-30" : `1e-${digits}`;
    const at = parse(centre === "far" ? `1/${offset}` : `${centre} + (${offset})`);
    const x = valueAt(at);
    const value = valueAt(formula, { x });
    if (!isNumber(value) || text.includes("[")) return;
    saw("a value");
    const { enclosure } = inspectByLimits(compile(text, { variables: ["x"] }), domain, 0.1);
    const { range } = encloseRange(text, domain, { maxSteps: 20 });
    const evidence = { text, domain, x, value, enclosure, range };
    insist(!R.misses(enclosure, value) && !R.misses(range, value), "the bounds hold the value", evidence);
    const { solutions } = solve(`(${text}) - (${textOf(replace(formula, { x: at }))}) = 0`, domain, {
      maxSteps: 90,
    });
    insist(
      solutions.some(({ box }) => !R.misses(box.x, x)),
      "the planted solution is kept",
      evidence,
    );
  },
);

check(
  "loses no feasible point where a constraint is solved for a variable",
  { cases: 15, useful: { "a bound": 0.05 } },
  {
    objective: oneOf(
      "x^2 + x*y",
      "x*y + 1/x",
      "x - y/(1 + y^2)",
      "x*sqrt(x^2 + y^2)",
      "-x*y",
      "y*exp(-x) + x",
    ),
    product: oneOf(
      "x^2*y",
      "x*y",
      "(x - 1)*y + x",
      "2 - y/(x + 1)",
      "x*(y - 3)",
      "-(x*y + y)",
      "x*sqrt(x^2 + y^2)",
      "1 - x/(y^2 + 1)",
    ),
    relation: oneOf("=", "=", ">=", "<="),
    point: fc.tuple(oneOf("0", "1e-9", "1", "1e12"), oneOf("0", "3", "-2", "1e-12", "1e15")),
  },
  ({ objective, product, relation, point }, saw) => {
    const [x, y] = point.map(parse);
    const [value, level] = [objective, product].map((text) => replace(parse(text), { x, y }));
    const subjectTo = `${product} ${relation} ${textOf(level)}`;
    const { minimum } = minimize(objective, { x: "[0, inf]" }, { subjectTo, maxSteps: 120 });
    if (!isNumber(valueAt(value))) return;
    const above = { lo: minimum.lo, hi: Infinity };
    insist(minimum.lo < Infinity && !R.misses(above, valueAt(value)), "the bound is below the value", {
      subjectTo,
      minimum,
    });
    if (minimum.lo > -Infinity) saw("a bound");
  },
);
