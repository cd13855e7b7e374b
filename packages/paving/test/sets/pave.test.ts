import { interval, max, subset, wid } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import { tickClock } from "../../../../tooling/testing/clock.ts";
import { compare, encloses, fromDecimal } from "../../../../tooling/testing/rational.ts";
import { toBox } from "../../src/boxes/box.ts";
import { contractors, Paving, pave, paveAsync, separators } from "../../src/index.ts";
import { readProblem } from "../../src/searches/inversion/problem.ts";
import { InversionSearch } from "../../src/searches/inversion/search.ts";

const PI = "3.14159265358979323846";
const DISC = "x^2 + y^2 <= 1";
const PLANE = { x: "[-2, 2]", y: "[-2, 2]" };
const sides = (paving, kind, name = "x") => Array.from(paving.boxes(kind), ({ box }) => box[name]);
const widths = (paving) =>
  Array.from(paving.boxes("boundary"), ({ box }) => Math.max(...Object.values(box).map(wid)));

function expectVolume(set, domain, exact, most, options = { tolerance: 0.01 }) {
  const { status, paving } = pave(set, domain, options);
  expect(status).toBe("complete");
  expect(encloses(paving.volume, fromDecimal(exact)), String(paving.volume)).toBe(true);
  expect(wid(paving.volume)).toBeLessThanOrEqual(most);
  return paving;
}

describe("volumes", () => {
  it("of a disc, with no boundary box over the tolerance", () => {
    expect(Math.max(...widths(expectVolume(DISC, PLANE, PI, 0.02)))).toBeLessThanOrEqual(0.01);
  });

  it("of a ball, of a disc in the whole plane, and of one with a given radius", () => {
    expectVolume("x^2 + y^2 + z^2 <= 1", ["[-1, 1]", "[-1, 1]", "[-1, 1]"], "4.18879020478639098", 0.5, {});
    expectVolume(DISC, { x: "[-inf, inf]", y: "[-inf, inf]" }, PI, 0.02);
    expect(expectVolume("hypot(x, y) <= e/2", { ...PLANE, e: 2 }, PI, 0.02).variables).toEqual(["x", "y"]);
  });

  it("of the benchmark's set, within IBEX's published bracket", () => {
    const { paving } = pave(
      "sin(x*y)+cos(x)*y^2 <= 0.5",
      { x: "[-5, 5]", y: "[-5, 5]" },
      { tolerance: 0.005 },
    );
    expect(subset(paving.volume, interval(67.468, 67.517))).toBe(true);
  });

  it.each([
    ["[0.1, 0.3]", "0.2"],
    ["0.7 +- 0.1", "0.2"],
    ["[1/3, 4/3]", "1"],
    ["[0, pi]", PI],
    ["0.1*[1, max(2, 4)]", "0.3"],
    ["1.5?1", "0.2"],
    ["[0, 0.1] + [0, 0.2]", "0.3"],
    ["[0.1, 0.1]", "0"],
    ["[0.1, 0.10000000000000000001]", "1e-20"],
  ])("hold for the domain %s as written", (x, length) => {
    expectVolume("x > -1", { x }, length, 2e-15);
  });

  it("put no inner box past a decimal edge", () => {
    const [inner] = sides(pave("x > 0", { x: "[0.1, 0.3]" }).paving, "inner");
    expect([compare(fromDecimal("0.1"), inner.lo), compare(fromDecimal("0.3"), inner.hi)]).toEqual([-1, 1]);
    expect(pave("x > 0", { x: "[1, 3]" }).paving.counts).toEqual({ inner: 1, boundary: 0, outer: 0 });
  });

  it("are settled where a formula is constant at its limit", () => {
    expectVolume("max(x, 0) - x <= 0", { x: "[-1, 2]" }, "2", 0.01);
  });

  it("bracket all values of an interval constant", () => {
    const { volume } = pave("x <= [1, 2]", { x: "[0, 3]" }, { tolerance: 0.1 }).paving;
    expect([volume.lo <= 1, volume.lo > 0.99, volume.hi >= 2, volume.hi < 2.01]).not.toContain(false);
  });
});

describe("undefined points", () => {
  const root = "sqrt(x) <= 1";
  it.each([
    [root, "1"],
    [`not (${root})`, "1"],
    [`x < 0 or ${root}`, "1"],
    [separators.complement(root), "1"],
    [separators.complement(separators.complement(root)), "1"],
    [separators.relaxed([root, "sqrt(x) > 5", "x < 5"], 1), "1"],
    [separators.chi(root, "x < 5", "x < 5"), "2"],
    [separators.complement(separators.inverseImage("u <= 1", { u: "sqrt(x)" })), "1"],
    [separators.projection("sqrt(x) <= t", { t: "[0, 1]" }), "1"],
    [separators.complement(separators.projection("sqrt(x) <= t", { t: "[0, 1]" })), "1"],
  ])("are never inner (%#)", (set, length) => {
    const paving = expectVolume(set, { x: "[-1, 2]" }, length, 0.03);
    expect(Math.min(...sides(paving, "inner").map(({ lo }) => lo))).toBeGreaterThanOrEqual(0);
  });

  it("do not matter in a branch that is not taken, or to another set of a union", () => {
    expectVolume("if(x < 0, x > -0.5, sqrt(x) <= 1)", { x: "[-1, 2]" }, "1.5", 0.03);
    expectVolume("if(x < 0, true, sqrt(x) < 1)", { x: "[-1, 2]" }, "2", 0.03);
    expectVolume(separators.union(["x < 0", root]), { x: "[-1, 2]" }, "2", 0.03);
  });
});

describe("sets of measure zero", () => {
  it("are kept, and never inner", () => {
    const { paving } = pave("x^2 + y^2 = 1", PLANE, { tolerance: 0.05 });
    expect([paving.counts.inner, paving.contains([1, 0]), paving.contains([0, 0])]).toEqual([
      0,
      "unknown",
      false,
    ]);
    expect(pave("x^2 + y^2 <= 0", PLANE).paving.contains([0, 0])).not.toBe(false);
    expect(pave("x^2 + y^2 < 0", PLANE).paving.hull).toBeNull();
  });

  it.each(["x != 0", "1/x^2 > 0", "abs(x) > 0"])("are cut out of the inner boxes of %s", (set) => {
    const paving = expectVolume(set, { x: "[-1, 1]" }, "2", 0.03);
    expect(sides(paving, "inner").filter(({ lo, hi }) => lo <= 0 && hi >= 0)).toEqual([]);
  });
});

describe("separators", () => {
  it("project a moving disc to a stadium", () => {
    const stadium = separators.projection("(x - t)^2 + y^2 <= 1", { t: "[-0.1, 0.9]" });
    expectVolume(stadium, PLANE, "5.14159265358979323846", 0.15, { tolerance: 0.05 });
  });

  it("take no witness outside a hidden range as written", () => {
    const beyond = separators.projection("t - x >= 0", { t: "[0, 0.1]" }, { tolerance: 0 });
    expect(beyond({ x: 0.1 }).outside).not.toBe(null);
    expect(beyond({ x: 0.09 }).outside).toBe(null);
  });

  it("take a registered function that has no derivatives", () => {
    const relu = { point: (x) => Math.max(x, 0), interval: (x) => max(x, 0), continuous: true };
    expectVolume(separators.from("relu(x) + y < 1", { functions: { relu } }), PLANE, "10", 0.1);
  });

  it("choose with chi, and leave no false boundary", () => {
    const paving = expectVolume(
      separators.chi("x < 0", "abs(y) <= 1", DISC),
      PLANE,
      "5.57079632679489662",
      0.02,
    );
    expect(paving.contains({ x: "[-0.1, 0.1]", y: "[-0.1, 0.1]" })).toBe(true);
  });

  it("multiply, and come from contractors or a user's function", () => {
    // Contraction settles all but a cell at each corner.
    expectVolume(separators.product(["abs(x) <= 1", "y in [0, 0.5]"]), PLANE, "1", 4 * 0.01 * 0.01);
    expectVolume(separators.fromContractors(DISC, "x^2 + y^2 >= 1"), PLANE, PI, 0.02);
    const left = () => ({ inside: { x: interval(-Infinity, 0) }, outside: { x: interval(0, Infinity) } });
    expectVolume(
      separators.intersection([separators.complement(left), DISC]),
      PLANE,
      "1.57079632679489662",
      0.02,
    );
    expect(expectVolume(contractors.from(DISC), PLANE, PI, 3.5, { tolerance: 0.1 }).counts.inner).toBe(0);
  });
});

describe("a search", () => {
  const fine = { tolerance: 1e-9 };

  it("is true and evenly refined wherever it stops", () => {
    for (const maxSteps of [0, 1, 10, 100, 1000]) {
      const { paving, ...outcome } = pave(DISC, PLANE, { ...fine, maxSteps });
      expect(outcome).toEqual({ status: "stopped", reason: "max-steps", warnings: [] });
      expect(encloses(paving.volume, fromDecimal(PI))).toBe(true);
      expect(Math.max(...widths(paving))).toBeLessThanOrEqual(30 / maxSteps);
    }
  });

  it("stops at its other limits", async () => {
    tickClock(2);
    expect(pave(DISC, PLANE, { ...fine, timeout: 5 }).reason).toBe("timeout");
    expect(pave(DISC, PLANE, { ...fine, maxBoxes: 500 }).reason).toBe("max-boxes");
    const controller = new AbortController();
    const reports = [];
    const onProgress = (progress) => reports.push(progress) && setTimeout(() => controller.abort());
    expect((await paveAsync(DISC, PLANE, { ...fine, signal: controller.signal, onProgress })).reason).toBe(
      "aborted",
    );
    expect(reports[0].boxes).toBeGreaterThan(reports[0].open);
  });

  it("ends where no double is left to cut at", () => {
    expectVolume("x^2 <= 2", { x: "[0, 2]" }, "1.41421356237309504880", 1e-14, { tolerance: 0 });
  });

  it("takes a tolerance for each variable", () => {
    const { paving } = pave("y <= x", PLANE, { tolerance: { x: 0.01, y: Infinity } });
    expect(Math.max(...sides(paving, "boundary").map(wid))).toBeLessThanOrEqual(0.01);
  });

  const options = { tolerance: 0.02 };
  const saved = (paving) => Paving.fromJSON(JSON.parse(JSON.stringify(paving)));

  it("resumes from a saved paving to the same result", () => {
    const resume = saved(pave(DISC, PLANE, { ...options, maxSteps: 77 }).paving);
    expect(pave(DISC, PLANE, { ...options, resume }).paving.toJSON()).toEqual(
      pave(DISC, PLANE, options).paving.toJSON(),
    );
  });

  it("can be cut into jobs of text and a box, which hand back what they leave open", () => {
    const search = new InversionSearch(readProblem(DISC, PLANE, options));
    search.step();
    for (let job = search.lend(); job !== undefined; job = search.lend()) {
      const { paving } = pave(DISC, toBox(["x", "y"], job.box), { ...options, maxSteps: 20 });
      search.adopt(job.leaf, saved(paving).labelled);
    }
    const paving = new Paving(search.builder.snapshot());
    expect(encloses(paving.volume, fromDecimal(PI))).toBe(true);
    expect(Math.max(...widths(paving))).toBeLessThanOrEqual(0.02);
  });

  it.each([
    [DISC, { x: "[0, 1]" }, {}, /no range for y/],
    [DISC, { x: 1, y: 2 }, {}, /at least one variable with a range/],
    [DISC, { x: "[0, inf]", y: "[0, 1]" }, {}, /x is unbounded/],
    [DISC, { x: "[0, 1", y: "[0, 1]" }, {}, /range of x/],
    [DISC, PLANE, { tolerance: NaN }, /tolerance/],
    [DISC, PLANE, { tolerance: { z: 1 } }, /z is not one of x, y/],
    [DISC, PLANE, { resume: Paving.fromBox({ x: "[0, 1]", y: "[0, 1]" }) }, /resume/],
    [({ x }) => ({ x }), PLANE, {}, /fromContractors/],
  ])("refuses bad input (%#)", (set, domain, given, message) => {
    expect(() => pave(set, domain, given)).toThrow(message);
  });
});
