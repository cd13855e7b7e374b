import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Histogram } from "../../src/stats/index.ts";

const fixture = () =>
  JSON.parse(readFileSync(new URL("../fixtures/histogram-v1.json", import.meta.url), "utf8"));

test("version 1 is read, and written the same", () => {
  const h = Histogram.fromJSON(fixture());
  expect([h.shape, h.n, h.outside, h.mean(), h.covariance()[0]]).toEqual(["2,2,1", 3, 1, [2, 20], [1, 10]]);
  expect(JSON.parse(JSON.stringify(h))).toEqual(fixture());
});

test.each([
  [(json) => Object.assign(json, { version: 2 }), /version .* must be 1, got 2/],
  [(json) => Object.assign(json, { format: "tightbound-paving" }), /format/],
  [(json) => Object.assign(json, { n: 4 }), /sum of the counts/],
  [(json) => Object.assign(json, { variables: ["x", "x"] }), /different names/],
  [(json) => Object.assign(json.root, { x: null }), /root.x/],
  [(json) => Object.assign(json.units, { y: 1 }), /not what its name/],
  [(json) => json.leaves.pop(), /do not cover/],
  [(json) => json.leaves.fill(null), /name of leaf 0/],
  [(json) => Object.assign(json.leaves[0], { name: "XRR" }), /must be XLL/],
  [(json) => Object.assign(json.leaves[0], { count: -1 }), /count of XLL/],
  [(json) => json.leaves[0].sums.pop(), /sums of XLL/],
  [(json) => json.leaves[0].sums.fill("NaN"), /finite/],
  [(json) => json.leaves[0].sums.fill("0x1p9"), /mean of XLL/],
])("damage is named (%#)", (damage, message) => {
  const json = fixture();
  damage(json);
  expect(() => Histogram.fromJSON(json)).toThrow(message);
});

test("the file that the released command wrote for six synthetic points opens", () => {
  const h = Histogram.fromJSON(
    JSON.parse(readFileSync(new URL("../fixtures/command-v1.histogram.json", import.meta.url), "utf8")),
  );
  expect([h.n, h.leafCount, h.mean(), h.covariance()[0][0]]).toEqual([6, 3, [3.5, 5], 3.5]);
});
