// Damaged input ends with an array that is written and read back unchanged, or with one of our errors.
import fc from "fast-check";
import { expect, test } from "vitest";
import { damagedJson, damagedText, spliced, unlessRefused } from "../../../../tooling/testing/damage.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { parseMatrixMarket, readMatrixMarket, SparseMatrix, SparseVector } from "../../src/index.ts";

function expectSound(a) {
  expect(JSON.stringify(a.constructor.fromJSON(JSON.parse(JSON.stringify(a))))).toBe(JSON.stringify(a));
  expect(String(a)).not.toContain("undefined");
}

const FILES = [
  "%%MatrixMarket matrix coordinate real general\n% a comment\n3 2 3\n1 1 0.1\n3 2 -2.5e-3\n2 1 7\n",
  "%%MatrixMarket matrix coordinate complex hermitian\r\n2 2 2\r\n1 1 1 0\r\n2 1 1.5D2 -.3\r\n",
  "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 3\n",
  "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1e22\n0.30000000000000000001\n3",
  "%%MatrixMarket matrix array integer general\n2 1\n9007199254740993\n-4\n",
];
const WORDS = [
  "\n",
  " ",
  "0",
  "e",
  "e400",
  "e-400",
  "e99999999999999999999",
  "1073741824",
  "9007199254740991",
  "nan",
  "inf",
  "%",
];

/** Most damage to the first line ends the reading there, so it is often left whole. */
const files = fc.constantFrom(...FILES).chain((file) => {
  const start = file.indexOf("\n") + 1;
  const body = damagedText(file.slice(start), WORDS).map((text) => file.slice(0, start) + text);
  return fc.oneof(body, body, body, damagedText(file, WORDS));
});

test("a Matrix Market file gives a sound matrix, whose enclosure holds its nearest doubles", () => {
  const property = fc.property(files, (file) => {
    const [enclosed, nearest] = ["enclose", "nearest"].map((decimals) =>
      unlessRefused(() => parseMatrixMarket(file, { decimals }).matrix),
    );
    for (const matrix of [enclosed, nearest]) if (matrix) expectSound(matrix);
    if (!enclosed || !nearest) return;
    const [bounds, points] = [enclosed, nearest].map(
      (matrix) => (matrix.read ? matrix.read() : matrix).planes,
    );
    for (const [p, plane] of points.entries()) {
      for (const [k, x] of plane.entries())
        expect(bounds[2 * p][k] > x || bounds[2 * p + 1][k] < x).toBe(false);
    }
  });
  fc.assert(property, runs(2000));
});

test("damaged bytes read the same, wherever they are cut into chunks", async () => {
  const bytes = fc.oneof(
    files.map((file) => Buffer.from(file)),
    fc
      .constantFrom(...FILES)
      .chain((file) => spliced([...Buffer.from(`\ufeff${file}`, "utf16le")], fc.nat(255))),
  );
  const outcome = (chunks) =>
    readMatrixMarket(chunks).then(JSON.stringify, (error) => {
      unlessRefused(() => {
        throw error;
      });
      return error.message;
    });
  const property = fc.asyncProperty(bytes, fc.integer({ min: 1, max: 9 }), async (list, step) => {
    const whole = Uint8Array.from(list);
    const chunks = Array.from({ length: whole.length }, (_, k) => whole.subarray(k * step, (k + 1) * step));
    expect(await outcome(chunks)).toBe(await outcome(whole));
  });
  await fc.assert(property, runs(300));
});

test.each([
  SparseMatrix.from(
    [
      [0, 1],
      [NaN, 0],
    ],
    { origin: 1 },
  ),
  SparseVector.from([0, "0.1", { re: 1, im: 2 }]),
])("JSON of kind $kind", (valid) => {
  const property = fc.property(damagedJson(valid), (json) => {
    const a = unlessRefused(() => valid.constructor.fromJSON(json));
    if (a) expectSound(a);
  });
  fc.assert(property, runs(1000));
});
