import { readFileSync } from "node:fs";
import { InvalidArgumentError, interval, LimitError } from "@tightbound/interval";
import { Vector } from "@tightbound/linalg-dense";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { add, compare, encloses, fromDouble, mul, ratio, sub } from "../../../tooling/testing/rational.ts";
import { readBox, toBox } from "../src/boxes/box.ts";
import { ROOT } from "../src/boxes/box-tree.ts";
import { type Box, Paving, splitBox } from "../src/index.ts";
import { PavingBuilder } from "../src/pavings/builder.ts";
import { BOUNDARY, INNER, OUTER } from "../src/pavings/labelled-tree.ts";
import { shell } from "./sample-pavings.ts";

type Point = Record<string, number>;

const holds = (box: Box, point: Point) =>
  Object.entries(box).every(([name, { lo, hi }]) => lo <= point[name] && point[name] <= hi);

/** Cuts are at whole numbers, so the points at halves stand for every cell, face and corner. */
const HALVES = Array.from({ length: 11 }, (_, k) => k / 2 - 0.5);
const pointsIn = (names: string[]) =>
  names.reduce<Point[]>(
    (points, name) => points.flatMap((point) => HALVES.map((at) => ({ ...point, [name]: at }))),
    [{}],
  );

/** A random paving, flat boxes included, and a set that it describes: each point follows any one of its boxes. */
function pavingsIn(names: string[]) {
  const draws = fc.array(fc.nat(959), { minLength: 200, maxLength: 200 });
  return fc.tuple(draws, fc.shuffledSubarray(names, { minLength: names.length })).map(([numbers, order]) => {
    let used = 0;
    const draw = (count: number) => numbers[used++ % numbers.length] % count;
    const builder = new PavingBuilder(order, Float64Array.from(order.flatMap(() => [draw(2), 4 - draw(4)])));
    builder.tree.walk((node, box, depth) => {
      const axis = draw(names.length);
      if (depth < 5 && draw(5) > 0)
        builder.split(node, axis, box[2 * axis] + draw(box[2 * axis + 1] - box[2 * axis] + 1));
      else builder.mark(node, ([INNER, INNER, OUTER, OUTER, BOUNDARY] as const)[draw(5)]);
    });
    const leaves = [...new Paving(builder).boxes()];
    const members = new Set(
      pointsIn(names)
        .filter((point) => {
          const own = leaves.filter(({ box }) => holds(box, point));
          const kind = own[draw(own.length || 1)]?.kind;
          return kind === "inner" || (kind === "boundary" && draw(2) === 0);
        })
        .map((point) => names.map((name) => point[name]).join()),
    );
    return {
      paving: new Paving(builder.snapshot()),
      has: (point: Point) => members.has(names.map((name) => point[name]).join()),
    };
  });
}

const plane = pavingsIn(["x", "y"]);
const isOffCuts = (point: Point) => Object.values(point).every((at) => !Number.isInteger(at));

describe("boxes", () => {
  it("come by name or position, and text is enclosed", () => {
    const { variables, bounds } = readBox({ y: "[0, 2*pi]", x: 1 }, ["x", "y"]);
    expect([variables, [...bounds]]).toEqual([
      ["x", "y"],
      [1, 1, 0, 6.283185307179587],
    ]);
    expect(readBox(Vector.from([interval(0, 1), interval(2, 3)]))).toEqual({
      variables: ["x0", "x1"],
      bounds: Float64Array.of(0, 1, 2, 3),
    });
    const odd = readBox(JSON.parse('{"__proto__": "[1, 2]"}'));
    expect(Object.entries(toBox(odd.variables, odd.bounds))).toEqual([["__proto__", interval(1, 2)]]);
  });

  it.each([
    [{ x: "[2, 1]" }, "the range of x"],
    [{ x: "[empty]" }, "empty set"],
    [{ x: NaN }, "the range of x"],
    [{}, "no range for x"],
    [{ x: 1, y: 1 }, "got y too"],
    [[1, 2], "1 sides"],
    [null, "got null"],
  ])("refuses %j", (box, cause) => {
    expect(() => readBox(box as never, ["x"])).toThrow(cause);
  });

  it("split into pieces that tile them", () => {
    expect(splitBox({ x: "[0, 1]", y: "[0, 6]" }, { y: 3 }).map(({ y }) => y.hi)).toEqual([2, 4, 6]);
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(finite, finite, fc.integer({ min: 1, max: 20 }), (a, b, parts) => {
        const whole = interval(Math.min(a, b), Math.max(a, b));
        const sides = splitBox({ x: whole }, parts).map(({ x }) => x);
        expect([...sides.map(({ lo }) => lo + 0), whole.hi + 0]).toEqual([
          whole.lo + 0,
          ...sides.map(({ hi }) => hi + 0),
        ]);
      }),
    );
    expect(() => splitBox({ x: "[0, 1]", y: "[0, 1]" }, 1001)).toThrow(LimitError);
    expect(() => splitBox({ x: "[0, inf]" }, 2)).toThrow("unbounded");
  });
});

describe("a paving", () => {
  it("bounds the exact volume of its boxes", () => {
    const cuts = fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { minLength: 3, maxLength: 3 });
    fc.assert(
      fc.property(cuts, ([a, b, c]) => {
        const builder = new PavingBuilder(["x", "y"], Float64Array.of(-0.1, 3.3, -0.7, 1.1));
        builder.mark(builder.peel(ROOT, builder.tree.root, [a, 2 + b, c, 1.1], BOUNDARY), INNER);
        const { volume } = new Paving(builder.snapshot());
        const side = (lo: number, hi: number) => sub(fromDouble(hi), fromDouble(lo));
        const inner = mul(side(a, 2 + b), side(c, 1.1));
        expect(encloses(volume, inner) && encloses(volume, mul(side(-0.1, 3.3), side(-0.7, 1.1)))).toBe(true);
        expect(compare(add(fromDouble(volume.lo), ratio(1n, 10n ** 14n)), inner)).toBe(1);
      }),
    );
    const { lo, hi } = shell(["x", "y"], 1 / 64).volume;
    expect([lo < 3 * Math.PI, 3 * Math.PI < hi, hi - lo < 0.5]).toEqual([true, true, true]);
  });

  it("may be unbounded or flat", () => {
    expect(Paving.fromBox({ x: "[0, inf]", y: "[0, 1]" }).volume).toEqual(
      interval(Number.MAX_VALUE, Infinity),
    );
    expect(Paving.fromBox({ x: "[0, inf]", y: 1 }).volume).toEqual(interval(0));
    const rest = Paving.fromBox({ x: "[-inf, inf]", y: "[-inf, inf]" }).difference(
      Paving.fromBox({ x: "[0, 1]", y: "[-inf, inf]" }),
    );
    expect(rest.components().map(({ hull }) => hull.x)).toEqual([
      interval(-Infinity, 0),
      interval(1, Infinity),
    ]);
    expect([-1, 0, 0.5].map((x) => rest.project(["x"]).contains({ x }))).toEqual([true, "unknown", false]);
    expect(Paving.fromBox({ x: 1 }).complement().hull).toBeNull();
  });

  it("keeps the point in which two sets touch", () => {
    const meeting = Paving.fromBox({ x: "[-1, 0]" }).intersection(Paving.fromBox({ x: "[0, 1]" }));
    expect(meeting.hull).toEqual({ x: interval(0) });
    expect(meeting.contains({ x: "[0.5, 7]" })).toBe(false);
  });

  it("gains no boxes from an operation with itself", () => {
    const ring = shell(["x", "y"], 1 / 16);
    expect(ring.intersection(ring).toJSON()).toEqual(ring.toJSON());
    expect(ring.union(ring).toJSON()).toEqual(ring.toJSON());
    expect(() => ring.union(Paving.fromBox({ x: 1, z: 1 }))).toThrow("got one in x, z");
  });

  it("is never wrong after a set operation, and loses nothing off the cuts", () => {
    fc.assert(
      fc.property(plane, plane, (a, b) => {
        const results = [
          a.paving.union(b.paving),
          a.paving.intersection(b.paving),
          a.paving.difference(b.paving),
          a.paving.complement(),
        ];
        const { root } = a.paving;
        for (const point of pointsIn(["x", "y"])) {
          const [p, q] = [a.has(point), b.has(point)];
          const truths = [p || q, p && q, p && !q, !p && holds(root, point)];
          const isSettled =
            isOffCuts(point) && ![a, b].some(({ paving }) => paving.contains(point) === "unknown");
          const answers = results.map((result) => result.contains(point));
          if (answers.some((answer, k) => answer !== truths[k] && (isSettled || answer !== "unknown")))
            return false;
        }
        return true;
      }),
      { numRuns: 400 },
    );
  });

  it.each([[["x"]], [["z", "x"]]])("is never wrong when projected onto %j", (kept) => {
    const space = pointsIn(["x", "y", "z"]);
    const keyOf = (point: Point) => kept.map((name) => point[name]).join();
    fc.assert(
      fc.property(pavingsIn(["x", "y", "z"]), ({ paving, has }) => {
        const shadow = paving.project(kept);
        const members = new Set(space.filter(has).map(keyOf));
        const proved = new Set(
          space.filter((point) => isOffCuts(point) && paving.contains(point) === true).map(keyOf),
        );
        return pointsIn(kept).every((point) => {
          const answer = shadow.contains(point);
          return answer === members.has(keyOf(point)) || (answer === "unknown" && !proved.has(keyOf(point)));
        });
      }),
      { numRuns: 150 },
    );
  });

  it("projects a shell onto a disc", () => {
    const disc = shell(["x", "y", "z"], 1 / 8).project(["x", "y"]);
    expect(disc.contains({ x: "[-1, 1]", y: "[-1, 1]" })).toBe(true);
    expect([disc.volume.lo > 10.5, disc.volume.hi < 14.5]).toEqual([true, true]);
    expect(() => disc.project(["x", "x"])).toThrow("named twice");
  });

  it("has the components that comparing all pairs gives", () => {
    const touch = (a: Box, b: Box) =>
      ["x", "y"].every((name) => a[name].lo <= b[name].hi && b[name].lo <= a[name].hi);
    fc.assert(
      fc.property(plane, ({ paving }) => {
        let groups: Box[][] = [];
        for (const { kind, box } of paving.boxes()) {
          if (kind === "outer") continue;
          const joined = groups.filter((group) => group.some((other) => touch(box, other)));
          groups = [...groups.filter((group) => !joined.includes(group)), [box, ...joined.flat()]];
        }
        const canonical = (all: Box[][]) =>
          all
            .map((group) =>
              group
                .map((box) => JSON.stringify(box))
                .sort()
                .join(),
            )
            .sort();
        const found = paving.components().map((component) => Array.from(component.boxes(), ({ box }) => box));
        expect(canonical(found)).toEqual(canonical(groups));
      }),
      { numRuns: 300 },
    );
  });

  it("may be a hundred thousand cuts deep", () => {
    const builder = new PavingBuilder(["x"], Float64Array.of(0, 100_000));
    let rest = ROOT;
    for (let cut = 1; cut < 100_000; cut++) {
      rest = builder.split(rest, 0, cut) + 1;
      builder.mark(rest - 1, cut % 2 ? INNER : OUTER);
    }
    const comb = Paving.fromJSON(new Paving(builder.snapshot()).toJSON());
    expect([comb.components().length, comb.volume]).toEqual([50_000, interval(50_000, 50_001)]);
  });
});

describe("a saved paving", () => {
  const saved = JSON.parse(readFileSync(new URL("fixtures/paving-v1.json", import.meta.url), "utf8"));

  it("of version 1 is read and written", () => {
    const paving = Paving.fromJSON(saved);
    expect([...paving.boxes("inner")]).toEqual([
      { kind: "inner", box: { x: interval(0, 1), y: interval(0.1 + 0.2, 1) } },
    ]);
    expect(paving.counts).toEqual({ inner: 1, boundary: 1, outer: 2 });
    expect(JSON.parse(JSON.stringify(paving))).toEqual(saved);
  });

  it("keeps every bit", () => {
    fc.assert(
      fc.property(fc.double({ noNaN: true, noDefaultInfinity: true }), (cut) => {
        const builder = new PavingBuilder(["x"], Float64Array.of(-Infinity, Infinity));
        builder.split(ROOT, 0, cut);
        const paving = new Paving(builder.snapshot());
        expect([...Paving.fromJSON(JSON.parse(JSON.stringify(paving))).boxes()]).toEqual([...paving.boxes()]);
      }),
    );
  });

  it.each([
    [{ format: "other" }, "format"],
    [{ version: 2 }, "version"],
    [{ extra: 1 }, "fields"],
    [{ variables: ["x", "x"] }, "variables[1]"],
    [
      {
        root: [
          { lo: 3, hi: 2 },
          { lo: 0, hi: 1 },
        ],
      },
      "root[0].hi",
    ],
    [{ root: [null, null] }, "root[0].lo"],
    [{ nodes: "sossbi" }, "nodes"],
    [{ nodes: "sossbix" }, "nodes[6]"],
    [{ nodes: "osssbio" }, "nodes[1]"],
    [{ nodes: "sosssio" }, "axes[3]"],
    [{ axes: [0, 0, 2] }, "axes[2]"],
    [{ cuts: [0, -1, 0.5] }, "cuts[1]"],
    [{ cuts: [0, "1", 0.5] }, "cuts[1]"],
  ])("is refused with %j", (change, place) => {
    expect(() => Paving.fromJSON({ ...saved, ...change })).toThrow(InvalidArgumentError);
    expect(() => Paving.fromJSON({ ...saved, ...change })).toThrow(place);
  });
});
