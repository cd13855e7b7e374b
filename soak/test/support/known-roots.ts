// Systems of equations whose roots are all known, and hard to tell from what is no root.

import fc from "fast-check";
import {
  constant,
  DECIMALS,
  formulas,
  parse,
  R,
  replace,
  term,
  valueAt,
  variable,
} from "../../../tooling/testing/formulas/index.ts";
import * as Q from "../../../tooling/testing/rational.ts";
import { isNumber, oneOf } from "./check.ts";
import { fractionOf, inDimensions, NAMES, ranges } from "./domains.ts";

/**
 * Factors in u − r = d and a small gap g, each with all the d at which it is zero.
 * Many change sign, or come close to zero, with no root.
 */
export const FACTORS = {
  d: ["0"],
  "d - g": ["g"],
  "d + g": ["-g"],
  "d*(d - g)": ["0", "g"],
  "d^2 - g*d": ["0", "g"],
  "d^2": ["0"],
  "d^3": ["0"],
  "d^2 + g": [],
  "abs(d)": ["0"],
  "abs(d) + g": [],
  "abs(2*d - g) - g": ["0", "g"],
  "max(d, 3*d)": ["0"],
  "if(d < 0, d - g, d + g)": [],
  "if(d < g, d, d - g)": ["0", "g"],
  "d + g*(2*(d > 0) - 1)": [],
  "d + g*floor(min(max(d, -0.5), 0.5)) + g/2": [],
  "d - g*(d >= g)": ["0", "g"],
  "d + g*(d = 0)": [],
  "if(d <= 0, d, 1)": ["0"],
  "if(d = 0, 0, 1 + d^2)": ["0"],
  "1/d": [],
  "d*d/d": [],
  "d + 0*ln(abs(d))": [],
  "d + 0*sqrt(d - g)": [],
  "d + 0*sqrt(d)": ["0"],
  "cbrt(d)": ["0"],
  "atan(1/d)": [],
  "exp(d) - 1": ["0"],
};

const anyForm = fc.oneof(oneOf("d"), oneOf(...Object.keys(FACTORS)), oneOf(...Object.keys(FACTORS)));
export const anyOffset = oneOf("0", "0", "1", "-1", "0.1", "-2.3", "3/7", "4");
const gap = oneOf("0.1", "1e-4", "1e-8", "1e-11", "1e-14", "2^-51", "1e-17", "1e-30");
export const factorOf = (form, offset) => fc.record({ form, offset, gap }, { noNullPrototype: true });

/** The product of the factors in u, and its roots. They lie at offsets from a centre. */
function productOf(factors, centre) {
  const placed = factors.map(({ form, offset, gap }) => ({
    form,
    r: Q.add(centre, fractionOf(offset)),
    g: parse(gap),
  }));
  const product = placed
    .map(({ form, r, g }) => replace(parse(form), { d: term`u - ${r}`, g }))
    .reduce((a, b) => term`${a}*${b}`);
  const roots = placed
    .flatMap(({ form, r, g }) => FACTORS[form].map((d) => valueAt(replace(term`${r} + ${d}`, { g })).lo))
    .filter((u, k, all) => all.findIndex((other) => Q.compare(u, other) === 0) === k)
    // One factor may have no value where another is zero.
    .filter((u) => valueAt(product, { u }) !== "undefined");
  return { product, roots };
}

/**
 * Equation k is a product in u = xₖ + a formula in the unknowns before it, so all roots follow one unknown at a time.
 * A multiple of the equation before is added, which moves no root.
 */
export function systemWithKnownRoots({ sides, factors, shifts, mixing }) {
  const equations = [];
  let roots = [{}];
  for (const [k, { at }] of sides.entries()) {
    const { product, roots: values } = productOf(factors[k], at);
    const own = replace(product, { u: k === 0 ? variable("x") : term`${NAMES[k]} + ${shifts[k]}` });
    equations.push(k === 0 || mixing === 0 ? own : term`${own} + ${mixing}*${equations[k - 1]}`);
    const shifted = roots.map((point) => valueAt(shifts[k], point));
    if (shifted.includes("unsure")) return undefined;
    roots = roots.flatMap((point, n) =>
      (isNumber(shifted[n]) ? values : []).map((u) => ({
        ...point,
        [NAMES[k]]: R.sub(R.real(u), shifted[n]),
      })),
    );
  }
  return { equations, roots };
}

export const knownSystem = (most, factorCount, factor = factorOf(anyForm, anyOffset), side = ranges("inf")) =>
  inDimensions(most, side, (names) => ({
    factors: fc.tuple(...names.map(() => fc.array(factor, { minLength: 1, maxLength: factorCount }))),
    shifts: fc.tuple(
      ...names.map((_, k) =>
        k === 0
          ? fc.constant(constant(0))
          : formulas({ variables: names.slice(0, k), numbers: DECIMALS, depth: 1 }),
      ),
    ),
    mixing: oneOf(0, 1, -2),
  }));
