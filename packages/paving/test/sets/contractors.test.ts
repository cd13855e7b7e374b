import { cos, EMPTY, ENTIRE, intersection, interval, mul, sin, wid } from "@tightbound/interval";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encloses, fromDecimal, ratio } from "../../../../tooling/testing/rational.ts";
import { contractors } from "../../src/index.ts";
import { boxAround, coordinate, holds, reach } from "./random-boxes.ts";

/** Expects sides within 1e-9 of these bounds. */
function expectNear(box, sides) {
  for (const [name, [lo, hi]] of Object.entries(sides)) {
    expect(box[name].lo, `${name}.lo`).toBeCloseTo(lo, 9);
    expect(box[name].hi, `${name}.hi`).toBeCloseTo(hi, 9);
  }
}

describe("known answers", () => {
  it("keeps negative bases in x^y = z", () => {
    expect(contractors.from("x^y = z")({ x: "[-4, 4]", y: 2, z: "[-16, 16]" }).x).toEqual(interval(-4, 4));
  });

  it("keeps π/2 in z = atan2(1, 0)", () => {
    const { z } = contractors.from("z = atan2(1, 0)")({ z: "[-100, 100]" });
    expect(encloses(z, fromDecimal("1.57079632679489661923132169163975"))).toBe(true);
    expect(wid(z)).toBeLessThan(1e-14);
  });
});

describe("from", () => {
  it("propagates along a chain, by name or by position", () => {
    const chain = contractors.from(["a = b + 1", "b = 2*c", "c in [1, 2]"]);
    expect(chain.variables).toEqual(["a", "b", "c"]);
    expectNear(chain([ENTIRE, ENTIRE, ENTIRE]), { a: [3, 5], b: [2, 4] });
    expectNear(chain({ z: "[0, 1]", c: ENTIRE, b: ENTIRE, a: "[0, 4]" }), { z: [0, 1], c: [1, 1.5] });
  });

  it("knows strict inequalities, `not in` and choices", () => {
    expect(contractors.from("x < 0")({ x: "[0, 1]" })).toBe(null);
    expect(contractors.from("x <= 0")({ x: "[0, 1]" })).toEqual({ x: interval(0) });
    expectNear(contractors.from("x not in [0, 2]")({ x: "[1, 5]" }), { x: [2, 5] });
    expect(contractors.from("x not in [0, 2]")({ x: "[0, 2]" })).toBe(null);
    expectNear(contractors.from(["y = x", "x = 1 or x = 2"])({ x: ENTIRE, y: ENTIRE }), { y: [1, 2] });
  });

  it("passes the empty set on", () => {
    expect([null, { x: EMPTY }].map((box) => contractors.from("x > 0")(box))).toEqual([null, null]);
  });
});

describe("a user's function", () => {
  const positive = ({ x }) => ({ x: intersection(x, interval(0, Infinity)) });

  it("combines with built contractors over other variables", () => {
    const both = contractors.fixpoint(contractors.intersection(["y = 2*x", positive]));
    expectNear(both({ y: "[-9, 9]", x: "[-1, 1]" }), { x: [0, 1], y: [0, 2] });
    expect(both({ y: "[-9, 9]", x: "[-2, -1]" })).toBe(null);
    expectNear(contractors.inverseImage(positive, { x: "1 - u" })({ u: "[0, 5]" }), { u: [0, 1] });
  });

  it("cannot enlarge a box", () => {
    expect(contractors.intersection([() => ({ x: ENTIRE })])({ x: 1 })).toEqual({ x: interval(1) });
  });

  it.each([
    [() => {}, /got undefined/],
    [async () => null, /got an object of type Promise/],
    [() => ({ z: 1 }), /names z/],
    [() => ({ x: NaN }), /NaN/],
  ])("is refused if it returns no contraction (%#)", (contractor, message) => {
    expect(() => contractors.intersection([contractor])({ x: 1 })).toThrow(message);
  });
});

describe("combinations", () => {
  it("relaxes to the exact hull on a line, where closed ends count", () => {
    const side = fc.tuple(fc.nat(9), fc.nat(4)).map(([lo, width]) => interval(lo, lo + width));
    const property = fc.property(fc.array(side, { maxLength: 8 }), fc.nat(8), (sides, outliers) => {
      const points = Array.from({ length: 14 }, (_, x) => x).filter(
        (x) => sides.filter(({ lo, hi }) => x < lo || x > hi).length <= outliers,
      );
      const kept = contractors.relaxed(
        sides.map((x) => () => ({ x })),
        outliers,
      )({ x: "[0, 13]" });
      expect(kept).toEqual(points.length > 0 ? { x: interval(points[0], points.at(-1)) } : null);
    });
    fc.assert(property, { numRuns: 300 });
  });

  it("unites, multiplies, projects and renames", () => {
    expectNear(contractors.union(["x = 1", "x = 3", "x = 9"])({ x: "[0, 5]" }), { x: [1, 3] });
    const unit = contractors.from("x^2 <= 1");
    const square = contractors.product([unit, contractors.inverseImage(unit, { x: "y" })]);
    expectNear(square({ x: ENTIRE, y: "[0, 5]" }), { x: [-1, 1], y: [0, 1] });
    const { x } = contractors.projection("x = t*(1 - t)", { t: "[0, 1]" })({ x: ENTIRE, t: 7 });
    expect([x.lo <= 0, x.hi >= 0.25, x.hi < 0.26]).toEqual([true, true, true]);
  });

  it("shaves what propagation leaves", () => {
    const [system, box] = [contractors.from(["x + y = 2", "x - y = 0"]), { x: "[-9, 11]", y: "[-9, 11]" }];
    expect(wid(system(box).x)).toBe(20);
    expectNear(contractors.fixpoint(contractors.shave(system))(box), { x: [1, 1], y: [1, 1] });
  });

  it.each([
    [() => contractors.product(["x > 0", "x < y"]), /share x/],
    [() => contractors.relaxed(["x > 0"], -1), /outliers/],
    [() => contractors.union("x > 0"), /array/],
    [() => contractors.union([5]), /got 5/],
    [() => contractors.from("x > y")({ x: 1 }), /no range for y/],
    [() => contractors.fixpoint("x > 0", { ratio: 2 }), /ratio/],
    [() => contractors.newton(["x = 1", "x < 2"]), /only equations, got `x < 2`/],
    [() => contractors.polar({ r: "d" }), /got r/],
    [() => contractors.gaussSeidel({ a: [[1, 2]], b: [1], variables: ["x"] }), /2 variables/],
    [() => new Array(30).fill("x > 0").reduce((a) => contractors.union([a, a])), /1000000 parts/],
    [() => new Array(600).fill("x > 0").reduce((a, b) => contractors.union([a, b])), /at most 500/],
  ])("refuses bad input (%#)", (call, message) => {
    expect(call).toThrow(message);
  });
});

describe("newton", () => {
  it("closes in on a simple zero", () => {
    const { x } = contractors.newton("sqrt(x) + (x + 1)*cos(x)")({ x: "[2, 3]" });
    expect(encloses(x, fromDecimal("2.05904525341514378868063615534"))).toBe(true);
    expect(wid(x)).toBeLessThan(1e-14);
  });

  it("keeps planted zeros, with parameters and beside poles", () => {
    const reaches = fc.tuple(reach, reach, reach, reach, reach, reach);
    const equations = ["x*y + x = p", "y/(x + 3) = 2"];
    const property = fc.property(
      fc.integer({ min: -2, max: 4 }),
      reaches,
      fc.boolean(),
      (x, widths, isFree) => {
        const point = { x, y: 2 * (x + 3), p: x * (2 * x + 7) };
        const contract = contractors.newton(equations, isFree ? {} : { unknowns: ["x", "y"] });
        expect(holds(contract(boxAround(point, widths)), point)).toBe(true);
      },
    );
    fc.assert(property);
  });
});

describe("distance", () => {
  it("gives the least box", () => {
    const kept = contractors.distance(
      ["x", "y"],
      [1, 1],
      "d",
    )({ x: "[4, 100]", y: "[5, 100]", d: "[0, 13]" });
    expectNear(kept, { x: [4, 1 + Math.sqrt(153)], y: [5, 1 + Math.sqrt(160)], d: [5, 13] });
    expectNear(contractors.distance(["x"], ["0.5"], interval(1, 2))({ x: "[0, 9]" }), { x: [1.5, 2.5] });
  });
});

describe("polar", () => {
  const polar = contractors.polar();
  const free = { x: ENTIRE, y: ENTIRE, rho: ENTIRE, theta: ENTIRE };

  it("allows every angle at the origin, and no negative radius", () => {
    expectNear(polar({ ...free, x: 0, y: 0, theta: "[-7, 1]" }), { rho: [0, 0], theta: [-7, 1] });
    expectNear(polar({ ...free, x: "[0, 1]", y: "[0, 1]", theta: "[-2, -1]" }), { x: [0, 0], y: [0, 0] });
    expect(polar({ ...free, rho: "[-2, -1]" })).toBe(null);
  });

  it("is tight across the wrap, in any turn", () => {
    const west = { ...free, x: "[-2, -1]", y: "[-1, 1]" };
    const [from, to] = [0.75 * Math.PI, 1.25 * Math.PI];
    expectNear(polar({ ...west, theta: "[0, 6]" }), { theta: [from, to], rho: [1, Math.sqrt(5)] });
    expectNear(polar({ ...west, theta: "[-4, 0]" }), { theta: [-to, -from] });
    expectNear(polar({ ...west, theta: "[0, 200*pi]" }), { theta: [from, to + 198 * Math.PI] });
    expect(polar({ ...west, theta: "[0, inf]" }).theta.lo).toBeCloseTo(from, 9);
    expect(polar({ ...west, theta: "[-2, 2]" })).toBe(null);
    expectNear(polar({ ...free, rho: "[1, 2]", theta: "[3, 4]" }), {
      x: [-2, Math.cos(4)],
      y: [2 * Math.sin(4), 2 * Math.sin(3)],
    });
  });

  it("takes formulas for its coordinates", () => {
    const bearing = contractors.polar({ x: "3 - px", y: "4 - py", rho: 5, theta: "pi/2" });
    expectNear(bearing({ px: ENTIRE, py: ENTIRE }), { px: [3, 3], py: [-1, -1] });
  });

  it("keeps planted points", () => {
    const angle = fc.oneof(
      fc.integer({ min: -40, max: 40 }).map((k) => (k * Math.PI) / 2),
      coordinate.map((v) => 20 * v),
      coordinate.map((v) => 1e14 + v),
      fc.constantFrom(-1e14, 1e22, -1e300),
    );
    const reaches = fc.array(fc.oneof(reach, fc.constant(30)), { minLength: 8, maxLength: 8 });
    const property = fc.property(coordinate.map(Math.abs), angle, reaches, (rho, theta, widths) => {
      const [x, y] = [mul(rho, cos(theta)), mul(rho, sin(theta))];
      const box = boxAround({ rho, theta, x: x.lo, y: y.lo }, widths);
      const covering = (side, { hi }) => interval(side.lo, Math.max(side.hi, hi));
      const kept = polar({ ...box, x: covering(box.x, x), y: covering(box.y, y) });
      expect(holds(kept, { rho, theta })).toBe(true);
      expect([intersection(kept.x, x), intersection(kept.y, y)]).not.toContain(EMPTY);
    });
    fc.assert(property, { numRuns: 1500 });
  });
});

describe.each(["gaussSeidel", "gaussElimination"])("%s", (method) => {
  const variables = ["x", "y"];

  it("solves a system that needs its preconditioner or a pivot", () => {
    const contract = contractors[method]({
      a: [
        [1, 2],
        [3, 3],
      ],
      b: ["0.1", 1],
      variables,
    });
    const { x, y } = contract({ x: "[-9, 9]", y: "[-9, 9]" });
    expect([encloses(x, ratio(17n, 30n)), encloses(y, ratio(-7n, 30n)), wid(x) < 1e-12]).toEqual([
      true,
      true,
      true,
    ]);
    expect(contract({ x: "[1, 9]", y: "[-9, 9]" })).toBe(null);
  });

  it("keeps planted solutions of uncertain, singular and unbounded systems", () => {
    const small = fc.integer({ min: -3, max: 3 });
    const entry = fc.tuple(small, fc.constantFrom(0, 0, 0, 0.125, 2, Infinity));
    const row = fc.tuple(entry, entry);
    const reaches = fc.tuple(reach, reach, reach, reach);
    const property = fc.property(
      fc.tuple(row, row),
      small,
      small,
      reaches,
      fc.boolean(),
      (rows, x, y, widths, precondition) => {
        const a = rows.map((entries) => entries.map(([value, spread]) => interval(value, value + spread)));
        const b = rows.map(([[p], [q]]) => p * x + q * y);
        const contract = contractors[method]({ a, b, variables }, { precondition });
        expect(holds(contract(boxAround({ x, y }, widths)), { x, y })).toBe(true);
      },
    );
    fc.assert(property);
  });
});
