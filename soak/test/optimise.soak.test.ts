// No feasible value passes the far bound of an optimum, and a feasible point attains the near one.

import { encloseRange, maximize, minimize } from "@tightbound/paving";
import fc from "fast-check";
import {
  beside,
  call,
  constraints,
  DECIMALS,
  formulas,
  holds,
  parse,
  pointsOf,
  R,
  replace,
  term,
  textOf,
  truthAt,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";
import {
  cornersOf,
  domainOf,
  inDimensions,
  innerBox,
  isInDomain,
  NAMES,
  plantedPoint,
  plantedTerms,
  ranges,
  wholeOf,
} from "./support/domains.ts";
import { knownSystem, systemWithKnownRoots } from "./support/known-roots.ts";

/** Points all over the domain, and ever nearer to the best one, where a lower bound is sharpest. */
function trialPoints(sides, best) {
  const near = Object.entries(best ?? {}).flatMap(([name, x]) => [
    ...[1e-3, -1e-3, 1e-9, -1e-9].map((step) => ({ ...best, [name]: x + step })),
    ...[1, -1].map((direction) => ({ ...best, [name]: beside(x, direction) })),
  ]);
  const all = [
    plantedPoint(sides),
    ...cornersOf(sides),
    ...pointsOf(innerBox(sides)),
    ...(best ? [best] : []),
    ...near,
  ];
  return all.filter((point) => isInDomain(sides, point));
}

/** The box of the result holds a feasible point with a value within the bounds. Mostly it is just that point. */
function confirmWitness({ f, conditions, sides }, bounds, box, evidence, saw) {
  if (box === undefined) return;
  const whole = wholeOf(box);
  const value = valueAt(f, whole);
  const truths = conditions.map((condition) => truthAt(condition, whole));
  insist(
    truths.every((truth) => truth === true || truth === "unsure"),
    "the best point is feasible",
    evidence,
  );
  // A side that is the two doubles around an end of its range stands for that end.
  const meant = Object.fromEntries(
    sides.map(({ first, last }, axis) => {
      const { lo, hi } = box[NAMES[axis]];
      const isAround = (end) =>
        end && R.doublesAround(R.real(end)).lo === lo && R.doublesAround(R.real(end)).hi === hi;
      return [NAMES[axis], [first, last].find(isAround) ?? whole[NAMES[axis]]];
    }),
  );
  insist(isInDomain(sides, meant), "the best point is in the domain", evidence);
  insist(
    value === "unsure" || (isNumber(value) && !R.misses(bounds, value)),
    "the best point attains the bound",
    { ...evidence, value },
  );
  if (isNumber(value) && !truths.includes("unsure")) saw("a confirmed point");
}

function feasibleValues({ f, conditions, sides }, best) {
  return trialPoints(sides, best)
    .filter((point) => conditions.every((condition) => truthAt(condition, point) === true))
    .map((point) => ({ point, value: valueAt(f, point) }))
    .filter(({ value }) => isNumber(value));
}

const limits = fc.record(
  { maxSteps: oneOf(40, 40, 40, 1, 5), tolerance: oneOf(1e-8, 1e-300) },
  { noNullPrototype: true },
);

check(
  "bounds the optimum of a random formula under random constraints",
  { cases: 500, useful: { "a feasible value": 0.4, "a confirmed point": 0.4, complete: 0.3, stopped: 0.1 } },
  {
    task: inDimensions(3, ranges("inf"), (variables) => ({
      f: formulas({ variables }),
      conditions: fc.array(constraints({ variables, depth: 2 }), { maxLength: 2 }),
    })),
    isMaximum: fc.boolean(),
    limits,
  },
  ({ task, isMaximum, limits }, saw) => {
    const problem = [
      textOf(task.f),
      domainOf(task.sides),
      { subjectTo: task.conditions.map(textOf), ...limits },
    ];
    const result = (isMaximum ? maximize : minimize)(...problem);
    const bounds = result.maximum ?? result.minimum;
    const allowed = isMaximum ? { lo: -Infinity, hi: bounds.hi } : { lo: bounds.lo, hi: Infinity };
    saw(result.status);
    for (const { point, value } of feasibleValues(task, result.point)) {
      insist(!R.misses(allowed, value), "no feasible value passes the bound", {
        problem,
        result,
        point,
        value,
      });
      saw("a feasible value");
    }
    const near = isMaximum ? bounds.lo : bounds.hi;
    insist(result.box !== undefined || !Number.isFinite(near), "a bound has a point", { problem, result });
    confirmWitness(task, bounds, result.box, { problem, result }, saw);
  },
);

/** Each is 0 at d = 0 and nowhere negative. Some hide the minimum at a kink, behind a jump or at the domain's edge. */
const WELLS = [
  "d^2",
  "d^2",
  "d^4",
  "abs(d)",
  "abs(d) + d/2",
  "max(d, -3*d)",
  "1 - cos(d)",
  "exp(d) - 1 - d",
  "sqrt(d)",
  "d != 0",
  "if(d > 0, 1 - d/(1 + d), -d)",
  "d - floor(d)",
  "0",
];

const plantedTask = (vocabulary) =>
  inDimensions(3, ranges("inf"), (variables) => {
    const part = formulas({ variables, numbers: DECIMALS, depth: 2, ...vocabulary });
    return {
      wells: fc.array(fc.tuple(oneOf(...WELLS), part), { maxLength: 2 }),
      limits: fc.array(fc.tuple(part, oneOf("<=", ">=", "="), oneOf("1", "0.3", "2.7", "0")), {
        maxLength: 2,
      }),
      bowl: oneOf("1", "1", "1e-3", "0"),
      least: oneOf("0.1", "0", "-1/3", "1000.7"),
    };
  });

/** Every term of the objective is 0 at the planted point and not negative at any feasible one. */
function findsPlantedMinimum({ task: { sides, wells, limits, bowl, least }, options }, saw) {
  const at = plantedTerms(sides);
  const change = (g) => term`${g} - ${replace(g, at)}`;
  if (
    ![...wells.map(([, g]) => g), ...limits.map(([g]) => g)].every((g) => isNumber(valueAt(replace(g, at))))
  )
    return;
  const f = [
    parse(least),
    ...sides.map(
      (_, axis) =>
        term`${bowl}*(${NAMES[axis]}^2 - 2*${at[NAMES[axis]]}*${NAMES[axis]} + ${at[NAMES[axis]]}^2)`,
    ),
    ...wells.map(([well, g]) => replace(parse(well), { d: change(g) })),
    ...limits.map(([g, relation, weight]) => term`${relation === "<=" ? "-" : ""}${weight}*${change(g)}`),
  ].reduce((a, b) => call("+", a, b));
  const conditions = limits.map(([g, relation]) => call(relation, g, replace(g, at)));
  const problem = [textOf(f), domainOf(sides), { subjectTo: conditions.map(textOf), ...options }];
  const result = minimize(...problem);
  insist(!R.misses(result.minimum, valueAt(parse(least))), "the minimum is enclosed", { problem, result });
  confirmWitness({ f, conditions, sides }, result.minimum, result.box, { problem, result }, saw);
  if (result.minimum.hi - result.minimum.lo < 1e-7) saw("sharp bounds");
}

check(
  "encloses a minimum that is planted among polynomials",
  { cases: 250, useful: { "sharp bounds": 0.25, "a confirmed point": 0.25 } },
  { task: plantedTask({ only: [] }), options: limits },
  findsPlantedMinimum,
);

check(
  "encloses a minimum that is planted among any formulas",
  { cases: 200, useful: { "sharp bounds": 0.15, "a confirmed point": 0.2 } },
  { task: plantedTask({}), options: limits },
  findsPlantedMinimum,
);

/** Its first equation misses a root by a single point, which multiplying out would hide. */
const holedSystem = fc
  .tuple(knownSystem(2, 2), oneOf("d*d/d", "d + 0*ln(abs(d))", "d + g*(d = 0)"))
  .map(([system, form]) => ({
    ...system,
    factors: system.factors.with(0, [{ form, offset: "0", gap: "1e-30" }]),
  }));

check(
  "takes for feasible only the true roots of its equations",
  { cases: 300, useful: { "a proved root": 0.1, "a near miss": 0.02 } },
  { system: fc.oneof({ arbitrary: knownSystem(2, 2), weight: 3 }, holedSystem), f: oneOf("x", "-x"), limits },
  ({ system, f, limits }, saw) => {
    const known = systemWithKnownRoots(system);
    if (known === undefined) return;
    const subjectTo = known.equations.map((each) => `${textOf(each)} = 0`);
    const problem = [f, domainOf(system.sides), { subjectTo, ...limits }];
    const { minimum, box } = minimize(...problem);
    const evidence = { problem, minimum, box };
    for (const root of known.roots.filter((point) => isInDomain(system.sides, point)))
      insist(
        !R.misses({ lo: minimum.lo, hi: Infinity }, valueAt(parse(f), root)),
        "no root passes the bound",
        evidence,
      );
    if (box !== undefined) {
      insist(
        known.roots.some((root) => holds(box, root)),
        "the best box holds a root",
        evidence,
      );
      saw("a proved root");
    } else if (known.roots.length === 0 && minimum.lo <= minimum.hi) saw("a near miss");
  },
);

/** These have a value everywhere, but that is proved only piece by piece. */
const VEILS = ["", "", "1/(x^2 - 2*x + 1.5)", "sqrt(x^2 + x + 0.3)"];

check(
  "encloses the range, and calls a formula defined or continuous only if it is",
  { cases: 250, useful: { continuous: 0.2, "no value": 0.04, "a jump": 0.05, "a confirmed point": 0.4 } },
  {
    task: inDimensions(2, ranges(), (variables) => ({
      f: fc
        .tuple(formulas({ variables }), oneOf(...VEILS))
        .map(([f, veil]) => (veil ? term`${f} + ${veil}` : f)),
    })),
    limits,
  },
  ({ task, limits }, saw) => {
    const problem = [textOf(task.f), domainOf(task.sides), limits];
    const { range, defined, continuous, lowest, highest } = encloseRange(...problem);
    const paths = new Set();
    for (const point of [lowest, highest].flatMap((end) => trialPoints(task.sides, end.point))) {
      const pieces = [];
      const value = valueAt(task.f, point, pieces);
      if (value === "unsure") continue;
      const evidence = { problem, range, point, value };
      if (isNumber(value)) insist(!R.misses(range, value), "the range holds every value", evidence);
      else insist(!defined, "the formula is defined", evidence);
      if (!isNumber(value)) saw("no value");
      else if (paths.add(pieces.join()).size > 1) saw("a jump");
      insist(!continuous || paths.size <= 1, "no jump touches the domain", evidence);
    }
    if (continuous) saw("continuous");
    for (const { minimum, maximum, box } of [lowest, highest])
      confirmWitness({ ...task, conditions: [] }, minimum ?? maximum, box, { problem, box }, saw);
  },
);
