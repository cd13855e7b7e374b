// Inputs on which a release proved what is false. The true values are from mpmath or by hand.

import { compile } from "@tightbound/expr-compiler";
import { interval, neg, sqr } from "@tightbound/interval";
import { expect, it } from "vitest";
import { contractors, pave, separators, solve } from "../src/index.ts";

it.each([
  ["if(x < 2, exp(x)+x+cos(x), 4*x^2-x^2-x) = 4", [0.9070028895444695]],
  ["if(x > -1, x^2-4*x+sin(x), -x) = 5", [-5, 5.1475]],
])("finds the roots of %s in both branches", (equation, roots) => {
  const { status, solutions } = solve(equation, { x: "[-10,10]" });
  expect(status).toBe("complete");
  expect(solutions.filter(({ unique }) => unique).map(({ box }) => box.x.lo)).toEqual(
    roots.map((root) => expect.closeTo(root, 3)),
  );
});

it("bounds the area of a set with two pieces", () => {
  // Midpoint rule over x. For each x the part of [-3, 3] that fails is known in closed form.
  const failing = (x) => {
    if (x < 0) return (2 * Math.sqrt(Math.max(0, 12 * x - 2))) / 3;
    return 2 * Math.max(0, 3 - Math.acos(Math.max(-1, Math.sin(x) - 3 * x * x - 1)));
  };
  let area = 36;
  for (let k = 0.5; k < 60_000; k++) area -= failing(k / 10_000 - 3) / 10_000;
  expect(area).toBeCloseTo(35.88, 2);
  const set = "if(x < 0, 4*x-2*y-3*y^2, sin(x)-cos(y)-3*x^2) <= 1";
  const { volume } = pave(set, { x: "[-3,3]", y: "[-3,3]" }).paving;
  expect([volume.lo < area, area < volume.hi, volume.hi - volume.lo < 0.01]).toEqual([true, true, true]);
});

it("lets a contractor call itself", () => {
  const withMirrorImage = contractors.union([
    "x in [1,2]",
    ({ x }) => {
      const mirrored = x.lo < 0 && withMirrorImage({ x: { lo: Math.max(0, -x.hi), hi: -x.lo } });
      return mirrored ? { x: neg(mirrored.x) } : null;
    },
  ]);
  // The second call finds the binding of the first.
  for (let call = 0; call < 2; call++)
    expect(withMirrorImage({ x: "[-3,3]" })).toEqual({ x: interval(-2, 2) });
});

it("keeps nothing from a call in which a registered function threw", () => {
  let fails = false;
  const sq = {
    point: (x) => x * x,
    continuous: true,
    partials: [compile("2*u")],
    interval: (x) => {
      if (fails && x.lo === x.hi) throw new Error("cancelled");
      return sqr(x);
    },
  };
  const set = separators.from("sq(x) <= 2", { functions: { sq } });
  separators.intersection(["sin(y) <= 0", set])({ x: "[1.4,1.45]", y: "[-10,9]" });
  fails = true;
  expect(() => set({ x: "[-1.45,-1.4]" })).toThrow("cancelled");
  fails = false;
  const { inside } = separators.complement(set)({ x: "[1.4,1.45]" });
  expect(inside).not.toBeNull();
  expect([inside.x.lo <= Math.SQRT2, inside.x.hi >= 1.45]).toEqual([true, true]);
});
