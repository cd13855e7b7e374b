import fc from "fast-check";
import { expect, test } from "vitest";
import { runs } from "../../../tooling/testing/soak.ts";
import { scratchFolder, tightbound } from "./in-process.ts";

const PIECES = [
  "1",
  "-2",
  "0",
  "0.5",
  "3i",
  "pi",
  "x",
  "±",
  "[",
  "]",
  "(",
  ")",
  ",",
  ";",
  " ",
  "\t",
  "\n",
  "#",
  '"',
  "/",
  "+",
];

test("any list of coefficients gives an answer or a message", async () => {
  const folder = scratchFolder();
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...PIECES), { maxLength: 9 }), async (pieces) => {
      const { status, stderr } = await tightbound(["roots", "--coefficients", "@-"], {
        folder,
        stdin: [pieces.join("")],
      });
      expect([0, 1, 2]).toContain(status);
      expect(stderr.includes("error: ")).toBe(status !== 0);
    }),
    runs(60),
  );
});
