// The proofs against fractions: whole, and step by step, since a whole proof has so much slack that it can hide a lost term.
import fc from "fast-check";
import { expect, test } from "vitest";
import { finiteDouble, stepped } from "../../../../tooling/testing/doubles.ts";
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
import { AccurateSums } from "../../src/solvers/accurate-sums.ts";
import { factorCholesky } from "../../src/solvers/cholesky-factor.ts";
import { factorLU, LARGEST_PIVOTS } from "../../src/solvers/lu-factor.ts";
import { identityOrder } from "../../src/solvers/structure.ts";
import { analyse } from "../../src/solvers/supernodes.ts";
import { approximate, enclosureOf } from "../../src/verified/approximation.ts";
import { comparisonProductBelow, errorsFromSigns } from "../../src/verified/h-matrix.ts";
import { verifiedSolve } from "../../src/verified/index.ts";
import { errorsFromInverse, sweep } from "../../src/verified/inverse-rows.ts";
import { definiteBound, errorsFromNorm, singularValueBound } from "../../src/verified/norm-bounds.ts";
import { lengthAbove, sizeProduct } from "../../src/verified/sizes.ts";
import { aPosterioriError, aPrioriError } from "../../src/verified/smallest-eigenvalue.ts";
import { centredSystem, scaledBounds } from "../../src/verified/system.ts";
import { exactSolve, gram, integerRows } from "./systems.ts";

const list = (n, item) => fc.array(item, { minLength: n, maxLength: n });
const unit = fc.noBias(fc.integer()).map((k) => Math.sin(k));
const order = fc.integer({ min: 1, max: 4 });
const proceed = () => {};
const sum = (terms) => terms.reduce(add, ratio(0n));
const product = (x, y) => mul(fromDouble(x), fromDouble(y));
const cells = (a, change) => a.map((row, i) => row.map((x, j) => change(x, i, j)));
const mirrored = (a) => cells(a, (x, i, j) => (j > i ? a[j][i] : x));
const expectAtMost = (exact, bound) => expect(compare(abs(exact), bound)).toBeLessThanOrEqual(0);

/** Negative off the diagonal, with rows that add up to about `excess`. */
const network = (a, excess) =>
  cells(a, (x, i, j) =>
    i === j ? a[i].reduce((s, y, k) => s + (k === i ? 0 : Math.abs(y)), excess) : -Math.abs(x),
  );

const excess = fc.constantFrom(1, 1, 0.1, 1e-8, 1e-15, 0);
const networks = (n) => fc.tuple(list(n, list(n, unit)), excess).map(([a, by]) => network(a, by));
const definite = (n) =>
  fc.tuple(list(n, list(Math.max(n - 1, 1), unit)), excess).map(([a, by]) => gram(a, by));
const nearlySingular = (n) =>
  fc.tuple(integerRows(n), fc.integer({ min: -2, max: 2 })).map(([a, steps]) => {
    const singular = gram(a.map((row) => row.slice(1)));
    return cells(singular, (x, i, j) => (i + j === 0 ? stepped(x, steps) : x));
  });
const moderate = (n) => fc.oneof(networks(n), definite(n), nearlySingular(n), list(n, list(n, unit)));

const width = fc.constantFrom(0, 0, 2e-16, 1e-9, 0.02, 0.2);
const widened = (x, by) =>
  [x - by * Math.abs(x), x + by * Math.abs(x)].map((end) => (Number.isFinite(end) ? end : x));

/** A system of `[lo, hi]` entries, and corners with signs yᵢ·zⱼ, among which its solutions reach their extremes (Rohn). */
const systems = (matrices, entry = unit) =>
  order.chain((n) =>
    fc
      .tuple(matrices(n), list(n, entry), width, width, list(5, list(2 * n, fc.boolean())))
      .map(([rows, side, aBy, bBy, signs]) => {
        const [a, b] = [cells(rows, (x) => widened(x, aBy)), side.map((x) => widened(x, bBy))];
        const corners = signs.map((y) => [
          cells(a, (ends, i, j) => ends[+(y[i] === y[n + j])]),
          b.map((ends, i) => ends[+y[i]]),
        ]);
        return { a, b, corners: [...corners, [cells(a, ([lo]) => lo), b.map(([, hi]) => hi)]] };
      }),
  );

function columnsOf(rows) {
  const size = rows.length;
  const starts = Int32Array.from({ length: size + 1 }, (_, j) => j * size);
  const indices = Int32Array.from({ length: size * size }, (_, k) => k % size);
  return {
    size,
    starts,
    indices,
    re: Float64Array.from(indices, (i, k) => rows[i][Math.floor(k / size)]),
    im: undefined,
  };
}

function centredOf({ a, b }) {
  const [lo, hi] = [0, 1].map((end) => columnsOf(cells(a, (ends) => ends[end])));
  const [least, most] = [0, 1].map((end) => Float64Array.from(b, (ends) => ends[end]));
  const none = new Int32Array(a.length);
  const system = { pattern: lo, entries: { lo: lo.re, hi: hi.re }, sides: [{ lo: least, hi: most }] };
  return centredSystem(system, { rows: none, columns: none });
}

/** No proof may lean on the accuracy of the factors, so these are of a matrix that is off by a relative `fault`. */
const faultyFactor = (a, fault) =>
  factorLU({ ...a, re: a.re.map((x, k) => x * (1 + fault * Math.sin(k + 1))) }, LARGEST_PIVOTS);
const faults = fc.constantFrom(0, 0, 1e-3, 0.1, 0.3);

/** Runs a property that says whether there was a proof to check, and requires that there often was. */
function checkProofs(count, inputs, check) {
  let proofs = 0;
  fc.assert(
    fc.property(...inputs, (...input) => {
      proofs += +check(...input);
    }),
    runs(count),
  );
  expect(proofs).toBeGreaterThan(count / 10);
}

test("verifiedSolve holds the solutions of the corners, with entries from all over the doubles", () => {
  const matrices = (n) =>
    fc.oneof(moderate(n), list(n, list(n, finiteDouble)), list(n, list(n, finiteDouble)).map(mirrored));
  checkProofs(
    100,
    [systems(matrices, fc.oneof(unit, finiteDouble)), fc.boolean()],
    ({ a, b, corners }, tight) => {
      const result = verifiedSolve(
        a,
        b.map((ends) => [ends]),
        { tight },
      );
      if (!result.verified) return false;
      for (const corner of corners.slice(3)) {
        for (const [i, exact] of exactSolve(...corner).entries())
          expect(encloses(result.x.get(i, 0), exact)).toBe(true);
      }
      return true;
    },
  );
});

const byNorm = (sigma, residuals) => sigma && errorsFromNorm(sigma, residuals);

function byDefiniteness(a, _, residuals) {
  const factor = factorCholesky(analyse(a, identityOrder(a.size)));
  return typeof factor === "number" ? undefined : byNorm(definiteBound(a, factor, proceed), residuals);
}

test.each([
  ["signs", networks, (a, factor, residuals) => errorsFromSigns(a, factor, residuals, proceed)],
  [
    "the rows of the inverse",
    moderate,
    (a, factor, residuals) => errorsFromInverse(a, factor, residuals, proceed),
  ],
  ["a singular value", moderate, (a, _, residuals) => byNorm(singularValueBound(a, 100, proceed), residuals)],
  ["definiteness", (n) => fc.oneof(definite(n), nearlySingular(n)), byDefiniteness],
])("the bound from %s covers the worst error that a residual can cause", (_, matrices, boundErrors) => {
  checkProofs(250, [systems(matrices), faults, fc.constantFrom(1, 1, 1e-320)], (system, fault, scale) => {
    const { a } = centredOf(system);
    const residual = Float64Array.from(system.b, ([lo]) => Math.abs(lo) * scale);
    const factor = faultyFactor(a, fault);
    const [errors] = (factor && boundErrors(a, factor, [residual])) ?? [];
    if (!errors) return false;
    for (const [corner] of system.corners.slice(3)) {
      const images = corner.map((_, j) =>
        exactSolve(
          corner,
          corner.map((_, i) => (i === j ? residual[j] : 0)),
        ),
      );
      for (const [i, bound] of errors.entries())
        expectAtMost(sum(images.map((image) => abs(image[i]))), bound);
    }
    return true;
  });
});

test("the residual of an approximation covers those of the corners, and its enclosure rounds outward", () => {
  checkProofs(250, [systems(moderate), faults], (system, fault) => {
    const {
      a,
      sides: [side],
    } = centredOf(system);
    const factor = faultyFactor(a, fault);
    const approximation = factor && approximate(a, factor, side);
    if (!approximation?.residual.every(Number.isFinite)) return false;
    const { head, tail, residual } = approximation;
    const x = Array.from(head, (value, j) => add(fromDouble(value), fromDouble(tail[j])));
    for (const [rows, b] of system.corners) {
      for (const [i, row] of rows.entries()) {
        const image = sum(row.map((entry, j) => mul(fromDouble(entry), x[j])));
        expectAtMost(sub(product(b[i], 2 ** side.shift), image), residual[i]);
      }
    }
    const { lo, hi } = enclosureOf(approximation, residual);
    for (const [i, value] of x.entries()) {
      for (const move of [add, sub])
        expect(encloses({ lo: lo[i], hi: hi[i] }, move(value, fromDouble(residual[i])))).toBe(true);
    }
    return true;
  });
});

test("the products that decide the proofs by signs and by the inverse allow for their own rounding", () => {
  checkProofs(100, [order.chain(networks)], (rows) => {
    const [a, ones] = [columnsOf(rows), Float64Array.from(rows, () => 1)];
    const below = comparisonProductBelow(a, ones, new Float64Array(a.size));
    for (const [i, row] of rows.entries())
      expect(compare(sum(row.map(fromDouble)), below[i])).toBeGreaterThanOrEqual(0);
    const factor = faultyFactor(a, 0);
    if (!factor) return false;
    const [contracted] = sweep(a, factor, [], [ones], proceed).contracted;
    for (const [i, bound] of contracted.entries()) {
      const row = ones.map((_, j) => +(i === j));
      factor.solveAdjoint({ re: row });
      const defects = rows.map((_, j) =>
        sub(sum(rows.map((line, k) => product(row[k], line[j]))), fromDouble(+(i === j))),
      );
      expectAtMost(sum(defects.map(abs)), bound);
    }
    return true;
  });
});

test("a matrix that is not definite, or is singular, gets no positive bound although rounding lets it be factored", () => {
  // Equal terms are all rounded the same way, so their errors add up.
  const n = 48;
  const square = (entry) =>
    Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
  const property = fc.property(unit, (random) => {
    const c = Math.fround(0.13 + random / 100) + 2 ** -40;
    const corner = stepped((n - 1) * c * c, -2);
    expect(compare(mul(product(c, c), fromDouble(n - 1)), corner)).toBe(1);
    const arrow = square((i, j) => (i === j ? (i < n - 1 ? 1 : corner) : Math.max(i, j) === n - 1 ? c : 0));
    expect(byDefiniteness(columnsOf(arrow), undefined, [])).toBeUndefined();
    const twoParallelColumns = square((i, j) => (j < 2 ? (1 + j / 4) * c : +(i === j)));
    expect(singularValueBound(columnsOf(twoParallelColumns), 1e6, proceed)).toBeUndefined();
  });
  fc.assert(property, runs(100));
});

/** Products of two of these are ordinary, subnormal or lost to underflow. */
const scale = fc.constantFrom(1, 1, 2 ** -520, 2 ** -537, 2 ** -545);

test("both bounds on the error of a Cholesky factor cover its row sums", () => {
  checkProofs(200, [order.chain(definite), scale, fc.constantFrom(0, 0.01)], (given, factor, share) => {
    const [rows, shift] = [cells(given, (x) => x * factor * factor), share * factor * factor];
    const cholesky = factorCholesky(analyse(columnsOf(rows), identityOrder(rows.length), true), shift);
    if (typeof cholesky === "number") return false;
    const { starts, re } = cholesky.toColumns();
    const lower = cells(rows, (_, i, j) => (i < j ? 0 : re[starts[j] + i - j]));
    const errors = cells(rows, (x, i, j) =>
      abs(sub(sum(lower[i].map((l, k) => product(l, lower[j][k]))), fromDouble(i === j ? x - shift : x))),
    );
    for (const row of errors) {
      expectAtMost(sum(row), aPrioriError(cholesky));
      expectAtMost(sum(row), aPosterioriError(cholesky, shift, proceed));
    }
    return true;
  });
});

test("accurate sums, lengths and products of sizes are bounded from above", () => {
  const term = fc.tuple(unit, fc.integer({ min: -70, max: 0 })).map(([x, power]) => x * 2 ** power);
  const property = fc.property(list(6, term), list(6, unit), scale, (left, right, factor) => {
    const [x, y] = [left, right].map((values) => Float64Array.from(values, (value) => value * factor));
    const sums = new AccurateSums(1);
    let exact = ratio(0n);
    // All but one term is taken away again, so that what is left is mostly rounding errors.
    for (const [k, sign] of [...left.map((_, k) => [k, 1]), ...left.map((_, k) => [k, -1]).slice(1)]) {
      sums.subtract(new Int32Array(6), x, k, k + 1, sign * y[k]);
      exact = sub(exact, product(x[k], sign * y[k]));
      expectAtMost(exact, sums.sizeAbove(0));
    }
    const rounded = sums.value(0);
    sums.subtract(new Int32Array(1), Float64Array.of(rounded), 0, 1, 1);
    expectAtMost(sub(exact, fromDouble(rounded)), sums.sizeAbove(0));
    expectAtMost(
      sum(Array.from(x, (value) => product(value, value))),
      product(lengthAbove(x), lengthAbove(x)),
    );
    const matrix = columnsOf(left.map(() => [...x]));
    expectAtMost(
      sum(Array.from(x, (value, k) => abs(product(value, y[k])))),
      sizeProduct(matrix, matrix.re, y)[0],
    );
  });
  fc.assert(property, runs(300));
});

test("scaled bounds round outward where they underflow or overflow", () => {
  const property = fc.property(finiteDouble, fc.integer({ min: -1200, max: 1200 }), (x, n) => {
    const { lo, hi } = scaledBounds({ lo: Float64Array.of(x), hi: Float64Array.of(x) }, Int32Array.of(n));
    const factor = n < 0 ? ratio(1n, 1n << BigInt(-n)) : ratio(1n << BigInt(n));
    expect(encloses({ lo: lo[0], hi: hi[0] }, mul(fromDouble(x), factor))).toBe(true);
  });
  fc.assert(property, runs(1000));
});
