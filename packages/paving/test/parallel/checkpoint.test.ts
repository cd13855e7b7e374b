import { copyFileSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { pave } from "../../src/index.ts";
import { maximizeAsync, minimizeAsync, paveAsync, solveAsync } from "../../src/node/index.ts";
import { Pruner } from "../../src/searches/optimiser/pruner.ts";
import { chopping, DISC, expectLattice, LATTICE, rewritten, VALLEY } from "./executors.ts";

/** A path in a folder that goes with the test, holding a copy of a fixture if one is named. */
function scratchFile(goal, version = 1) {
  const folder = mkdtempSync(join(tmpdir(), "tightbound-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "saved");
  if (goal) copyFileSync(new URL(`../fixtures/${goal}-v${version}.checkpoint`, import.meta.url), path);
  return path;
}

test.each([1, 2])(
  "checkpoints of version %i hold progress, and resume to the full answer",
  async (version) => {
    const solving = { checkpoint: scratchFile("solve", version), threads: 1 };
    expect(
      (await solveAsync(...LATTICE, { ...solving, maxSteps: 0 })).solutions.some(({ unique }) => unique),
    ).toBe(true);
    expectLattice(expect, await solveAsync(...LATTICE, solving));
    expectLattice(expect, await solveAsync(...LATTICE, { ...solving, maxSteps: 0 }));

    const paving = { checkpoint: scratchFile("pave", version), tolerance: 0.05 };
    expect((await paveAsync(...DISC, { ...paving, maxSteps: 0 })).paving.volume.lo).toBeGreaterThan(2);
    const { volume } = (await paveAsync(...DISC, paving)).paving;
    expect([volume.lo < Math.PI, Math.PI < volume.hi, volume.hi - volume.lo < 0.2]).not.toContain(false);

    const minimizing = { checkpoint: scratchFile("minimize", version), tolerance: 0.2 };
    expect((await minimizeAsync(...VALLEY, { ...minimizing, maxSteps: 0 })).minimum.hi).toBeLessThan(
      Infinity,
    );
    const { status, minimum } = await minimizeAsync(...VALLEY, minimizing);
    expect([status, minimum.lo <= 5, 5 <= minimum.hi]).toEqual(["complete", true, true]);
  },
);

const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

test("a checkpoint that holds a false proof of an earlier release warns each time it is resumed", async () => {
  const problem = [["if(x < 2, exp(x)+x+cos(x), 4*x^2-x^2-x) = 4"], { x: "[-10,10]" }];
  const checkpoint = scratchFile("branches");
  for (let round = 0; round < 3; round++) {
    const heard = [];
    const result = await solveAsync(...problem, { checkpoint, onWarning: (warning) => heard.push(warning) });
    expect([codesOf(result), result.warnings]).toEqual([["RECOMPUTE_CHECKPOINT"], heard]);
  }
  rmSync(checkpoint);
  for (let round = 0; round < 2; round++) {
    const result = await solveAsync(...problem, { checkpoint });
    expect([codesOf(result), result.solutions.length]).toEqual([[], 1]);
  }
});

test.each([
  [solveAsync, "x < 0 ? y = 1 : y = x^2", true],
  [solveAsync, "max(x, y) = 1 or abs(x) = y", false],
  [paveAsync, "if(x < 0, y, x*y) <= 1", true],
  [paveAsync, "x < 0 and hypot(x, y) <= 1", false],
  [minimizeAsync, "if(x < 0, y, x*y)", true],
  [minimizeAsync, "max(x, y) + x^2", true],
  [maximizeAsync, "x*y", true, { subjectTo: "if(x < 0, y, x + y) <= 1" }],
  [minimizeAsync, "sin(x*y) + abs(x)", false],
])("version 1 warns only where a sweep could meet a branch (%#)", async (search, formula, warns, more) => {
  const [checkpoint, domain] = [scratchFile(), { x: "[-2, 2]", y: "[-2, 2]" }];
  const options = { checkpoint, maxSteps: 3, threads: 1, ...more };
  await search(formula, domain, options);
  // The optimiser's boxes now have sides for steps, so its state is one open box as version 1 wrote it.
  const open = [1, -Infinity, 0, 0, -2, 2, -2, 2, Infinity, 0, Infinity, 0];
  const early = (numbers) => (search === solveAsync || search === paveAsync ? numbers : open);
  writeFileSync(checkpoint, rewritten("checkpoint", readFileSync(checkpoint), { version: 1 }, early));
  for (let round = 0; round < 2; round++)
    expect(codesOf(await search(formula, domain, options))).toEqual(warns ? ["RECOMPUTE_CHECKPOINT"] : []);
});

test("a checkpoint taken while jobs are out holds their boxes", async () => {
  const viaCopy = async (search) => {
    const [checkpoint, copy] = [scratchFile(), scratchFile()];
    const copyOnce = (result, count) => {
      if (count === 9) copyFileSync(checkpoint, copy);
      return result;
    };
    await search({ checkpoint, checkpointEvery: 0, ...chopping(12, 4, copyOnce) });
    expect(readdirSync(dirname(copy))).toEqual(["saved"]);
    expect((await search({ checkpoint: copy, maxSteps: 0 })).status).toBe("stopped");
    return search({ checkpoint: copy, threads: 1 });
  };
  expectLattice(expect, await viaCopy((options) => solveAsync(...LATTICE, options)));
  const { paving } = await viaCopy((options) => paveAsync(...DISC, { tolerance: 0.05, ...options }));
  expect(paving.toJSON()).toEqual(pave(...DISC, { tolerance: 0.05 }).paving.toJSON());
  const { minimum } = await viaCopy((options) => minimizeAsync(...VALLEY, { tolerance: 0.2, ...options }));
  expect([minimum.lo <= 5, 5 <= minimum.hi]).toEqual([true, true]);
});

test("a damaged or foreign file is refused, and left as it is", async () => {
  const checkpoint = scratchFile("solve");
  const good = readFileSync(checkpoint);
  const refused = async (bytes, message, problem = LATTICE) => {
    writeFileSync(checkpoint, bytes);
    await expect(solveAsync(...problem, { checkpoint })).rejects.toThrow(message);
    expect(readFileSync(checkpoint).equals(bytes)).toBe(true);
  };
  await refused(Buffer.alloc(0), /not a Tightbound checkpoint/);
  await refused(Buffer.from("x,y\n1,2\n"), /not a Tightbound checkpoint/);
  await refused(good.subarray(0, 50), /damaged/);
  await refused(good.subarray(0, -8), /checksum/);
  await refused(
    good.map((byte, at) => (at === good.length - 99 ? byte ^ 1 : byte)),
    /checksum/,
  );
  await refused(rewritten("checkpoint", good, { version: 4 }), /version 3 of the format, got 4/);
  await refused(good, /another problem, which differs in its domain/, [
    LATTICE[0],
    { ...LATTICE[1], y: "[0, 1]" },
  ]);
  await refused(readFileSync(scratchFile("pave")), /another problem, which differs in its goal/);
  await expect(solveAsync(...LATTICE, { checkpoint: join(scratchFile(), "a") })).rejects.toThrow(
    /cannot write.*no such file/,
  );
});

test("a best value that the objective cannot take is refused", async () => {
  const checkpoint = scratchFile("minimize", 2);
  const good = readFileSync(checkpoint);
  for (const upper of [-Infinity, -1e15]) {
    // The witness, a box of three sides, ends the file.
    writeFileSync(
      checkpoint,
      rewritten("checkpoint", good, {}, (numbers) => numbers.fill(upper, -7, -6)),
    );
    await expect(minimizeAsync(...VALLEY, { checkpoint, tolerance: 0.2 })).rejects.toThrow(/cannot resume/);
  }
});

test("a step that throws has dropped its box, so the file keeps the state before it", async () => {
  const options = { checkpoint: scratchFile(), threads: 1, tolerance: 0.2 };
  const prune = vi.spyOn(Pruner.prototype, "prune").mockImplementationOnce(() => {
    throw new RangeError("Array buffer allocation failed");
  });
  onTestFinished(() => prune.mockRestore());
  await expect(minimizeAsync(...VALLEY, options)).rejects.toThrow(/allocation failed/);
  const { status, minimum } = await minimizeAsync(...VALLEY, options);
  expect([status, minimum.lo <= 5, 5 <= minimum.hi]).toEqual(["complete", true, true]);
});

test("a run whose jobs all fail saves what it has found", async () => {
  const checkpoint = scratchFile();
  const failing = chopping(10, 2, (result, count) => (count < 6 ? result : Buffer.alloc(0)));
  await expect(solveAsync(...LATTICE, { checkpoint, ...failing })).rejects.toThrow(/failed in a row/);
  const { solutions } = await solveAsync(...LATTICE, { checkpoint, maxSteps: 0 });
  expect(solutions.some(({ unique }) => unique)).toBe(true);
  expectLattice(expect, await solveAsync(...LATTICE, { checkpoint, threads: 1 }));
});
