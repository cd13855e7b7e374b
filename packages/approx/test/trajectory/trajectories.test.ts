import { interval, isMember } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import { apply, applyEach, FormulaTrajectory, SampledTrajectory, Tube } from "../../src/trajectory/index.ts";

const samplesOf = (trajectory, i = 0) => [...trajectory.columns[i]];

describe("sampled trajectories", () => {
  const tent = () => SampledTrajectory.fromSamples([0, 1, 3], [0, 4, 0]);

  it("interpolate, and enclose their lines", () => {
    const x = tent();
    expect([x.evaluate(2), x.first, x.last, `${x.enclose()} ${x.enclose("[0.5, 2.5]")}`]).toEqual([
      2,
      0,
      0,
      "[0, 4] [1, 4]",
    ]);
    expect(() => x.evaluate(4)).toThrow("t must be in the domain [0, 3], got 4");
    expect(
      SampledTrajectory.fromColumns([1, 0], [[5, 7]], ["u"])
        .component("u")
        .evaluate(0.25),
    ).toBe(6.5);
  });

  it("set, truncate, shift and resample without sharing samples", () => {
    const x = tent();
    const [later, part] = [x.shift(1), x.truncate("[0.5, 2]")];
    x.set(2, 9).set(-1, 1).set(4, 2).set(0, 7);
    expect([[...x.times], samplesOf(x)]).toEqual([
      [-1, 0, 1, 2, 3, 4],
      [1, 7, 4, 9, 0, 2],
    ]);
    expect([later.evaluate(1), samplesOf(part), samplesOf(tent().sample(part))]).toEqual([
      0,
      [2, 4, 2],
      [2, 4, 2],
    ]);
    expect(() => x.set(9, [1, 2])).toThrow("must be a scalar");
    expect(x.times.length).toBe(6);
  });

  it("find a constant step, also at the size of a Unix time", () => {
    expect(tent().constantStep()).toBeUndefined();
    expect(tent().sample(0.1).constantStep()).toBeCloseTo(0.1, 15);
    expect(tent().sample(0.01).shift(1.7e9).constantStep()).toBeCloseTo(0.01, 9);
    expect(tent().sample(0.7).constantStep()).toBeUndefined();
  });

  it("unwrap, integrate and differentiate", () => {
    const angles = SampledTrajectory.fromSamples([0, 1, 2, 3, 4], [170, -170, NaN, -10, 160]);
    expect(samplesOf(angles.unwrap(360))).toEqual([170, 190, NaN, 350, 520]);
    expect(samplesOf(tent().antiderivative(1))).toEqual([1, 3, 7]);
    const square = SampledTrajectory.fromSamples([0, 1, 3, 7], [0, 1, 9, 49]);
    const slopes = ["central", "forward", "backward"].map((scheme) => samplesOf(square.derivative(scheme)));
    expect(slopes).toEqual([
      [0, 2, 6, 14],
      [1, 4, 10, 10],
      [1, 1, 4, 10],
    ]);
  });

  it("draw seeded noise that fills its bounds evenly", () => {
    const draw = (seed) =>
      SampledTrajectory.random({ from: 1, to: 4000, step: 1 }, ["[2, 6]", "[2, 6]"], { seed });
    const counts = [2, 3, 4, 5].map((bin) => samplesOf(draw(1)).filter((x) => Math.floor(x) === bin).length);
    expect(counts.reduce((a, b) => a + b)).toBe(4000);
    for (const count of counts) expect(Math.abs(count - 1000)).toBeLessThan(110);
    expect(draw(1).last).toEqual(draw(1).last);
    expect(new Set([...draw(1).last, ...draw(2).last]).size).toBe(4);
  });

  it("combine on the times of all operands", () => {
    const y = SampledTrajectory.fromColumns([0.5, 2, 5], [[1, 4, 10]], ["u"]);
    const z = apply(
      [
        ["x*y_u", "y0 + k"],
        ["f", "1/(t - 1)"],
      ],
      { x: tent(), y, k: "0.5", f: FormulaTrajectory.from("t^2", "[0, 9]") },
    );
    expect([...z.times]).toEqual([0.5, 1, 2, 3]);
    expect(z.evaluate(1).toArray()).toEqual([
      [8, 2.5],
      [1, NaN],
    ]);
    expect(() => apply("x + w", { x: tent() })).toThrow('one of t, x, got "w"');
    expect(() => apply("y0", { y, y0: 1 })).toThrow("names two operands");
    expect(() => apply("x", { x: tent(), y: y.shift(9) })).toThrow("must be overlapping");
  });
});

describe("formula trajectories", () => {
  const f = FormulaTrajectory.from(
    [
      ["t^3", "2"],
      ["t", "-t"],
    ],
    "[0, 2]",
  );

  it("shift, differentiate and integrate", () => {
    expect(f.shift(1).derivative().last.toArray()).toEqual([
      [12, 0],
      [1, -1],
    ]);
    expect(f.component(1).shift(1).derivative().first).toBe(0);
    expect(String(f.truncate("[1, 2]").component("x1_1").enclose())).toBe("[-2, -1]");
    expect(f.antiderivative(0.001).last.get(0, 0)).toBeCloseTo(4, 5);
    expect(() => FormulaTrajectory.from("a*t", "[0, 1]")).toThrow('must be t, got "a"');
  });

  it("stay formulas when combined", () => {
    const g = apply("f0_0*f1_0 + k + t", { f, k: interval(0, 0.1) });
    expect([g.derivative().evaluate(2), isMember(0.1, g.enclose(0))]).toEqual([33, true]);
  });
});

it("applies one formula to each component, for every kind of signal", () => {
  const m = FormulaTrajectory.from(
    [
      ["t", "1"],
      ["t^2", "0"],
    ],
    "[0, 2]",
    ["a", "b", "c", "d"],
  );
  const scaled = applyEach("k*m + t", { k: 3, m });
  expect([scaled.component("c").last, scaled.derivative().last.toArray()]).toEqual([
    14,
    [
      [4, 1],
      [13, 1],
    ],
  ]);
  expect(applyEach("m - q", { m, q: scaled.sample(1) }).last.toArray()).toEqual([
    [-6, -4],
    [-10, -2],
  ]);
  const p = Tube.constant(["[1, 2]", 5], [0, 2]);
  expect(
    applyEach("p*s", { p, s: m.component("a") })
      .enclose(2)
      .toArray()
      .join(" "),
  ).toBe("[2, 4] [10, 10]");
  expect(() => applyEach("p + m", { p, m })).toThrow("m must be a vector of 2");
});

it("shares the times of steps that divide each other", () => {
  const line = FormulaTrajectory.from("t", "[0, 3]");
  expect(apply("a + b", { a: line.sample(0.1), b: line.sample(0.02) }).times.length).toBe(151);
});
