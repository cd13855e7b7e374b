// `solve` never loses a root, and a box that it calls unique holds exactly one.

import { solve } from "@tightbound/paving";
import fc from "fast-check";
import {
  call,
  constant,
  constraints,
  DECIMALS,
  formulas,
  holds,
  parse,
  R,
  replace,
  term,
  textOf,
  truthAt,
  valueAt,
  variable,
} from "../../tooling/testing/formulas/index.ts";
import * as Q from "../../tooling/testing/rational.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";
import {
  domainOf,
  fraction,
  fractionOf,
  inDimensions,
  isInDomain,
  NAMES,
  plantedPoint,
  plantedTerms,
  ranges,
  wholeOf,
} from "./support/domains.ts";

/** The equation f = f(p), whose right side is one exact number if it can be. Undefined if f has no value at p. */
function through(f, sides) {
  const value = valueAt(f, plantedPoint(sides));
  if (!isNumber(value)) return undefined;
  const isShort = R.isExact(value) && value.lo.den < 10n ** 30n && value.lo.num ** 2n < 10n ** 60n;
  return term`${f} = ${isShort ? value.lo : replace(f, plantedTerms(sides))}`;
}

/** A root that is proved in one unknown is simple, so the two sides change order there, and not by a jump. */
function confirmRoot([left, right], box, saw) {
  const difference = term`${left} - ${right}`;
  const [first, last] = [box.x.lo, box.x.hi].map((x) => valueAt(difference, { x }));
  const evidence = { box, first, last };
  insist(first !== "undefined" && last !== "undefined", "a proved box has values", evidence);
  if (!isNumber(first) || !isNumber(last)) return;
  insist(R.signOf(first) * R.signOf(last) !== 1, "a proved box holds a root", evidence);
  if (isNumber(valueAt(difference, wholeOf(box)))) saw("a confirmed proof");
}

function findsPlantedRoot(terms, conditions, sides, maxSteps, saw) {
  const root = plantedPoint(sides);
  const equations = terms.map((f) => through(f, sides));
  const truths = conditions.map((condition) => truthAt(condition, root));
  if (equations.includes(undefined) || truths.some((truth) => typeof truth === "string")) return;
  const met = conditions.map((condition, k) => (truths[k] ? condition : call("not", condition)));
  const problem = [[...equations, ...met].map(textOf), domainOf(sides), { maxSteps }];
  const { status, solutions } = solve(...problem);
  const around = solutions.filter(({ box }) => holds(box, root));
  const evidence = { problem, root, solutions };
  insist(around.length > 0, "the planted root is in a box", evidence);
  insist(around.filter(({ unique }) => unique).length < 2, "no root is proved twice", evidence);
  saw(status === "stopped" ? "a stopped search" : "a complete search");
  if (around.some(({ unique }) => unique)) saw("a proved root");
  for (const { box } of solutions.filter(({ unique }) => unique).slice(0, 4)) {
    if (sides.length === 1) confirmRoot(equations[0].args, box, saw);
    for (const constraint of [...equations, ...met]) {
      const truth = truthAt(constraint, wholeOf(box));
      insist(truth === true || truth === "unsure", "a proved box meets the constraints", { problem, box });
    }
  }
}

const piece = formulas({ variables: ["x"], only: ["sin", "cos", "exp"], numbers: DECIMALS, depth: 2 });

check(
  "finds the planted root of an equation in two pieces",
  { cases: 700, useful: { "a complete search": 0.5, "a proved root": 0.4, "a confirmed proof": 0.4 } },
  { parts: fc.tuple(piece, piece, piece, piece), border: fraction, side: ranges("10", "10") },
  ({ parts: [a, b, c, d], border, side }, saw) =>
    findsPlantedRoot([term`if(x < ${border}, ${a} + ${b} + x, ${c} - ${d} - x)`], [], [side], 100, saw),
);

check(
  "finds the planted root of random equations and conditions, also when it is stopped",
  {
    cases: 700,
    useful: {
      "a complete search": 0.2,
      "a stopped search": 0.1,
      "a proved root": 0.1,
      "a confirmed proof": 0.05,
    },
  },
  {
    system: inDimensions(3, ranges("1e6", "inf"), (variables) => ({
      terms: fc.tuple(
        ...variables.map((name) =>
          fc
            .tuple(formulas({ variables }), oneOf("0", "1", "1"))
            .map(([f, k]) => (k === "0" ? f : term`${f} + ${name}`)),
        ),
      ),
      conditions: fc.array(constraints({ variables, depth: 2 }), { maxLength: 1 }),
    })),
    maxSteps: oneOf(60, 60, 60, 1, 3, 10),
  },
  ({ system: { terms, conditions, sides }, maxSteps }, saw) =>
    findsPlantedRoot(terms, conditions, sides, maxSteps, saw),
);

/**
 * Factors in u − r = d and a small gap g, each with all the d at which it is zero.
 * Many change sign, or come close to zero, with no root.
 */
const FACTORS = {
  d: ["0"],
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
  "1/d": [],
  "d*d/d": [],
  "d + 0*ln(abs(d))": [],
  "d + 0*sqrt(d - g)": [],
  "d + 0*sqrt(d)": ["0"],
  "cbrt(d)": ["0"],
  "atan(1/d)": [],
  "exp(d) - 1": ["0"],
};

const factor = fc.record(
  {
    form: fc.oneof(oneOf("d"), oneOf(...Object.keys(FACTORS)), oneOf(...Object.keys(FACTORS))),
    offset: oneOf("0", "0", "1", "-1", "0.1", "-2.3", "3/7", "4"),
    gap: oneOf("0.1", "1e-4", "1e-8", "1e-11", "1e-14", "2^-51", "1e-17", "1e-30"),
  },
  { noNullPrototype: true },
);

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
function systemWithKnownRoots({ sides, factors, shifts, mixing }) {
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

function provesJustTheRoots({ system, maxSteps }, saw) {
  const known = systemWithKnownRoots(system);
  if (known === undefined) return;
  const problem = [known.equations.map((f) => `${textOf(f)} = 0`), domainOf(system.sides), { maxSteps }];
  const { solutions } = solve(...problem);
  for (const point of known.roots.filter((point) => isInDomain(system.sides, point))) {
    const around = solutions.filter(({ box }) => holds(box, point));
    insist(around.length > 0, "every root is in a box", { problem, point, solutions });
    insist(around.filter(({ unique }) => unique).length < 2, "no root is proved twice", {
      problem,
      point,
      around,
    });
    saw(around.some(({ unique }) => unique) ? "a proved root" : "an unproved root");
  }
  for (const { box, unique } of solutions) {
    const inside = known.roots.filter((point) => holds(box, point));
    if (!unique) {
      if (inside.length !== 1) saw(inside.length === 0 ? "a near miss" : "roots in one box");
      continue;
    }
    insist(inside.length === 1, "a proved box holds exactly one root", { problem, box, inside });
    const [point] = inside;
    const isExact = Object.values(point).every(R.isExact);
    insist(!isExact || isInDomain(system.sides, point), "a proved root is in the domain", { problem, box });
  }
}

const knownSystem = (most, factorCount) =>
  inDimensions(most, ranges("inf"), (names) => ({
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

check(
  "proves just the roots in one unknown, among close pairs, multiple roots, kinks, jumps and poles",
  {
    cases: 700,
    useful: {
      "a proved root": 0.15,
      "an unproved root": 0.15,
      "a near miss": 0.07,
      "roots in one box": 0.03,
    },
  },
  { system: knownSystem(1, 3), maxSteps: oneOf(300, 300, 300, 5) },
  provesJustTheRoots,
);

check(
  "proves just the roots of such systems",
  {
    cases: 300,
    useful: {
      "a proved root": 0.05,
      "an unproved root": 0.07,
      "a near miss": 0.03,
      "roots in one box": 0.005,
    },
  },
  { system: knownSystem(3, 2), maxSteps: oneOf(100, 100, 100, 5) },
  provesJustTheRoots,
);
