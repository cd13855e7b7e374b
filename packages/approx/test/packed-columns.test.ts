import { histogram } from "@tightbound/paving/stats";
import { expect, test } from "vitest";
import { fit, fitModel } from "../src/index.ts";

/** 0.1, 0.3, 0.5 and 0.7 as an Arrow column of decimals. */
const type = { typeId: 7, scale: 1, bitWidth: 32 };
const y = { length: 4, type, data: [{ type, length: 4, nullCount: 0, values: Int32Array.of(1, 3, 5, 7) }] };
const x = BigInt64Array.of(0n, 1n, 2n, 3n);
const written = { x: [0, 1, 2, 3], y: ["0.1", "0.3", "0.5", "0.7"] };

test("fits read 64-bit integers and decimals as they read their text", () => {
  expect(fitModel("a*x + b", { predictors: { x }, y }).parameters).toEqual(
    fitModel("a*x + b", { predictors: { x: written.x }, y: written.y }).parameters,
  );
  expect(fit({ x, y }, { degree: 1 }).maxResidual).toBe(fit(written, { degree: 1 }).maxResidual);
});

test("a histogram takes their nearest doubles", () => {
  expect(histogram({ x, y }).toJSON()).toEqual(
    histogram({ x: written.x, y: written.y.map(Number) }).toJSON(),
  );
});
