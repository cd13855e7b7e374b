import { expect, test } from "vitest";
import { dateValue, fit, fitGrid, interpolate, modelFromJSON } from "../src/index.ts";

const reopened = (model) => modelFromJSON(JSON.parse(JSON.stringify(model)));

test.each([
  ["2024-05-01", { unit: "days" }, 19_844n, 1n],
  ["1969-12-31T18:00", { unit: "days" }, -1n, 4n],
  ["2024-05-01T02:00:00.5+02:00", { unit: "seconds" }, 2n * 19_844n * 86_400n + 1n, 2n],
  ["2024-05-01", { unit: "years" }, 2024n * 366n + 121n, 366n],
  ["1900-03", { unit: "years" }, 1900n * 365n + 59n, 365n],
  ["2024-04-16", { unit: "years", kind: "month" }, 2024n * 24n + 7n, 24n],
  [new Date(Date.UTC(1970, 0, 3)), { unit: "days" }, 2n, 1n],
])("%s in %j is exact", (date, scale, numerator, denominator) => {
  const [p, q = 1n] = dateValue(date, scale).split("/").map(BigInt);
  expect(p * denominator).toBe(numerator * q);
});

test("a model of dates takes dates, also after it is saved", () => {
  const model = reopened(fit({ x: ["2024-04-30", "2024-05-02"], y: [10, 20] }, { method: "linear" }).model);
  expect([model.evaluate("2024-05-01"), model.evaluate(19_844)]).toEqual([15, 15]);
  expect([...model.evaluateMany([new Date("2024-05-01T12:00Z"), "2024-06-01"])]).toEqual([17.5, NaN]);
  expect([model.derivative().evaluate("2024-05-01"), model.integral("2024-04-30", "2024-05-01")]).toEqual([
    5, 12.5,
  ]);
});

test("the first day of a month is that month, so the ends of monthly data are in the domain", () => {
  const model = interpolate({ x: ["2024-03", "2024-04", "2024-08"], y: [1, 2, 6] }, { method: "linear" });
  for (const [date, value] of [
    ["2024-03-01", 1],
    ["2024-04-16", 2.5],
    ["2024-08", 6],
  ])
    expect(model.evaluate(date)).toBeCloseTo(value, 9);
});

test("a series and a grid take dates too", () => {
  const x = Array.from({ length: 30 }, (_, day) => new Date(Date.UTC(2024, 0, 1 + day)));
  const y = x.map((_, day) => Math.sin((2 * Math.PI * day) / 7));
  expect(reopened(fit({ x, y }, { period: 7 }).model).evaluate("2024-01-02T18:00")).toBeCloseTo(1, 8);
  const grid = fitGrid({ x: [0, 0, 1, 1], y: [x[0], x[2], x[0], x[2]], z: [0, 2, 4, 6] });
  expect(reopened(grid.model).evaluate(0.5, "2024-01-02")).toBe(3);
});

test("what is no date, or has no scale, is refused", () => {
  const plain = interpolate({ x: [0, 1], y: [0, 1] });
  expect(plain.toJSON()).not.toHaveProperty("times");
  expect(() => plain.evaluate("2024-05-01")).toThrow("not fitted on dates");
  expect(() => fit({ x: ["2023-02-28", "2023-02-29"], y: [1, 2] })).toThrow("index 1, x: a date must be");
  expect(() => modelFromJSON({ ...plain.toJSON(), times: { x: { unit: "weeks" } } })).toThrow("times.x.unit");
});
