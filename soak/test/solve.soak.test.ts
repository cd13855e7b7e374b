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
} from "../../tooling/testing/formulas/index.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";
import {
  domainOf,
  fraction,
  inDimensions,
  isInDomain,
  plantedPoint,
  plantedTerms,
  ranges,
  rangesWithin,
  wholeOf,
} from "./support/domains.ts";
import { anyOffset, FACTORS, factorOf, knownSystem, systemWithKnownRoots } from "./support/known-roots.ts";

/** The equation f = f(p), whose right side is one exact number if it can be. Undefined if f has no value at p. */
function through(f, sides, spread) {
  const value = valueAt(f, plantedPoint(sides));
  if (!isNumber(value)) return undefined;
  const isShort = R.isExact(value) && value.lo.den < 10n ** 30n && value.lo.num ** 2n < 10n ** 60n;
  const right = isShort ? constant(value.lo) : replace(f, plantedTerms(sides));
  return spread === undefined ? term`${f} = ${right}` : term`${f} = ${right} + ${spread}`;
}

/** A root that is proved in one unknown is simple, so the two sides change order there, and not by a jump. */
function confirmRoot([left, right], box, saw) {
  const difference = term`${left} - ${right}`;
  const paths = [[], []];
  const [first, last] = [box.x.lo, box.x.hi].map((x, k) => valueAt(difference, { x }, paths[k]));
  const evidence = { box, first, last };
  insist(first !== "undefined" && last !== "undefined", "a proved box has values", evidence);
  if (!isNumber(first) || !isNumber(last)) return;
  insist(R.signOf(first) * R.signOf(last) !== 1, "a proved box holds a root", evidence);
  insist(paths[0].join() === paths[1].join(), "a proved box holds no jump", evidence);
  if (isNumber(valueAt(difference, wholeOf(box)))) saw("a confirmed proof");
}

/** `spread` is an interval constant from 0. The root is planted for 0, and the oracle takes the other end. */
function findsPlantedRoot(terms, conditions, sides, maxSteps, saw, spread) {
  const root = plantedPoint(sides);
  const equations = terms.map((f) => through(f, sides, spread));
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
  "proves a root for an uncertain constant only if each of its values has one",
  { cases: 300, useful: { "a confirmed proof": 0.15 } },
  {
    f: formulas({ variables: ["x"], depth: 2 }),
    edge: oneOf("0", "(x > p)", "(x < p)", "0*sqrt(p - x)", "0*sqrt(x - p)", "-2*abs(x - p)"),
    distance: oneOf("0.05", "-0.05", "0.3", "-0.3"),
    spread: oneOf("[0,0.1]", "[-0.1,0]", "[0,1]", "[-1,0]", "[0,1e-9]"),
    side: ranges(),
    maxSteps: oneOf(40, 2, 3, 4, 6),
  },
  ({ f, edge, distance, spread, side, maxSteps }, saw) => {
    const nearRoot = replace(parse(edge), { p: term`${side.at} + ${distance}` });
    findsPlantedRoot([term`x + ${f}/100 + ${nearRoot}`], [], [side], maxSteps, saw, spread);
  },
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

function provesJustTheRoots({ system, maxSteps, noise, relation }, saw) {
  const known = systemWithKnownRoots(system);
  if (known === undefined) return;
  const equations = known.equations.map((f) => term`${f} = ${noise ?? "0"}`);
  const conditions = relation === undefined ? [] : [term`x ${relation} ${system.sides[0].at}`];
  const roots = known.roots.filter((point) => conditions.every((condition) => truthAt(condition, point)));
  const problem = [[...equations, ...conditions].map(textOf), domainOf(system.sides), { maxSteps }];
  const { solutions } = solve(...problem);
  for (const point of roots.filter((point) => isInDomain(system.sides, point))) {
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
    const inside = roots.filter((point) => holds(box, point));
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

check(
  "proves just the roots in one unknown, among close pairs, multiple roots, kinks, jumps and poles",
  {
    cases: 700,
    useful: {
      "a proved root": 0.15,
      "an unproved root": 0.15,
      "a near miss": 0.05,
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

check(
  "proves no root that lies a hair beyond an inequality or the domain",
  { cases: 400, useful: { "a proved root": 0.1, "an unproved root": 0.03, "a near miss": 0.005 } },
  {
    system: knownSystem(2, 1, factorOf(oneOf("d", "d - g", "d + g"), oneOf("0")), rangesWithin("1")),
    relation: oneOf(undefined, undefined, undefined, "<", "<=", ">", ">=", "!="),
    maxSteps: oneOf(100),
  },
  provesJustTheRoots,
);

const JUMPS = Object.keys(FACTORS).filter((form) => form.includes("if"));

/** These vanish at d = 0. Most searches leave that root unproved in the first two, and few in the last. */
const jumpWithRoot = fc.oneof(
  { weight: 4, arbitrary: oneOf("if(d < g, d, d - g)", "if(d = 0, 0, 1 + d^2)") },
  { weight: 1, arbitrary: oneOf("if(d <= 0, d, 1)") },
);

/** The first factor has a root at the planted number, so that no domain is without one. */
const systemWithJumps = fc
  .tuple(
    factorOf(jumpWithRoot, oneOf("0")),
    knownSystem(1, 2, factorOf(oneOf(...JUMPS), anyOffset), ranges()),
  )
  .map(([first, system]) => ({ ...system, factors: [[first, ...system.factors[0].slice(1)]] }));

check(
  "keeps the roots at jumps in a search that is long enough to use forms of high order",
  { cases: 70, useful: { "an unproved root": 0.2 } },
  {
    system: systemWithJumps,
    // This is 0, but intervals are slow to see it.
    noise: oneOf("1e5*((x + 1)^3 - x^3 - 3*x^2 - 3*x - 1)"),
    maxSteps: oneOf(400),
  },
  provesJustTheRoots,
);

check(
  "keeps each of several close multiple roots, between which the equation is barely told from 0",
  { cases: 150, useful: { "roots in one box": 0.1, "roots apart": 0.01 } },
  {
    side: rangesWithin("0.5", "1"),
    valley: oneOf("abs(d)", "d^2"),
    offsets: fc.uniqueArray(oneOf("0", "0.1", "-0.1", "0.25", "-0.03"), { minLength: 2, maxLength: 3 }),
    blur: oneOf("0.03", "0.01", "3e-3", "1e-3", "3e-4"),
  },
  ({ side, valley, offsets, blur }, saw) => {
    const roots = offsets.map((offset) => term`${side.at} + ${offset}`);
    const f = call("min", ...roots.map((root) => replace(parse(valley), { d: term`x - ${root}` })));
    const problem = [`${textOf(f)} = [-${blur}, ${blur}]`, domainOf([side]), { tolerance: 1e-3 }];
    const { solutions } = solve(...problem);
    const points = roots
      .map((root) => ({ x: valueAt(root).lo }))
      .filter((point) => isInDomain([side], point));
    const places = points.map((point) => solutions.findIndex(({ box }) => holds(box, point)));
    insist(!places.includes(-1), "every root is in a box", { problem, points, solutions });
    if (places.length > 1) saw(new Set(places).size < places.length ? "roots in one box" : "roots apart");
  },
);
