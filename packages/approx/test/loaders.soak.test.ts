import { compile } from "@tightbound/expr-compiler";
import { decodeCodac, encodeCodac } from "@tightbound/interval/codac";
import fc from "fast-check";
import { expect, test } from "vitest";
import { damagedJson, spliced, unlessRefused } from "../../../tooling/testing/damage.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { exportModel, modelFromJSON } from "../src/index.ts";
import {
  codacMatrixTrajectory,
  codacTrajectory,
  codacVectorTrajectory,
  SampledTrajectory,
  Tube,
} from "../src/trajectory/index.ts";
import models from "./fixtures/models-v1.json";

test.each(models)("a damaged $kind is refused, or is a model that can be saved and exported", (valid) => {
  fc.assert(
    fc.property(damagedJson(valid), (json) => {
      const model = unlessRefused(() => modelFromJSON(json));
      if (model === undefined) return;
      const saved = JSON.stringify(model);
      expect(JSON.stringify(modelFromJSON(JSON.parse(saved)))).toBe(saved);
      expect(model.evaluate(3, 2)).toBeTypeOf("number");
      unlessRefused(() => compile(exportModel(model)));
    }),
    runs(500),
  );
});

test.each([
  ["numbers", codacTrajectory, (t) => t],
  ["vectors", codacVectorTrajectory, (t) => [t, 1]],
  [
    "matrices",
    codacMatrixTrajectory,
    (t) => [
      [t, 1],
      [2, 3],
    ],
  ],
])("a damaged Codac file of %s is refused, or is read as it is written", (_, codec, valueAt) => {
  const times = [0, 0.5, 2];
  const valid = [...encodeCodac(codec, SampledTrajectory.fromSamples(times, times.map(valueAt)))];
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 127, 240, 255));
  const overwritten = fc.tuple(fc.nat(valid.length - 1), byte).map(([at, value]) => valid.with(at, value));
  fc.assert(
    fc.property(fc.oneof(overwritten, spliced(valid, byte)), (bytes) => {
      const trajectory = unlessRefused(() => decodeCodac(codec, Uint8Array.from(bytes)));
      if (trajectory === undefined) return;
      const { times: read, columns } = decodeCodac(codec, encodeCodac(codec, trajectory));
      expect([read, columns]).toEqual([trajectory.times, trajectory.columns]);
      expect(read.every((t, k) => k === 0 || t > read[k - 1])).toBe(true);
    }),
    runs(500),
  );
});

const pair = { lo: [0, 1], hi: [2, 3] };
test.each([
  [
    "bounds",
    Tube.fromBounds,
    { times: [0, 1, 2], slices: [pair], gates: [{ lo: [0, 1, 1], hi: [2, 2, 3] }], names: ["a"] },
  ],
  ["even bounds", Tube.fromBounds, { times: { from: 0, to: 1, step: 0.5 }, slices: pair }],
  [
    "rows",
    Tube.fromTable,
    [
      { time: "[0, 0.1]", value: ["1±0.5", 2] },
      { time: { lo: 0.5, hi: 2 }, value: [1, { lo: 0, hi: 3 }] },
    ],
  ],
])("a tube from damaged %s is refused, or has a slice between each two times", (_, load, valid) => {
  fc.assert(
    fc.property(damagedJson(valid), (json) => {
      const tube = unlessRefused(() => load(json));
      for (const { slices, gates } of tube?.tracks ?? []) {
        expect([slices.lo.length + 1, gates.hi.length]).toEqual([tube.times.length, tube.times.length]);
        expect(slices.lo.some((lo, k) => lo > slices.hi[k])).toBe(false);
      }
    }),
    runs(500),
  );
});

test("a trajectory from damaged samples is refused, or has a value for each time", () => {
  fc.assert(
    fc.property(
      damagedJson({
        times: [0, 1],
        values: [
          [1, 2],
          [3, 4],
        ],
        names: ["a", "b"],
      }),
      (json) => {
        const { times, values, names } = json ?? {};
        for (const load of [SampledTrajectory.fromSamples, SampledTrajectory.fromColumns]) {
          const trajectory = unlessRefused(() => load(times, values, names));
          for (const column of trajectory?.columns ?? [])
            expect(column).toHaveLength(trajectory.times.length);
        }
      },
    ),
    runs(500),
  );
});
