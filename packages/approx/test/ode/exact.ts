import { compile, enclosePrecise } from "@tightbound/expr-compiler";
import { wid } from "@tightbound/interval";
import { disjoint } from "@tightbound/interval/precise";
import { expect } from "vitest";

/** The bounds hold each of these constant formulas, and are narrower than `width`. */
export function expectHolds(bounds, formulas, width) {
  expect(wid(bounds)).toBeLessThan(width);
  for (const exact of formulas) {
    const { enclosure } = enclosePrecise(compile(exact), {}, { precision: 200 });
    expect(disjoint(enclosure, bounds), `${exact} in ${bounds}`).toBe(false);
  }
}
