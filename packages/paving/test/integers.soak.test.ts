// Integers and steps, against an enumeration of all points and pieces in exact fractions.

import fc from "fast-check";
import { expect, it } from "vitest";
import {
  abs,
  add,
  compare,
  div,
  encloses,
  fromDecimal,
  mul,
  neg,
  ratio,
  reduce,
  sub,
} from "../../../tooling/testing/rational.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { minimize, solve } from "../src/index.ts";

const [ZERO, HALF, ONE] = [ratio(0n), ratio(1n, 2n), ratio(1n)];
const whole = (n) => ratio(BigInt(n));
const oneOf = (...choices) => fc.noBias(fc.constantFrom(...choices));
const sign = (a) => compare(a, ZERO);
const floor = ({ num, den }) => ratio(num / den - (num % den < 0n ? 1n : 0n));
const trunc = (a) => mul(whole(sign(a)), floor(abs(a)));
const least = (values) => values.reduce((a, b) => (compare(b, a) < 0 ? b : a));

// A term has its text, and its exact value at a point, which is undefined after a division by 0.
const number = (text) => ({ text: `(${text})`, at: () => fromDecimal(text) });
const fraction = (value) => ({ text: `(${value.num}/${value.den})`, at: () => value });
const variable = (name) => ({ text: name, at: (point) => point[name] });
const decimal = (...texts) => oneOf(...texts.map(number));

const STEPS = {
  "floor(A)": floor,
  "ceil(A)": (a) => neg(floor(neg(a))),
  "trunc(A)": trunc,
  "round(A)": (a) => mul(whole(sign(a)), floor(add(abs(a), HALF))),
  "sign(A)": (a) => whole(sign(a)),
};
const RELATIONS = {
  "(A = B)": (a, b) => whole(compare(a, b) === 0),
  "(A != B)": (a, b) => whole(compare(a, b) !== 0),
  "(A < B)": (a, b) => whole(compare(a, b) < 0),
  "(A <= B)": (a, b) => whole(compare(a, b) <= 0),
  "(A > B)": (a, b) => whole(compare(a, b) > 0),
  "(A >= B)": (a, b) => whole(compare(a, b) >= 0),
};
const RULES = {
  ...STEPS,
  ...RELATIONS,
  "(A + B)": add,
  "(A - B)": sub,
  "(A * B)": mul,
  "(A / B)": (a, b) => (sign(b) ? div(a, b) : undefined),
  "mod(A, B)": (a, b) => (sign(b) ? sub(a, mul(b, floor(div(a, b)))) : undefined),
  "rem(A, B)": (a, b) => (sign(b) ? sub(a, mul(b, trunc(div(a, b)))) : undefined),
  "min(A, B)": (a, b) => least([a, b]),
  "abs(A)": abs,
  "(A^2)": (a) => mul(a, a),
  "(A^3)": (a) => mul(a, mul(a, a)),
  "(A or B)": (a, b) => whole(sign(a) !== 0 || sign(b) !== 0),
};

function apply(rule, a, b = a) {
  const at = (point) => {
    const operands = [a.at(point), rule.includes("B") ? b.at(point) : ZERO];
    const value = operands.includes(undefined) ? undefined : RULES[rule](...operands);
    return value && reduce(value);
  };
  return { text: rule.replace(/[AB]/g, (slot) => (slot === "A" ? a : b).text), at };
}

const applied = (rules, a, b = a) => fc.tuple(oneOf(...rules), a, b).map((parts) => apply(...parts));
const sumOf = (terms) => terms.reduce((a, b) => apply("(A + B)", a, b));
const choice = (test, a, b) => ({
  text: `if(${test.text}, ${a.text}, ${b.text})`,
  at: (point) => test.at(point) && (sign(test.at(point)) ? a : b).at(point),
});
const holdAt = (constraints, point) => constraints.every((each) => sign(each.at(point) ?? ZERO) !== 0);
const texts = (terms) => terms.map(({ text }) => text);
const isIn = (box, point) => Object.entries(point).every(([name, value]) => encloses(box[name], value));

/** A relation between a term and its value at some point, so that equations and ties are common. */
function planted(rule, term, point) {
  return apply(rule, term, fraction(term.at(point) ?? ONE));
}

function expectMinimum(result, values) {
  if (values.length === 0) expect(result.box).toBeUndefined();
  else expect(encloses(result.minimum, least(values)), `${result.minimum}`).toBe(true);
}

/** Runs a property, which must return true for at least this share of its cases. */
function check(cases, count, share, property) {
  const outcomes = [];
  fc.assert(
    fc.property(cases, (each) => void outcomes.push(property(each))),
    runs(count),
  );
  expect(outcomes.filter(Boolean).length).toBeGreaterThan(share * outcomes.length);
}

const NAMES = ["a", "b", "c"];
const integerTerm = (depth) => {
  const name = oneOf(...NAMES.map(variable));
  const constant = decimal("2", "3", "-1", "0.5", "0.1", "-0.3", "1.7");
  if (depth === 0) return fc.oneof(name, name, constant);
  const part = integerTerm(depth - 1);
  return fc.oneof(
    applied(["(A + B)", "(A - B)", "(A * B)"], part),
    applied(["(A + B)", "(A - B)"], applied(["(A * B)"], constant, name), part),
    applied(["(A / B)", "mod(A, B)", "rem(A, B)", "min(A, B)", "abs(A)", "(A^2)", "(A^3)"], part),
    applied([...Object.keys(STEPS), ...Object.keys(RELATIONS)], part),
    fc.tuple(applied(Object.keys(RELATIONS), part), part, part).map((parts) => choice(...parts)),
  );
};

/** Far from 0, products pass 2⁵³. */
const integerProblems = fc
  .record({
    starts: fc.array(oneOf(-3, -3, -2, 0, 0, 1, 94_906_265), { minLength: 3, maxLength: 3 }),
    objective: integerTerm(3),
    rows: fc.array(fc.tuple(oneOf("(A = B)", ...Object.keys(RELATIONS)), integerTerm(2), fc.nat(124)), {
      minLength: 1,
      maxLength: 3,
    }),
    hasChoice: oneOf(false, false, true),
    // With this many variables, shaving keeps track of the sides that it changes.
    spare: oneOf(0, 0, 0, 70),
  })
  .map(({ starts, objective, rows, hasChoice, spare }) => {
    const points = Array.from({ length: 125 }, (_, k) =>
      Object.fromEntries(
        NAMES.map((name, axis) => [name, whole(starts[axis] + (Math.floor(k / 5 ** axis) % 5))]),
      ),
    );
    const relations = rows.map(([rule, term, k]) => planted(rule, term, points[k]));
    const constraints = hasChoice
      ? [apply("(A or B)", relations[0], relations.at(-1)), ...relations.slice(1, -1)]
      : relations;
    const domain = Object.fromEntries([
      ...NAMES.map((name, axis) => [name, `[${starts[axis]} - 0.3, ${starts[axis] + 4}]`]),
      ...Array.from({ length: spare }, (_, k) => [`p${k}`, k]),
    ]);
    const stated = { objective: objective.text, constraints: texts(constraints), domain };
    const feasible = points.filter((point) => holdAt(constraints, point));
    return {
      ...stated,
      feasible,
      objectiveAt: objective.at,
      [fc.toStringMethod]: () => JSON.stringify(stated),
    };
  });

it("lists just the integer points that satisfy the constraints", () => {
  check(integerProblems, 40, 0.7, ({ constraints, domain, feasible }) => {
    const { status, solutions } = solve(constraints, domain, { integers: NAMES });
    const found = solutions
      .filter(({ unique }) => unique)
      .map(({ box }) => NAMES.map((name) => box[name].lo).join());
    expect([status, solutions.length]).toEqual(["complete", found.length]);
    expect(found.sort()).toEqual(feasible.map((point) => NAMES.map((name) => point[name].num).join()).sort());
    return true;
  });
});

const residueProblems = fc.array(
  fc.record({
    weights: fc.array(decimal("0", "1", "-1", "4", "6", "-15", "0.7", "2.1", "35"), {
      minLength: 4,
      maxLength: 4,
    }),
    divisor: fc.option(decimal("7", "12", "-9", "2.5"), { freq: 2 }),
    rule: oneOf("mod(A, B)", "rem(A, B)"),
    at: fc.nat(1599),
  }),
  { minLength: 1, maxLength: 3 },
);
const LATTICE = Array.from({ length: 1600 }, (_, k) => ({
  a: whole((k % 100) - 60),
  b: whole(Math.floor(k / 100) - 5),
}));

it("skips no integer when it narrows by remainders", () => {
  const [a, b] = ["a", "b"].map(variable);
  const terms = [a, b, apply("(A^2)", b), number("1")];
  check(residueProblems, 15, 0.5, (rows) => {
    const constraints = rows.map(({ weights, divisor, rule, at }, k) => {
      const sum = sumOf(terms.map((term, j) => apply("(A * B)", weights[j], term)));
      return planted("(A = B)", divisor ? apply(rule, sum, divisor) : sum, LATTICE[k < 2 ? rows[0].at : at]);
    });
    const { solutions } = solve(texts(constraints), { a: [-60, 39], b: [-5, 10] }, { integers: ["a", "b"] });
    const expected = LATTICE.filter((point) => holdAt(constraints, point)).map(
      (point) => `${point.a.num} ${point.b.num} true`,
    );
    expect(solutions.map(({ box, unique }) => `${box.a.lo} ${box.b.lo} ${unique}`).sort()).toEqual(
      expected.sort(),
    );
    return true;
  });
});

it("encloses the least value at an integer point, and gives a feasible one", () => {
  check(integerProblems, 30, 0.7, ({ objective, constraints, domain, feasible, objectiveAt }) => {
    const result = minimize(objective, domain, { subjectTo: constraints, integers: NAMES, maxSteps: 500 });
    const valued = feasible.filter(objectiveAt);
    expectMinimum(result, valued.map(objectiveAt));
    if (result.box)
      expect(
        valued.some((point) => isIn(result.box, point) && encloses(result.minimum, objectiveAt(point))),
      ).toBe(true);
    return result.status === "complete";
  });
});

// In a real x and an integer n, these are affine in x between the multiples of 1/20.
const [X, N] = ["x", "n"].map(variable);
const shifted = fc.oneof(
  oneOf(X),
  applied(
    ["(A + B)", "(A - B)"],
    oneOf(X),
    fc.oneof(decimal("0.1", "0.3", "1"), applied(["(A * B)"], decimal("0.2", "1"), oneOf(N))),
  ),
);
const period = decimal("0.3", "0.5", "1", "-0.7");
const flat = fc.oneof(
  applied(Object.keys(STEPS), applied(["(A / B)"], shifted, period)),
  applied(Object.keys(RELATIONS), shifted, decimal("0", "0.3", "0.5")),
  applied(["(A * B)", "(A - B)"], oneOf(N), fc.oneof(oneOf(N), period)),
);
const steppedTerm = fc
  .array(
    applied(
      ["(A * B)"],
      decimal("1", "1", "-1", "0.3", "-2.5"),
      fc.oneof(
        flat,
        oneOf(X),
        applied(["(A * B)"], flat, oneOf(X)),
        applied(["mod(A, B)", "rem(A, B)"], shifted, period),
      ),
    ),
    { minLength: 1, maxLength: 3 },
  )
  .map(sumOf);

/** A term's limits at the ends of an open piece on which it is affine. */
function limitsOn(term, n, lo, hi) {
  const third = div(sub(hi, lo), whole(3));
  const [first, second] = [add(lo, third), sub(hi, third)].map((x) => term.at({ n, x }));
  return [sub(add(first, first), second), sub(add(second, second), first)];
}

/** The points and the open pieces on which a relation of the term with a level holds. */
function piecesOf(term, level, relation, [first, last]) {
  const [points, pieces] = [[], []];
  for (const n of [-1, 0, 1].map(whole)) {
    const cuts = [ratio(BigInt(first), 20n)];
    for (let k = first + 1; k <= last; k++) {
      const [lo, hi] = [cuts.at(-1), ratio(BigInt(k), 20n)];
      const [left, right] = limitsOn(term, n, lo, hi).map((limit) => sub(limit, level));
      if (sign(left) * sign(right) < 0)
        cuts.push(reduce(add(lo, mul(sub(hi, lo), div(left, sub(left, right))))));
      cuts.push(hi);
    }
    for (const [k, x] of cuts.entries()) {
      if (holdAt([relation], { n, x })) points.push({ n, x });
      const middle = k > 0 && { n, x: mul(HALF, add(x, cuts[k - 1])) };
      if (middle && holdAt([relation], middle)) pieces.push({ n, lo: cuts[k - 1], hi: x, middle });
    }
  }
  return { points, pieces };
}

const steppedProblems = (rules) =>
  fc
    .record({
      objective: steppedTerm,
      term: steppedTerm,
      rule: oneOf(...rules),
      ends: fc.tuple(oneOf(-20, -6, 0, 2), oneOf(6, 18, 30)),
      at: oneOf(2, 3, 6, 10, 12),
      gap: oneOf(ZERO, ZERO, ratio(1n, 10n)),
    })
    .map(({ objective, term, rule, ends, at, gap }) => {
      const level = reduce(add(term.at({ n: ONE, x: ratio(BigInt(at), 20n) }), gap));
      const relation = apply(rule, term, fraction(level));
      const stated = {
        constraint: relation.text,
        domain: { x: `[${ends[0] / 20}, ${ends[1] / 20}]`, n: [-1, 1] },
      };
      return {
        ...stated,
        objective,
        ...piecesOf(term, level, relation, ends),
        [fc.toStringMethod]: () => JSON.stringify([objective.text, stated]),
      };
    });

it("loses no root of an equation with steps, and proves no other", () => {
  check(steppedProblems(["(A = B)"]), 20, 0.1, ({ constraint, domain, points, pieces }) => {
    const { solutions } = solve(constraint, domain, { integers: ["n"], maxSteps: 500 });
    const known = [...points, ...pieces.map(({ middle }) => middle)];
    expect(known.filter((point) => !solutions.some(({ box }) => isIn(box, point)))).toEqual([]);
    const proved = solutions
      .filter(({ unique }) => unique)
      .map(({ box }) => points.filter((point) => isIn(box, point)));
    expect(proved.filter(({ length }) => length !== 1)).toEqual([]);
    expect(new Set(proved.flat()).size).toBe(proved.length);
    const endsPiece = (point) =>
      pieces.some(({ n, lo, hi }) => compare(n, point.n) === 0 && [lo, hi].includes(point.x));
    expect(proved.flat().filter(endsPiece)).toEqual([]);
    return proved.length === solutions.length;
  });
});

it("encloses the infimum over the half-open pieces of steps", () => {
  check(
    steppedProblems(Object.keys(RELATIONS)),
    20,
    0.3,
    ({ objective, constraint, domain, points, pieces }) => {
      const result = minimize(objective.text, domain, {
        subjectTo: constraint,
        integers: ["n"],
        maxSteps: 500,
      });
      expectMinimum(result, [
        ...points.map(objective.at),
        ...pieces.flatMap(({ n, lo, hi }) => limitsOn(objective, n, lo, hi)),
      ]);
      return result.status === "complete";
    },
  );
});
