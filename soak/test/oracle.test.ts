// The oracle and the generator, on which all the other tests here rest.

import { readFileSync } from "node:fs";
import { compile } from "@tightbound/expr-compiler";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { finiteDouble, isTightest } from "../../tooling/testing/doubles.ts";
import {
  constraints,
  formulas,
  hasMeaning,
  OPERATIONS,
  parse,
  partsOf,
  R,
  SINGLE_OPERATIONS,
  term,
  textOf,
  truthAt,
  valueAt,
} from "../../tooling/testing/formulas/index.ts";
import * as Q from "../../tooling/testing/rational.ts";

const namesIn = (each) => partsOf(each).flatMap(({ kind, name }) => (kind === "call" ? [name] : []));

const usualName = (name) => OPERATIONS.find(({ entry }) => entry.names.includes(name)).name;

describe("the oracle", () => {
  it("knows every function in the compiler's table", () => {
    expect(OPERATIONS.map(({ name }) => name).filter((name) => !hasMeaning(name))).toEqual([]);
  });

  it("agrees with mpmath to 55 digits, and on where there is no value", () => {
    const file = new URL("../../packages/expr-compiler/test/vectors/functions.tsv", import.meta.url);
    const rows = readFileSync(file, "utf8").trim().split("\n");
    let unsure = 0;
    for (const row of rows) {
      const [text, x, y, digits] = row.split("\t");
      const found = valueAt(parse(text.replace(/^[\w.]+(?=\()/, usualName)), { x: Number(x), y: Number(y) });
      if (found === "unsure") unsure++;
      else if (found === "undefined" || digits === "undefined") expect(found, row).toBe(digits);
      else {
        const truth = Q.fromDecimal(digits);
        const allowed = Q.add(Q.mul(Q.abs(truth), Q.fromDecimal("1e-55")), Q.fromDecimal("1e-95"));
        for (const end of [found.lo, found.hi])
          expect(Q.compare(Q.abs(Q.sub(end, truth)), allowed), row).toBe(-1);
      }
    }
    expect(unsure).toBeLessThan(rows.length / 100);
  });

  it.each([
    "exp(ln(x)) - x",
    "sin(x)^2 + cos(x)^2 - 1",
    "tan(atan(x)) - x",
    "exp(x)*exp(-x) - 1",
    "sqrt(x)^2 - x",
    "atan(x) + atan(1/x) - pi/2",
    "sin(x + 1000*pi) - sin(x)",
  ])("keeps 0 between its bounds on %s, which are close", (text) => {
    fc.assert(
      fc.property(fc.double({ min: 1e-3, max: 100, noNaN: true }), (x) => {
        const found = valueAt(parse(text), { x });
        expect(R.misses({ lo: 0, hi: 0 }, found)).toBe(false);
        expect(R.isWithin({ lo: -1e-90, hi: 1e-90 }, found)).toBe(true);
      }),
    );
  });

  it.each([
    ["0.1 + 0.2 = 0.3", true],
    ["sqrt(0.09) = 0.3", true],
    ["if(1, 0, 1/0)", false],
    ["0*(1/0)", "undefined"],
    ["0 && sqrt(-1)", "undefined"],
    ["sqrt(2)^2 = 2", "unsure"],
    ["floor(exp(ln(2)))", "unsure"],
    ["tan(pi/2)", "unsure"],
    ["sqrt(sin(pi))", "unsure"],
    ["exp(1e9)", "unsure"],
  ])("says of %s: %s", (text, answer) => {
    expect(truthAt(parse(text), {})).toBe(answer);
  });

  it("finds the doubles around a fraction", () => {
    fc.assert(
      fc.property(finiteDouble, finiteDouble, (a, b) => {
        const product = Q.mul(Q.fromDouble(a), Q.fromDouble(b));
        fc.pre(Math.abs(a * b) < 1e308);
        expect(isTightest(R.doublesAround(R.real(product)), product)).toBe(true);
      }),
    );
  });
});

describe("the generator", () => {
  const sample = fc.sample(formulas(), 5000);

  it("uses every operation, and only text that compiles", () => {
    const used = new Set(sample.flatMap(namesIn));
    expect(OPERATIONS.map(({ name }) => name).filter((name) => !used.has(name))).toEqual([]);
    for (const each of [...SINGLE_OPERATIONS, ...sample.slice(0, 500), ...fc.sample(constraints(), 200)])
      expect(() => compile(textOf(each))).not.toThrow();
  });

  it("makes many formulas with a value, without one, with branches and with shared parts", () => {
    const share = (test) => sample.filter(test).length / sample.length;
    const at = (each) => valueAt(each, { x: 0.75, y: -1.5 });
    const calls = (each) => partsOf(each).filter(({ kind }) => kind === "call");
    expect(share((each) => typeof at(each) === "object")).toBeGreaterThan(0.7);
    expect(share((each) => at(each) === "undefined")).toBeGreaterThan(0.04);
    expect(share((each) => namesIn(each).includes("if"))).toBeGreaterThan(0.15);
    expect(share((each) => new Set(calls(each)).size < calls(each).length)).toBeGreaterThan(0.1);
  });

  it("shrinks a failing formula to its cause", () => {
    const { counterexample } = fc.check(
      fc.property(formulas({ depth: 4 }), (each) => !namesIn(each).includes("floor")),
      { numRuns: 5000 },
    );
    expect(textOf(counterexample[0])).toMatch(/^floor\([xy1]\)$/);
  });

  it("writes terms with exact numbers", () => {
    expect(textOf(term`${parse("x - 1")}*${-0.75} ${"<="} ${Q.ratio(2n, 14n)}`)).toBe(
      "((x - 1) * ((-3) / 4)) <= (1 / 7)",
    );
  });
});
