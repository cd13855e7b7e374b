// Each step of the proofs by itself, against fractions. A whole proof has so much slack that it can hide a lost term.
import fc from "fast-check";
import { expect, test } from "vitest";
import { finiteDouble } from "../../../../tooling/testing/doubles.ts";
import {
  abs,
  add,
  compare,
  encloses,
  fromDouble,
  mul,
  ratio,
  sub,
} from "../../../../tooling/testing/rational.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { AccurateSum } from "../../src/kernels/accurate-sum.ts";
import { addBalls, ballOf, ballProduct, boundsOf, magnitude, upperProduct } from "../../src/kernels/ball.ts";
import { boundFeedback, distanceFromIdentity, proveContraction } from "../../src/verified/contraction.ts";
import { scaleRows, spectralNormBound } from "../../src/verified/eigenvalue-bounds.ts";
import { fineOf, fineProduct } from "../../src/verified/fine.ts";
import { encloseNormwise } from "../../src/verified/normwise.ts";
import { scaleBounds } from "../../src/verified/scaled-bounds.ts";
import { exactly, exactProduct, exactSolve, seeds, table, transposeOf } from "./exact.ts";

const plane = (rows) => ({
  rows: rows.length,
  columns: rows[0].length,
  data: Float64Array.from(rows.flat()),
});
const sizes = (rows) => rows.map((row) => row.map(Math.abs));
const side = fc.integer({ min: 1, max: 4 });

/** Products of two of these are ordinary, subnormal, lost to underflow, or just above all that. */
const exponent = fc.constantFrom(0, 0, -450, -500, -520, -537, -540, -1060);
/** With a spread, sums have terms of very different sizes. */
const source = fc.tuple(seeds, exponent, fc.constantFrom(0, 0, 30, 90)).map(([random, power, spread]) => {
  return () => random() * 2 ** Math.round(power + spread * random());
});

function expectWithin({ mid, rad }, exact, head) {
  for (const [at, value] of exact.flat().entries()) {
    const centre = add(fromDouble(head?.data[at] ?? 0), fromDouble(mid.data[at]));
    expect(compare(abs(sub(value, centre)), rad?.data[at] ?? 0)).toBeLessThanOrEqual(0);
  }
}

function expectAtLeast({ data }, exact) {
  for (const [at, value] of exact.flat().entries())
    expect(compare(abs(value), data[at])).toBeLessThanOrEqual(0);
}

/** The member of a ball that is farthest from zero, or nearest to it. */
const member = (mid, rad, direction) =>
  mid.map((row, i) =>
    row.map((x, j) => add(fromDouble(x), fromDouble(direction * Math.sign(x) * rad[i][j]))),
  );

test("a product of balls holds the products of their members, in plain loops and in the kernels", () => {
  const shape = fc.oneof(fc.tuple(side, side, side), fc.constant([2, 260, 2]));
  const width = fc.constantFrom(0, 0, 1e-17, 0.5);
  const property = fc.property(source, source, shape, width, width, (left, right, [m, k, n], ...widths) => {
    const [a, b] = [table(m, k, left), table(k, n, right)];
    const [aRad, bRad] = [a, b].map((x, p) => sizes(x).map((row) => row.map((size) => size * widths[p])));
    const ball = (mid, rad, isWide) => ({ mid: plane(mid), rad: isWide ? plane(rad) : undefined });
    const product = ballProduct(ball(a, aRad, widths[0]), ball(b, bRad, widths[1]));
    for (const way of [1, -1])
      expectWithin(product, exactProduct(member(a, aRad, way), member(b, bRad, way)));
    expectAtLeast(
      upperProduct(plane(sizes(a)), plane(sizes(b))),
      exactProduct(exactly(sizes(a)), exactly(sizes(b))),
    );
  });
  fc.assert(property, runs(100));
});

test("a long sum is bounded although each small term is rounded away", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 40, max: 200 }),
      fc.double({ min: 0.6, max: 0.99, noNaN: true }),
      (k, share) => {
        const [a, b] = [table(1, k, (_, j) => (j === 0 ? 1 : share * 2 ** -53)), table(k, 1, () => 1)];
        const exact = exactProduct(exactly(a), exactly(b));
        expectAtLeast(upperProduct(plane(a), plane(b)), exact);
        expectWithin(ballProduct({ mid: plane(a) }, { mid: plane(b) }), exact);
      },
    ),
    runs(10),
  );
});

test("balls hold their bounds, sums and sizes", () => {
  const moderate = finiteDouble.filter((x) => Math.abs(x) < 1e300);
  const property = fc.property(moderate, moderate, moderate, moderate, (w, x, y, z) => {
    const one = (value) => plane([[value]]);
    const bounds = { lo: one(Math.min(x, y)), hi: one(Math.max(x, y)) };
    const { head, tail = { mid: one(0) } } = fineOf(bounds);
    for (const end of [x, y]) {
      expectWithin(ballOf(bounds), exactly([[end]]));
      expectWithin(tail, exactly([[end]]), head);
    }
    const [first, second] = [
      { mid: one(x), rad: one(Math.abs(w)) },
      { mid: one(y), rad: one(Math.abs(z)) },
    ];
    expectWithin(addBalls({ mid: one(x) }, { mid: one(y) }, -1), [[sub(fromDouble(x), fromDouble(y))]]);
    for (const way of [1, -1]) {
      const [p, q] = [add(fromDouble(x), fromDouble(way * w)), add(fromDouble(y), fromDouble(way * z))];
      expectWithin(addBalls(first, second), [[add(p, q)]]);
      expectAtLeast(magnitude(first), [[p]]);
      expectAtLeast(distanceFromIdentity(first), [[sub(ratio(1n), p)]]);
      const { lo, hi } = boundsOf(first, one(y));
      expect(encloses({ lo: lo.data[0], hi: hi.data[0] }, add(p, fromDouble(y)))).toBe(true);
    }
  });
  fc.assert(property, runs(500));
});

test("scaled bounds round outward where they underflow or overflow", () => {
  const property = fc.property(finiteDouble, fc.integer({ min: -1200, max: 1200 }), (x, n) => {
    const point = plane([[x]]);
    const { lo, hi } = scaleBounds({ lo: point, hi: point }, { rows: [n], columns: [0] });
    const factor = n < 0 ? ratio(1n, 1n << BigInt(-n)) : ratio(1n << BigInt(n));
    expect(encloses({ lo: lo.data[0], hi: hi.data[0] }, mul(fromDouble(x), factor))).toBe(true);
  });
  fc.assert(property, runs(1000));
});

test("a sum in triple precision holds the exact one, also when all but its errors cancel", () => {
  const property = fc.property(source, source, fc.integer({ min: 1, max: 12 }), (left, right, k) => {
    const [a, b] = [table(2, k, left), table(k, 2, right)];
    const exact = exactProduct(exactly(a), exactly(b));
    const sum = new AccurateSum(plane(table(2, 2, () => 0))).addProduct(plane(a), plane(b));
    const { head, tail } = sum.enclose();
    expectWithin(tail, exact, head);
    const rest = sum
      .addProduct(plane(a.map((row) => row.map((x) => -x).reverse())), plane(b.toReversed()))
      .enclose();
    expectWithin(
      rest.tail,
      table(2, 2, () => ratio(0n)),
      rest.head,
    );

    const terms = b.flat();
    const total = new AccurateSum(plane([[0]]));
    for (const term of [...terms, ...terms.map((x) => -x)]) total.add(plane([[term]]));
    expectWithin(total.enclose().tail, [[ratio(0n)]], total.enclose().head);
  });
  fc.assert(property, runs(200));
});

test("a fine product holds the exact one, whether it is summed or split for the kernels", () => {
  const check = (n) => (random, spread, width) => {
    // Entries of one sign and size take the partial sums of a split product to their limit.
    const draw = () => (1.9 + random() / 11) * 2 ** Math.round(spread * random());
    const [a, lo] = [table(n, n, draw), table(n, n, draw)];
    const hi = lo.map((row) => row.map((x) => x * (1 + width)));
    const { head, tail } = fineProduct(plane(a), fineOf({ lo: plane(lo), hi: plane(hi) }));
    for (const b of [lo, hi]) {
      const exact = exactProduct(exactly([a[0]]), exactly(b.map((row) => row.slice(0, 3))));
      expectWithin(tail, exact, head);
    }
  };
  const inputs = [seeds, fc.constantFrom(0, 0, 20), fc.constantFrom(0, 0, 3e-16, 0.1)];
  fc.assert(fc.property(...inputs, check(3)), runs(50));
  fc.assert(fc.property(...inputs, check(272)), runs(4));
});

test("a contraction is proved only below a spectral radius of 1, and bounds the feedback", () => {
  const rate = fc.constantFrom(1e-3, 0.5, 0.99, 1 - 2e-15, 1, 1, 1 + 2e-16);
  let proved = 0;
  const property = fc.property(seeds, side, rate, source, (random, n, rowSum, draw) => {
    const c = sizes(table(n, n, random)).map((row) =>
      row.map((x) => (rowSum * x) / row.reduce((s, y) => s + y)),
    );
    const contraction = proveContraction(plane(c));
    if (!contraction) return;
    proved++;
    const complement = exactly(c).map((row, i) => row.map((x, j) => sub(ratio(BigInt(i === j)), x)));
    // The spectral radius of c ≥ 0 is below 1 exactly if (I − c)⁻¹·1 is positive.
    for (const [x] of exactSolve(
      complement,
      table(n, 1, () => ratio(1n)),
    ).x)
      expect(compare(x, 0)).toBe(1);
    const z = table(n, 1, draw);
    const worst = exactSolve(complement, exactly(sizes(z))).x;
    expectAtLeast(boundFeedback(contraction, { mid: plane(z) }), exactProduct(exactly(c), worst));
  });
  fc.assert(property, runs(300));
  expect(proved).toBeGreaterThan(50);
});

test("weights that are only just kept prove no contraction", () => {
  // The bound on c·1 is 1 exactly for one of these, and a gap of 0 would bound nothing.
  for (let steps = 0; steps < 64; steps++) {
    const contraction = proveContraction(plane([[1 - steps * 2 ** -53]]));
    expect(contraction === undefined || contraction.gaps[0] > 0).toBe(true);
  }
});

test("the bound on a spectral norm holds for a matrix of rank one, where it is sharp", () => {
  const property = fc.property(source, fc.integer({ min: 1, max: 9 }), fc.boolean(), (draw, n, isRow) => {
    const row = sizes(table(1, n, draw));
    const bound = fromDouble(spectralNormBound(plane(isRow ? row : transposeOf(row))));
    const [[squared]] = exactProduct(exactly(row), exactly(transposeOf(row)));
    expect(compare(squared, mul(bound, bound))).toBeLessThanOrEqual(0);
  });
  fc.assert(property, runs(200));
});

test("scaled rows hold the exact products", () => {
  const property = fc.property(source, source, (left, right) => {
    const [d, x] = [left(), table(1, 3, right)];
    expectWithin(scaleRows(Float64Array.of(d), plane(x)), exactProduct(exactly([[d]]), exactly(x)));
  });
  fc.assert(property, runs(100));
});

test("the bound in norm reaches the solution of the member that is nearest to singular", () => {
  const property = fc.property(
    seeds,
    side,
    fc.double({ min: 0.01, max: 0.9, noNaN: true }),
    (random, n, radius) => {
      const [lo, hi] = [-1, 1].map((way) => table(n, n, (i, j) => +(i === j) + (way * radius) / n));
      const b = table(n, 1, () => 1 + random() / 100);
      const x = encloseNormwise({ lo: plane(lo), hi: plane(hi) }, { lo: plane(b), hi: plane(b) });
      for (const [i, [exact]] of exactSolve(exactly(lo), exactly(b)).x.entries())
        expect(encloses({ lo: x.lo.data[i], hi: x.hi.data[i] }, exact)).toBe(true);
    },
  );
  fc.assert(property, runs(50));
});
