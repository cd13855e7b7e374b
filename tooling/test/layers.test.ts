import { describe, expect, it } from "vitest";
import { folderFaults } from "../layers/folders.ts";
import { roundingConstantFaults } from "../layers/rounding-constants.ts";
import { sourceFile } from "../layers/sources.ts";

const sources = (textByPath) => Object.entries(textByPath).map(([path, text]) => sourceFile(path, text));

describe("the layers of folders", () => {
  const files = sources({ "low/a.ts": "", "high/b.ts": 'import type { A } from "../low/a.ts";' });

  it("let a part import from a lower layer", () => {
    expect(folderFaults(files, [["low"], ["high"]])).toEqual([]);
  });

  it.each([[[["high"], ["low"]]], [[["low", "high"]]]])("refuse that import under %j", (layers) => {
    expect(folderFaults(files, layers)).toEqual([
      "high/b.ts imports low/a.ts, but low is not in a layer below high",
    ]);
  });

  it("must list every part, and nothing else", () => {
    expect(folderFaults(files, [["low"], ["gone"]])).toEqual([
      "layers.json leaves out high",
      "layers.json lists gone twice, or it holds no source",
    ]);
  });

  it("refuse a cycle of deeper folders, even if no file is in one", () => {
    const tangled = sources({
      "part/a/one.ts": 'import "../b/one.ts";',
      "part/a/two.ts": "",
      "part/b/one.ts": "",
      "part/b/two.ts": 'export { two } from "../a/two.ts";',
    });
    expect(folderFaults(tangled, [["part"]])).toEqual([
      "a cycle of imports: part/a/one.ts imports part/b/one.ts; part/b/two.ts imports part/a/two.ts",
    ]);
  });
});

describe("rounding constants", () => {
  const faults = (code) => roundingConstantFaults(sourceFile("a.ts", `\n${code};`));

  it.each([
    "x * Number.EPSILON",
    "const { MIN_VALUE } = Number",
    "x * 1.1103e-16",
    "x + 1e-305",
    "x * 2 ** -53",
    "x * (1 / 2 ** 52)",
    "x * Math.pow(2, -1074)",
    "x * 1.0000000000005",
    "x * (1 + 1e-14)",
  ])("are found in %s", (code) => {
    expect(faults(code)).toEqual([expect.stringContaining("a.ts:2 has the rounding constant")]);
  });

  it.each(["const { tolerance = 1e-15 } = options", "x * EPSILON", "x * 1.001", '"1e-300" // 2 ** -53'])(
    "are not found in %s",
    (code) => {
      expect(faults(code)).toEqual([]);
    },
  );
});
