import { describe, expect, it } from "vitest";
import * as Q from "../../../../tooling/testing/rational.ts";
import { solveMany, solveManyAsync } from "../../src/index.ts";

const spread = (count, from, to) =>
  Float64Array.from({ length: count }, (_, k) => from + ((to - from) * ((k * 7919) % count)) / count);
const kinds = ({ solutions }) => solutions.map((each) => (each.unique ? "unique" : each.reason)).join();
/** With no step allowed, a row has a count only if it did not need the general search. */
const NO_SEARCH = { maxSteps: 0 };

describe("solveMany", () => {
  it.each([
    ["x^3 + x = c", {}],
    ["c = x^3 + x", { x: [0, 10] }],
  ])("proves thousands of rows of %s without the general search", (equation, domain) => {
    const c = spread(5000, 0.001, 500);
    const { counts, solution } = solveMany(equation, domain, { c }, NO_SEARCH);
    const side = (x, row) => {
      const exact = Q.fromDouble(x);
      return Q.compare(Q.add(Q.mul(exact, Q.mul(exact, exact)), exact), c[row]);
    };
    const { lo, hi } = solution.x;
    const isRight = (row) =>
      side(lo[row], row) <= 0 && side(hi[row], row) >= 0 && hi[row] - lo[row] < 3e-15 * hi[row];
    expect([...counts.keys()].filter((row) => counts[row] !== 1 || !isRight(row))).toEqual([]);
  });

  it("keeps the roots of a monotonic equation to the range", () => {
    const c = spread(4000, 1, 20);
    const { counts } = solveMany("exp(x) = c", { x: [1, 2] }, { c }, NO_SEARCH);
    expect([...counts]).toEqual([...c].map((value) => Number(value > Math.E && value < Math.exp(2))));
  });

  it("finds the second root that the neighbouring rows lack", () => {
    const c = spread(3000, -0.5, 1);
    const { counts } = solveMany("x*exp(x) = c", {}, { c });
    expect([...counts]).toEqual([...c].map((value) => (value >= 0 ? 1 : value > -Math.exp(-1) ? 2 : 0)));
  });

  it("encloses planted solutions of a system, and heeds inequalities", () => {
    const planted = Array.from({ length: 60 }, (_, k) => [BigInt(3 * k - 100), BigInt(7 * k + 101)]);
    const columns = {
      s: planted.map(([x, y]) => `${x + y}e-2`),
      p: planted.map(([x, y]) => `${x * y}e-4`),
    };
    const system = ["x + y = s", "x*y = p"];
    const domain = { x: [-9, 9], y: [-9, 9] };
    expect(new Set(solveMany(system, domain, columns, NO_SEARCH).counts)).toEqual(new Set([2]));
    const { row, counts } = solveMany([...system, "x < y"], domain, columns, NO_SEARCH);
    for (const [k, [x, y]] of planted.entries()) {
      const { box } = row(k).solutions[0];
      expect([counts[k], Q.encloses(box.x, Q.ratio(x, 100n)), Q.encloses(box.y, Q.ratio(y, 100n))]).toEqual([
        1,
        true,
        true,
      ]);
    }
  });

  it("inverts the normal distribution, whose slope is rewritten", () => {
    const { solution } = solveMany("normcdf(x) = p", { x: [-5, 5] }, { p: ["0.975", "0.001"] }, NO_SEARCH);
    // From mpmath.
    for (const [k, truth] of ["1.95996398454005423552459", "-3.09023230616781354154040"].entries())
      expect(Q.encloses({ lo: solution.x.lo[k], hi: solution.x.hi[k] }, Q.fromDecimal(truth))).toBe(true);
  });

  it("tells roots at an edge, multiple roots and exact ones as solve does", () => {
    const { row } = solveMany(
      "x^2 = c",
      { x: "[0, 0.3]" },
      { c: ["0.09", "0.0900000000000000001", 0, 0.0625] },
    );
    expect([0, 2, 3].map((k) => kinds(row(k)))).toEqual(["unique", "singular", "unique"]);
    expect(kinds(row(1))).not.toBe("unique");
    expect(String(row(3).solutions[0].box.x)).toBe("[0.25, 0.25]");
  });

  it("takes an interval as an unknown constant", () => {
    const { solution, row } = solveMany("x^2 = c", { x: [0, 9] }, { c: ["[4, 4.004]", "[4, 9]", "[-1, 1]"] });
    expect([solution.x.lo[0] <= 2, solution.x.hi[0] > 2.0009997, solution.x.hi[0] < 2.0011]).toEqual([
      true,
      true,
      true,
    ]);
    expect([solution.x.lo[1] <= 2, solution.x.hi[1] >= 3]).toEqual([true, true]);
    expect(kinds(row(2))).not.toMatch(/unique|^$/);
  });

  it("claims nothing of a missing value", () => {
    const { counts, row, solution } = solveMany("x = c", {}, { c: [null, " ", NaN, Infinity, 2] });
    expect([[...counts], row(0).status, solution.x.lo[0]]).toEqual([[-1, -1, -1, -1, 1], "missing", NaN]);
    expect(solveMany("x = c", {}, { c: [] }).counts).toHaveLength(0);
  });

  it("gives digits for the cells as written", () => {
    const { row } = solveMany("x^2 = c", {}, { c: ["0.2", 0.2] }, { digits: 25 });
    expect(row(0).solutions[1].digits.x.value).toBe("0.4472135954999579392818347");
    expect(row(1).solutions[0].digits.x.value).toBe("-0.4472135954999579516945055");
  });

  it("keeps to its limits", async () => {
    const stopped = await solveManyAsync(
      "x^2 = c",
      { x: [0, 3] },
      { c: [2] },
      { signal: AbortSignal.abort() },
    );
    expect([stopped.reason, stopped.counts[0], kinds(stopped.row(0))]).toEqual(["aborted", -1, "unexplored"]);
    const many = solveMany("sin(x) = c", { x: [0, 60] }, { c: [0.5, 2] }, { maxSolutions: 5 });
    expect([many.status, many.row(0).reason, ...many.counts]).toEqual(["complete", "max-solutions", -1, 0]);
  });

  it.each([
    [{ c: [1, 2] }, { c: [1] }, "c has both a range and a column"],
    [{}, { x: [1], c: [1] }, "none to solve for"],
    [{}, { c: [1], k: [1, 2] }, "the column k has 2 rows, but c has 1"],
    [{}, { c: [1, "one +"] }, "row 1 of c"],
    [{}, { c: 3 }, "the column c must be"],
  ])("refuses %j with %j", (domain, columns, message) => {
    expect(() => solveMany("x = c", domain, columns)).toThrow(message);
  });
});
