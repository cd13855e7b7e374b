// Damaged input ends with an array that is written and read back unchanged, or with one of our errors.
import { EMPTY } from "@tightbound/interval";
import { decodeCodac, encodeCodac } from "@tightbound/interval/codac";
import fc from "fast-check";
import { expect, test } from "vitest";
import { damagedJson, damagedText, spliced, unlessRefused } from "../../../../tooling/testing/damage.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { codacIntervalMatrix, codacIntervalVector, codacMatrix, codacVector } from "../../src/codac/index.ts";
import { Matrix, Vector } from "../../src/index.ts";

function expectSound(a) {
  // Wrapping checks every pair of bounds.
  Vector.wrap({ kind: a.kind, planes: a.planes });
  expect(a.constructor.fromJSON(JSON.parse(JSON.stringify(a))).toJSON()).toEqual(a.toJSON());
  expect(String(a)).toMatch(/^\[/);
}

const real = Matrix.from([
  [1, -0],
  [NaN, -Infinity],
]);
const box = Vector.from(["0.1", EMPTY, [0, Infinity]]);

test.each([real, box, Vector.from([{ re: 1, im: 2 }]).transpose(), Matrix.from([[{ re: "0.1", im: 2 }]])])(
  "JSON of kind $kind",
  (valid) => {
    const property = fc.property(damagedJson(valid), (json) => {
      const a = unlessRefused(() => valid.constructor.fromJSON(json));
      if (a) expectSound(a);
    });
    fc.assert(property, runs(500));
  },
);

test("text for elements, and nested arrays", () => {
  const text = fc
    .constantFrom("[-0.1, 2e-3]", "1.5±0.25", "0.1 + 2i", "3.56?1")
    .chain((valid) => damagedText(valid, ["e999999999", "inf", "0x1p", "/"]));
  const rows = fc.oneof(
    text.map((cell) => [[1, cell]]),
    damagedJson([
      [1, "0.1"],
      [[2, 3], { re: 1, im: 2 }],
    ]),
  );
  const property = fc.property(rows, fc.constantFrom(undefined, "complexInterval"), (given, kind) => {
    const a = unlessRefused(() => Matrix.from(given, { kind }));
    if (a) expectSound(a);
  });
  fc.assert(property, runs(1000));
});

test.each([
  ["matrix", codacMatrix, real],
  ["vector", codacVector, real.column(0)],
  ["interval matrix", codacIntervalMatrix, Matrix.from([box])],
  ["box", codacIntervalVector, box],
])("a Codac %s", (_, codec, valid) => {
  const bytes = [...encodeCodac(codec, valid)];
  const byte = fc.oneof(fc.constantFrom(0, 0x7f, 0xf0, 0xff), fc.nat(255));
  const overwritten = fc
    .dictionary(fc.nat(bytes.length - 1).map(String), byte, { maxKeys: 4 })
    .map((edits) => Object.assign([...bytes], edits));
  const property = fc.property(fc.oneof(overwritten, spliced(bytes, byte)), (damaged) => {
    const a = unlessRefused(() => decodeCodac(codec, Uint8Array.from(damaged)));
    if (a) expectSound(a);
  });
  fc.assert(property, runs(500));
});
