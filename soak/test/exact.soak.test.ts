// Fractions and higher precision give the oracle's values, in `eval` and in the searches.

import { encloseToDouble } from "@tightbound/expr-compiler";
import { nextDown, nextUp } from "@tightbound/interval";
import { minimize, solve } from "@tightbound/paving";
import fc from "fast-check";
import {
  DECIMALS,
  formulas,
  R,
  SINGLE_OPERATIONS,
  textOf,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import * as Q from "../../tooling/testing/rational.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";

const decimal = oneOf(
  ...DECIMALS,
  "0.2",
  "0.25",
  "-0.008",
  "1.44",
  "2.5",
  "-1.5",
  "27",
  "12",
  "1e-20",
  "1e20",
);
const textOfFraction = ({ num, den }) => `(${num}/${den})`;
const fractionOfText = (text) => Q.ratio(...text.split("/").map(BigInt));

check(
  "settles the double and the fraction that the oracle finds",
  { cases: 1500, useful: { "a fraction": 0.2, "a double": 0.4, "no value": 0.04 } },
  {
    f: fc.oneof(formulas({ numbers: [...DECIMALS, "pi"] }), oneOf(...SINGLE_OPERATIONS)),
    point: fc.record({ x: decimal, y: decimal, z: decimal }, { noNullPrototype: true }),
  },
  ({ f, point }, saw) => {
    const value = valueAt(
      f,
      Object.fromEntries(Object.entries(point).map(([name, x]) => [name, Q.fromDecimal(x)])),
    );
    if (value === "unsure") return;
    const found = encloseToDouble(textOf(f), point, { maxWork: 20_000 });
    const exact = found.exact && Q.ratio(found.exact.numerator, found.exact.denominator);
    const evidence = { f: textOf(f), point, value, enclosure: found.enclosure, nearest: found.value, exact };
    if (!isNumber(value)) {
      saw("no value");
      insist(!found.defined && !exact && found.value === undefined, "the formula has a value", evidence);
      return;
    }
    insist(!R.misses(found.enclosure, value), "the enclosure holds the value", evidence);
    const mayBeIn = (lo, hi) => Q.compare(lo, value.hi) <= 0 && Q.compare(value.lo, hi) <= 0;
    if (exact) {
      saw("a fraction");
      insist(mayBeIn(exact, exact), "the fraction is the value", evidence);
      insist(Q.reduce(exact).den === found.exact.denominator, "it is in lowest terms", evidence);
    }
    if (!(Math.abs(found.value) < Number.MAX_VALUE)) return;
    saw("a double");
    const halfWay = (other) => Q.div(Q.add(Q.fromDouble(found.value), Q.fromDouble(other)), Q.ratio(2n));
    insist(
      mayBeIn(halfWay(nextDown(found.value)), halfWay(nextUp(found.value))),
      "the double is the nearest",
      evidence,
    );
  },
);

/** Roots in a cluster, some of them repeated, whose expanded polynomial rounding blurs. */
const cluster = fc
  .record({
    centre: oneOf("0", "1", "0.1", "-37", "1e4"),
    gap: oneOf("1e-3", "1e-7", "1e-12", "0.5"),
    steps: fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 2, maxLength: 5 }),
  })
  .map(({ centre, gap, steps }) =>
    steps.map((step) =>
      Q.reduce(Q.add(Q.fromDecimal(centre), Q.mul(Q.fromDecimal(gap), Q.ratio(BigInt(step))))),
    ),
  );

function expanded(roots) {
  const zero = Q.ratio(0n);
  let coefficients = [Q.ratio(1n)];
  for (const root of roots)
    coefficients = [...coefficients, zero].map((c, k) =>
      Q.reduce(Q.sub(c, Q.mul(coefficients[k - 1] ?? zero, root))),
    );
  return coefficients.map((c, k) => `${textOfFraction(c)}*x^${roots.length - k}`).join(" + ");
}

check(
  "tells apart roots that rounding blurs, and calls no multiple root unique",
  { cases: 30, useful: { "all proved": 0.1 } },
  { roots: cluster },
  ({ roots }, saw) => {
    const { solutions } = solve(expanded(roots), { x: [-1e5, 1e5] }, { maxSteps: 5000 });
    const evidence = { roots, solutions };
    for (const root of roots)
      insist(
        solutions.some(({ box }) => Q.encloses(box.x, root)),
        "no root is lost",
        evidence,
      );
    for (const { box, unique, exact } of solutions) {
      const inside = roots.filter((root) => Q.encloses(box.x, root));
      insist(!unique || inside.length === 1, "a proved box holds one simple root", evidence);
      const isRoot = (root) => Q.compare(root, fractionOfText(exact.x)) === 0;
      insist(!exact || inside.some(isRoot), "an exact solution is a root in its box", evidence);
    }
    if (solutions.every(({ unique }) => unique)) saw("all proved");
  },
);

check(
  "bounds the minimum of a square that rounding blurs",
  { cases: 12, useful: { "a complete search": 0.1 } },
  { roots: cluster.map((roots) => roots.slice(0, 2)), least: oneOf("1", "-0.3", "-1e-12") },
  ({ roots, least }, saw) => {
    const objective = `${expanded([...roots, ...roots])} + ${least}`;
    const centre = R.doublesAround(R.real(roots[0])).lo;
    const { status, minimum } = minimize(objective, { x: [centre - 5, centre + 6] }, { maxSteps: 300 });
    insist(Q.encloses(minimum, Q.fromDecimal(least)), "the bounds hold the minimum", { objective, minimum });
    if (status === "complete") saw("a complete search");
  },
);

const range = fc
  .tuple(fc.integer({ min: 2, max: 20 }), fc.integer({ min: 1, max: 9 }))
  .map(([lo, width]) => [lo, lo + width]);

check(
  "proves a root of a circle and a line only if all their constants give one",
  { cases: 30, useful: { "a proof": 0.1 } },
  { square: range, slope: range, shift: oneOf(0, 0, 1, 3) },
  ({ square, slope, shift }, saw) => {
    const equations = [`x^2 + y^2 = [${square}]`, `10*y = [${slope}]*x + 10*${shift}`];
    for (const { box, unique } of solve(equations, { x: [-9, 9], y: [-9, 9] }, { maxSteps: 4000 })
      .solutions) {
      if (!unique) continue;
      saw("a proof");
      for (const [s, m] of square.flatMap((s) => slope.map((m) => [s, m]))) {
        // A hundred times the circle's equation along the line. It has one root between ends of opposite signs.
        const along = (end) => {
          const x = Q.fromDouble(end);
          const y = Q.add(Q.mul(Q.ratio(BigInt(m)), x), Q.ratio(BigInt(10 * shift)));
          return Q.compare(Q.add(Q.mul(Q.ratio(100n), Q.mul(x, x)), Q.mul(y, y)), 100 * s);
        };
        insist(along(box.x.lo) * along(box.x.hi) <= 0, "the box holds one root", { equations, box, s, m });
      }
    }
  },
);
