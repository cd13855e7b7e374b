import { expect, test } from "vitest";
import { compile, derivative } from "../src/index.ts";
import { encloseManyAsync, evaluateManyAsync } from "../src/node/index.ts";

const SOURCE = "sqrt(x) * sin(x * k) + y";
const x = Float64Array.from({ length: 1_500_001 }, (_, row) => row / 7 - 3);
const bytesOf = ({ buffer }) => Buffer.from(buffer);

test("threads give each row the bits that one call gives it", async () => {
  const columns = { x, k: "0.1", y: { lo: x, hi: x.map((value) => value + 1) } };
  const [shared, alone] = [
    await encloseManyAsync(SOURCE, columns, { threads: 2, shareAbove: 0 }),
    compile(SOURCE).encloseMany(columns),
  ];
  for (const end of ["lo", "hi"]) expect(bytesOf(shared[end]).equals(bytesOf(alone[end]))).toBe(true);
});

test("a derivative runs on threads, and a formula with a user's function without them", async () => {
  const functions = { twice: { point: (value) => 2 * value } };
  const columns = { x, k: 2, y: 1 };
  for (const f of [derivative(SOURCE, "x"), compile("twice(x) + k*y", { functions })]) {
    const shared = await evaluateManyAsync(f, columns, { threads: 2, shareAbove: 0 });
    const alone = f.evaluateMany(columns);
    expect(shared.every((value, row) => Object.is(value, alone[row]))).toBe(true);
  }
});

test("a batch that is aborted half way leaves nothing behind", async () => {
  const f = compile("x + 1");
  let checks = 0;
  const signal = {
    throwIfAborted() {
      if (++checks > 3) throw new Error("enough");
    },
  };
  await expect(evaluateManyAsync(f, { x }, { signal, threads: 2, shareAbove: 0 })).rejects.toThrow("enough");
  expect(
    bytesOf(await evaluateManyAsync(f, { x }, { threads: 1 })).equals(bytesOf(x.map((value) => value + 1))),
  ).toBe(true);
});

test("a small batch is answered, and bad input and an abort reject", async () => {
  expect(await evaluateManyAsync("x * y", { x: [1, 2, 3], y: 2 })).toEqual(Float64Array.of(2, 4, 6));
  await expect(evaluateManyAsync("x * y", { x: [1, 2], y: [1] })).rejects.toThrow(/has 1 rows/);
  await expect(evaluateManyAsync("x", { x }, { threads: 1.5 })).rejects.toThrow(/whole number/);
  await expect(
    evaluateManyAsync("x", { x }, { signal: AbortSignal.abort(new Error("enough")) }),
  ).rejects.toThrow("enough");
});
