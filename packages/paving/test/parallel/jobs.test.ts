import { compile, gradient } from "@tightbound/expr-compiler";
import { interval } from "@tightbound/interval";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { tickClock } from "../../../../tooling/testing/clock.ts";
import { minimize, pave, solve } from "../../src/index.ts";
import { JobError, maximizeAsync, minimizeAsync, paveAsync, solveAsync } from "../../src/node/index.ts";
import { pack, unpack } from "../../src/node/jobs/message.ts";
import { readStatement, writeStatement } from "../../src/node/jobs/statement.ts";
import { runJob } from "../../src/node/jobs/work.ts";
import { chopping, DISC, expectLattice, LATTICE, rewritten, VALLEY } from "./executors.ts";

const cuts = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 9 }));
const overCuts = (check) =>
  fc.assert(
    fc.asyncProperty(cuts, ([steps, capacity]) => check(chopping(steps, capacity))),
    { numRuns: 5 },
  );

test("each root is listed once, however the work is cut", () =>
  overCuts(async (sharing) => {
    expectLattice(expect, await solveAsync(...LATTICE, sharing));
    expect(sharing.executor.jobs).toBeGreaterThan(1);
  }));

test("a paving is the same to the bit, however the work is cut", () => {
  const alone = pave(...DISC, { tolerance: 0.02 }).paving;
  expect(alone.volume.lo < Math.PI && Math.PI < alone.volume.hi).toBe(true);
  return overCuts(async (sharing) => {
    const { status, paving } = await paveAsync(...DISC, { tolerance: 0.02, ...sharing });
    expect([status, paving.toJSON()]).toEqual(["complete", alone.toJSON()]);
    expect(sharing.executor.jobs).toBeGreaterThan(1);
  });
});

test("the optimum is met, however the work is cut", () =>
  overCuts(async (sharing) => {
    const { status, minimum } = await minimizeAsync(...VALLEY, { tolerance: 0.05, ...sharing });
    expect([status, minimum.lo <= 5, 5 <= minimum.hi, minimum.hi - minimum.lo <= 0.05]).toEqual([
      "complete",
      true,
      true,
      true,
    ]);
    expect(sharing.executor.jobs).toBeGreaterThan(1);
  }));

test("a curve of solutions is gathered, and not chased for ever", async () => {
  const { status, solutions } = await solveAsync(
    "x^2 + y^2 = 1",
    { x: "[-2, 2]", y: "[-2, 2]" },
    chopping(1e9),
  );
  expect([status, solutions.length]).toEqual(["complete", 1]);
  const [{ box }] = solutions;
  expect([box.x.lo <= -1, box.x.hi >= 1, box.y.lo <= -1, box.y.hi >= 1]).not.toContain(false);
});

test("boxes that are out when a search stops are still in its answer", async () => {
  const stopped = () => {
    const controller = new AbortController();
    const stall = (result, count) => (count < 4 ? result : new Promise(() => controller.abort()));
    return { ...chopping(3, 3, stall), signal: controller.signal };
  };
  const { reason, solutions } = await solveAsync(...LATTICE, stopped());
  expect(reason).toBe("aborted");
  for (let x = -4; x <= 4; x++)
    for (let y = -4; y <= 4; y++)
      expect(
        solutions.some(({ box }) => box.x.lo <= x && x <= box.x.hi && box.y.lo <= y && y <= box.y.hi),
      ).toBe(true);
  const paved = await paveAsync(...DISC, stopped());
  expect([paved.reason, paved.paving.volume.lo < Math.PI, Math.PI < paved.paving.volume.hi]).toEqual([
    "aborted",
    true,
    true,
  ]);
  const top = await maximizeAsync(`-(${VALLEY[0]})`, VALLEY[1], stopped());
  expect([top.reason, top.maximum.lo <= -5, -5 <= top.maximum.hi]).toEqual(["aborted", true, true]);
});

test("limits on steps, boxes and solutions hold across jobs", async () => {
  const sharing = { executor: { capacity: 4, run: async (job) => runJob(job) }, shareAfter: 0 };
  const { reason, paving } = await paveAsync(...DISC, { ...sharing, tolerance: 1e-9, maxBoxes: 3000 });
  expect([reason, paving.toJSON().nodes.length < 4 * 3000]).toEqual(["max-boxes", true]);
  expect((await solveAsync(...LATTICE, { ...sharing, maxSteps: 30 })).reason).toBe("max-steps");
  expect((await solveAsync("sin(x) = 0", {}, { ...sharing, maxSolutions: 50 })).reason).toBe("max-solutions");
});

test("a spoilt result is thrown away whole, and its boxes are done again", async () => {
  const spoilers = [
    (result) => result.subarray(0, -9),
    (result) => rewritten("result", result, { id: "another" }),
    (result) => rewritten("result", result, {}, (numbers) => numbers.subarray(0, -1)),
    (result) => rewritten("result", result, {}, (numbers) => [...numbers, 0]),
    (result) => rewritten("result", result, {}, (numbers) => numbers.fill(NaN, -1)),
    () => Promise.reject(new Error("lost")),
  ];
  const spoil = (result, count) => (count % 2 ? spoilers[(count >> 1) % spoilers.length](result) : result);
  expectLattice(expect, await solveAsync(...LATTICE, chopping(5, 3, spoil)));
  const { paving } = await paveAsync(...DISC, { tolerance: 0.05, ...chopping(5, 3, spoil) });
  expect(paving.toJSON()).toEqual(pave(...DISC, { tolerance: 0.05 }).paving.toJSON());
});

test("results of another release end the run, and the release is named", async () => {
  const foreign = chopping(5, 2, (result) => rewritten("result", result, { release: "99.0.0" }));
  await expect(solveAsync(...LATTICE, foreign)).rejects.toThrow(/failed in a row.*Tightbound 99\.0\.0/);
});

test("results of version 1, whose workers could lose solutions, are not joined", async () => {
  const early = chopping(5, 2, (result) => rewritten("result", result, { version: 1 }));
  await expect(solveAsync(...LATTICE, early)).rejects.toThrow(
    /failed in a row.*version 3 of the format, got 1/,
  );
});

test("a worker keeps no best point for a later run", async () => {
  const run = vi.fn(async (bytes) => runJob(rewritten("job", bytes, { maxSteps: 2, milliseconds: 1e9 })));
  const search = () =>
    minimizeAsync(...VALLEY, { tolerance: 0.07, executor: { capacity: 1, run }, shareAfter: 0 });
  tickClock(50);
  expect(await search()).toEqual(await search());
  const calls = run.mock.calls.length;
  const [first, again] = await Promise.all([0, calls / 2].map((k) => run.mock.results[k].value));
  const numbersOf = (bytes) => bytes.subarray(bytes.indexOf(10) + 1, -32);
  expect(numbersOf(again)).toEqual(numbersOf(first));
});

test("compiled formulas and ranges as pairs travel too", async () => {
  const equations = gradient(compile("cos(pi*x) + cos(pi*e)", { variables: ["e", "x"] }));
  const sharing = chopping(3);
  const { solutions, ...rest } = await solveAsync(
    equations,
    [
      ["-4.5", 4.5],
      [-4.5, "9/2"],
    ],
    sharing,
  );
  expect(rest).toEqual({ status: "complete", variables: ["e", "x"], warnings: [] });
  expect([solutions.filter(({ unique }) => unique).length, sharing.executor.jobs > 1]).toEqual([81, true]);

  const disc = compile(DISC[0]);
  const { paving } = await paveAsync(disc, DISC[1], { tolerance: 0.05, ...chopping(5) });
  expect(paving.toJSON()).toEqual(pave(...DISC, { tolerance: 0.05 }).paving.toJSON());
  // A range for `e` must not capture the constant of a formula that was compiled without it.
  const below = await paveAsync(
    compile("x <= e"),
    { x: [0, 4], e: [0, 1] },
    { tolerance: 0.01, ...chopping(5) },
  );
  expect([below.paving.volume.lo < Math.E, Math.E < below.paving.volume.hi]).toEqual([true, true]);

  const options = { tolerance: 0.2, subjectTo: compile("x + y <= 4"), ...chopping(5) };
  const { minimum } = await minimizeAsync(compile(VALLEY[0]), VALLEY[1], options);
  expect([minimum.lo <= 5, 5 <= minimum.hi, options.executor.jobs > 1]).toEqual([true, true, true]);
  const calling = compile("f(x)", {
    functions: { f: { point: (x) => x, interval: (x) => x, partials: [compile("1 + 0*u")] } },
  });
  await expect(solveAsync(calling)).rejects.toThrow(/hold no code/);
});

// `e` and `pi` are constants, and `sin` is a function, unless they are declared.
test.each(["e", "pi", "sin"])(
  "a worker reads %s in text beside a compiled formula as the caller does",
  async (name) => {
    const wave = compile(`cos(9*x) + 0*${name}`, { variables: ["x", name] });
    const named = { x: [0, 4], [name]: 5, y: [0, 30] };
    for (const domain of name === "sin" ? [named] : [named, Object.values(named)]) {
      const factor = domain === named ? 5 : Math[name.toUpperCase()];
      const equations = [wave, `y = ${name}*x`];
      for (const { solutions } of [
        solve(equations, domain),
        await solveAsync(equations, domain, chopping(2)),
      ]) {
        expect(solutions).toHaveLength(11);
        for (const { box } of solutions) expect(box.y.lo / box.x.lo).toBeCloseTo(factor, 9);
      }
    }

    const [objective, subjectTo] = [`(x - ${name})^2 + cos(9*y)*y - y*cos(9*y) + x`, compile("x + y >= 1")];
    const plane = { x: [0, 9], y: [0, 1], [name]: 5 };
    const options = { subjectTo, tolerance: 0.05 };
    const shared = await minimizeAsync(objective, plane, { ...options, ...chopping(2) });
    for (const { minimum } of [minimize(objective, plane, options), shared])
      expect([minimum.lo <= 4.75, 4.75 <= minimum.hi]).toEqual([true, true]);

    if (name === "sin") return;
    const disc = [compile("y >= 0"), `x^2 + y^2 <= ${name}`];
    const square = { x: [-3, 3], y: [-3, 3], [name]: 5 };
    const { paving } = await paveAsync(disc, square, { tolerance: 0.1, ...chopping(5) });
    expect(paving.toJSON()).toEqual(pave(disc, square, { tolerance: 0.1 }).paving.toJSON());
  },
);

test("a worker refuses a malformed job", async () => {
  const run = vi.fn(async (bytes) => runJob(bytes));
  await solveAsync(...LATTICE, { executor: { capacity: 1, run }, shareAfter: 0 });
  const [job] = run.mock.lastCall;
  const malformed = [
    Buffer.from("{}"),
    rewritten("job", job, { release: "99.0.0" }),
    rewritten("job", job, { version: 1 }),
    rewritten("job", job, { version: 2 }),
    rewritten("job", job, { version: 4 }),
    rewritten("job", job, { maxSteps: "all" }),
    rewritten("job", job, { problem: '{"goal":"eval"}' }),
    rewritten("job", job, {}, (numbers) => numbers.fill(1e15, 2, 3)),
    rewritten("job", job, {}, (numbers) => numbers.fill(-1e9, -1)),
  ];
  for (const bytes of malformed) expect(() => runJob(bytes)).toThrow(JobError);
});

test("every double travels unchanged", () => {
  fc.assert(
    fc.property(fc.double({ noNaN: true }), fc.double({ min: 0, noNaN: true }), (x, tolerance) => {
      expect(unpack("job", pack("job", {}, Float64Array.of(x))).numbers.number()).toBe(x);
      const finite = Number.isFinite(x) ? x + 0 : 1;
      const domain = { a: finite, b: interval(finite, Infinity), c: "[0.1, pi]", d: ["0.1", Infinity] };
      const statement = { goal: "pave", constraints: "a < b", domain, tolerance: { b: tolerance + 0 } };
      expect(readStatement(JSON.parse(writeStatement(statement)))).toEqual(statement);
    }),
  );
});

test("a small problem makes no job", async () => {
  const { executor } = chopping(1);
  await solveAsync("x^2 = 2", {}, { executor, shareAfter: Infinity });
  expect(executor.jobs).toBe(0);
});

test("real threads give the same roots", async () => {
  expectLattice(expect, await solveAsync(...LATTICE, { threads: 2, shareAfter: 0 }));
});

test("code and bad options are refused", async () => {
  await expect(solveAsync("f(x) = 0", {}, { functions: { f: { point: (x) => x } } })).rejects.toThrow(
    /hold no code/,
  );
  await expect(solveAsync("x = 0", {}, { threads: 0 })).rejects.toThrow(/from 1 to 256, got 0/);
});

test("an executor without a limit on its capacity gets all boxes, and is given up if it only fails", async () => {
  expectLattice(expect, await solveAsync(...LATTICE, chopping(5, Infinity)));
  const run = vi.fn(() => Promise.reject(new Error("down")));
  const broken = { executor: { capacity: Infinity, run }, shareAfter: 0 };
  await expect(solveAsync(...LATTICE, broken)).rejects.toThrow(/failed in a row.*down/);
  expect(run.mock.calls.length).toBeLessThan(100);
});

test("jobs of slow steps do not each gather the same surface of solutions", async () => {
  // To the search, a job without time is one whose first step took all of it.
  const run = async (job) => runJob(rewritten("job", job, { milliseconds: 0 }));
  const options = { executor: { capacity: 24, run }, shareAfter: 0, maxSteps: 40_000 };
  const { status, solutions } = await solveAsync("x^2 + y^2 + z^2 = 1", {}, options);
  expect([status, solutions.length]).toEqual(["complete", 1]);
  expect(Object.values(solutions[0].box).filter(({ lo, hi }) => lo <= -1 && 1 <= hi)).toHaveLength(3);
});
