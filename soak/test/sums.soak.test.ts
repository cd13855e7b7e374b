// Sums, definitions and printed derivatives of random formulas, against the same formulas written out for the oracle.

import { compile, derivative, enclosePrecise } from "@tightbound/expr-compiler";
import { derivativeText } from "@tightbound/expr-compiler/internal";
import { toInterval } from "@tightbound/interval/precise";
import fc from "fast-check";
import {
  boxes,
  call,
  DECIMALS,
  formulas,
  literal,
  plain,
  pointsOf,
  R,
  replace,
  textOf,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import { check, insist, isNumber, oneOf } from "./support/check.ts";

const variables = ["x", "y", "m", "n"];

/** The claims hold the oracle's values, and are `defined` only if it has one everywhere. */
function expectTrue(claims, written, box, saw) {
  for (const point of pointsOf(box)) {
    const value = valueAt(written, point);
    if (value === "unsure") continue;
    saw(isNumber(value) ? "a value" : "no value");
    for (const [text, { enclosure, defined }] of claims) {
      const evidence = { text, box, point, value, enclosure };
      if (isNumber(value)) insist(!R.misses(enclosure, value), "the enclosure holds the value", evidence);
      else insist(!defined, "the formula is defined", evidence);
    }
  }
}

check(
  "encloses sums and products, written out or not",
  { cases: 200, useful: { "a value": 0.6, "no value": 0.02 } },
  {
    term: formulas({ variables: ["x", "k", "y"], depth: 2 }),
    name: oneOf("sum", "prod"),
    m: fc.integer({ min: -2, max: 2 }),
    count: fc.integer({ min: 0, max: 4 }),
    box: boxes(["x", "y"]),
  },
  ({ term, name, m, count, box }, saw) => {
    const n = m + count - 1;
    const terms = Array.from({ length: count }, (_, k) => replace(term, { k: literal(`${m + k}`) }));
    const written = terms.reduce(
      (a, b) => call(name === "sum" ? "+" : "*", a, b),
      literal(name === "sum" ? "0" : "1"),
    );
    const values = { ...plain(box), m, n };
    const [short, long] = [`${m}, ${n}`, "m, n"].map((limits) => `${name}(${textOf(term)}, k, ${limits})`);
    const loop = compile(long, { variables });
    const precise = enclosePrecise(loop, values, { precision: 70 });
    const claims = [
      [short, compile(short, { variables }).inspect(values)],
      [long, loop.inspect(values)],
      [`${long} at 70 bits`, { ...precise, enclosure: toInterval(precise.enclosure) }],
    ];
    expectTrue(claims, written, box, saw);
    const [slope, loopSlope] = [short, long].map((text) =>
      compile(`diff(${text}, x)`, { variables }).inspect(values),
    );
    const [a, b] = [slope.enclosure, loopSlope.enclosure];
    if (slope.defined && loopSlope.defined)
      insist(a.lo <= b.hi && b.lo <= a.hi, "the slopes agree", { long, values, a, b });
  },
);

check(
  "encloses calls of definitions, whose parameters hide the variables",
  { cases: 200, useful: { "a value": 0.6 } },
  { f: formulas({ depth: 2 }), g: formulas({ depth: 1 }), a: formulas({ depth: 1 }), box: boxes(["x", "y"]) },
  ({ f, g, a, box }, saw) => {
    const text = `f(x) := ${textOf(f)}; g(y, x) := f(${textOf(g)}); g(${textOf(a)}, y)`;
    const inner = replace(g, { y: a, x: { kind: "variable", name: "y" } });
    const claim = compile(text, { variables: ["x", "y"] }).inspect(plain(box));
    expectTrue([[text, claim]], replace(f, { x: inner }), box, saw);
  },
);

check(
  "prints a derivative that compiles, and has the values of `derivative`",
  { cases: 500, useful: { compared: 0.35 } },
  {
    f: formulas({ numbers: [...DECIMALS, "pi", "e"] }),
    x: oneOf(0.3, -0.6, 1.7, 0.85),
    y: oneOf(0.45, -1.3, 2.2),
  },
  ({ f, x, y }, saw) => {
    const exact = derivative(compile(textOf(f), { variables: ["x", "y"] }), "x").inspect({ x, y });
    if (!exact.continuous) return;
    let text = "";
    try {
      text = derivativeText(textOf(f), ["x", "y"], ["x"]);
    } catch (error) {
      // Such as a factorial of x, in a branch that this point does not take.
      if (/no derivative that a formula can express/.test(error.message)) return;
      throw error;
    }
    const { enclosure, defined } = compile(text, { variables: ["x", "y"] }).inspect({ x, y });
    if (!defined) return;
    saw("compared");
    const agrees = enclosure.lo <= exact.enclosure.hi && exact.enclosure.lo <= enclosure.hi;
    insist(agrees, "the printed derivative has the value", { text, x, y, enclosure, exact });
  },
);
