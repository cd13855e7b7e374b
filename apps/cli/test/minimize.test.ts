import { describe, expect, it } from "vitest";
import { tickClock } from "../../../tooling/testing/clock.ts";
import { tightbound } from "./in-process.ts";

const json = async (args, options) => {
  const { status, stdout, stderr } = await tightbound([...args, "--json"], options);
  return { exit: status, stderr, ...JSON.parse(stdout) };
};

// Every point is a minimum, and no form can see that.
const ENDLESS = ["minimize", "sin(x*y*z)^2 + cos(x*y*z)^2", "x=[0,50]", "y=[0,50]", "z=[0,50]"];

const MINIBEX = "variables x in [0,3]; y in [0,3];\nminimize (x-2)^2 + y;\nconstraints x + y >= 2.5; end";

describe("minimize", () => {
  it("prints the minimum and a feasible point", async () => {
    const { status, stdout } = await tightbound(["minimize", "-x + (y-1)^2", "x=[0,2]", "y=[-3,3]"]);
    expect(status).toBe(0);
    expect(stdout).toMatch(
      /^minimum +\[-2, -2\]\n.*\nstatus +complete\n.*proved feasible:\n {2}x {2}2\n {2}y {2}1\n$/,
    );
  });

  it("relaxes equations by the decimal that was typed, and says so in every format", async () => {
    const args = ["minimize", "x", "--subject-to", "x=0", "--eq-tol", "0.3", "--tol", "1e-300"];
    const { minimum, equationTolerance } = await json(args);
    // The double 0.3 is below three tenths.
    expect([minimum.lo < -0.3, minimum.hi >= -0.3, minimum.hi < -0.2999, equationTolerance]).toEqual([
      true,
      true,
      true,
      0.3,
    ]);
    expect((await tightbound(args)).stdout).toMatch(
      /\nrelaxed +the sides of each equation may differ by 0.3\n/,
    );
    expect((await tightbound([...args, "--subject-to", "x=1"])).stdout).toMatch(
      /no point is feasible, although/,
    );
    expect((await tightbound([...args, "--eq-tol", "0x1"])).status).toBe(2);
    expect(await json(args.slice(0, 4))).not.toHaveProperty("equationTolerance");
  });

  it("proves a box on an equation", async () => {
    const { exit, status, minimum, point, box } = await json([
      "minimize",
      "x+y",
      "--subject-to",
      "x^2+y^2=1",
    ]);
    expect([exit, status]).toEqual([0, "complete"]);
    expect(
      minimum.lo < -Math.SQRT2 && -1.414213562373095 < minimum.hi && minimum.hi - minimum.lo < 2e-8,
    ).toBe(true);
    expect(point.x).toBeCloseTo(-Math.SQRT1_2, 6);
    expect(box.x.hi - box.x.lo).toBeLessThan(1e-14);
  });

  it("maximises, with a parameter and constraints from a file", async () => {
    const args = ["minimize", "@f.txt", "e=2", "--subject-to", "@c.txt", "--subject-to", "y=1", "--maximize"];
    const { maximum, point } = await json(args, {
      files: { "f.txt": "e*x*y", "c.txt": "x >= 0\nx + y <= 4\n" },
    });
    expect(maximum.lo <= 6 && 6 <= maximum.hi && maximum.hi - maximum.lo < 1e-7).toBe(true);
    expect(point).toEqual({ e: 2, x: 3, y: 1 });
  });

  it("reads a Minibex file, whose ranges the command line overrides", async () => {
    const files = { "p.bch": MINIBEX };
    expect((await json(["minimize", "p.bch"], { files })).minimum.hi).toBe(0.25);
    const { folder } = await tightbound(["minimize", "p.bch", "x=[0,1]", "-o", "out.csv"], { files });
    expect(folder.read("out.csv")).toMatch(
      /^status,minimum_lo,minimum_hi,x,y\ncomplete,2\.[45]\d*,2.5,1,1.5\n$/,
    );
  });

  it("answers that nothing is feasible", async () => {
    const found = await json(["minimize", "x", "--subject-to", "x^2 < -1"]);
    expect(found).toMatchObject({ exit: 0, status: "complete", minimum: null, point: null });
  });

  it("says when there may be no lower bound", async () => {
    const found = await json(["minimize", "x", "X=[0,1]"]);
    expect(found).toMatchObject({
      exit: 1,
      status: "stopped",
      reason: "unbounded",
      minimum: { lo: "-Infinity" },
    });
    expect(found.stderr).toContain("`X` has a range, but does not occur");
  });

  it("prints what is known at a timeout or Ctrl-C", async () => {
    const clock = tickClock(1);
    const catchInterrupt = (interrupt) => clock.after(50, interrupt);
    const timedOut = await json([...ENDLESS, "--timeout", "0.1"]);
    const interrupted = await json(ENDLESS, { catchInterrupt });
    expect([timedOut.reason, interrupted.reason]).toEqual(["timeout", "aborted"]);
    for (const { exit, minimum } of [timedOut, interrupted])
      expect([exit, minimum.lo <= 1 && minimum.hi >= 1]).toEqual([1, true]);
  });

  it.each([
    [["x", "x>1"], "put --subject-to before a constraint"],
    [["x", "--subject-to", "x <"], "--subject-to: "],
    [["x", "x=[2,1]"], "the value of x"],
    [["x", "--tol", "-1"], "above 0"],
    [["s.bch"], "nothing to minimize"],
  ])("refuses %j", async (args, message) => {
    const { status, stderr } = await tightbound(["minimize", ...args], {
      files: { "s.bch": "variables x; constraints x=1; end" },
    });
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe("eval --tight", () => {
  it("gives the true range", async () => {
    const { exit, enclosure, value, highest } = await json(["eval", "x - x^2", "x=[0,1]", "--tight"]);
    expect([exit, value, highest.point]).toEqual([0, 0.25, { x: 0.5 }]);
    expect(
      -1e-8 < enclosure.lo && enclosure.lo <= 0 && 0.25 <= enclosure.hi && enclosure.hi < 0.25 + 1e-8,
    ).toBe(true);
  });

  it("takes points, constants and formulas without a value", async () => {
    expect((await json(["eval", "x*y", "x=2", "y=3", "--tight"])).enclosure).toEqual({ lo: 6, hi: 6 });
    expect((await json(["eval", "1+2", "--tight"])).enclosure).toEqual({ lo: 3, hi: 3 });
    expect(await json(["eval", "sqrt(x-x^2-1)", "x=[0,2]", "--tight"])).toMatchObject({
      exit: 1,
      enclosure: null,
    });
  });

  it("proves a formula defined where one enclosure cannot, and only then", async () => {
    const proved = await json(["eval", "sqrt(x^2-2*x+2)", "x=[-3,3]", "--tight"]);
    expect(proved).toMatchObject({ exit: 0, defined: true, continuous: true });
    const holed = await json(["eval", "sqrt(x^2-2*x+0.9999)", "x=[-3,3]", "--tight"]);
    expect(holed).toMatchObject({ exit: 1, defined: false });
  });

  it("says when it stopped short", async () => {
    tickClock(1);
    const { status, stdout } = await tightbound([
      "eval",
      ...ENDLESS.slice(1),
      "--tight",
      "--timeout",
      "0.05",
    ]);
    expect([status, stdout]).toEqual([1, expect.stringContaining("may be wider than the true range")]);
  });

  it.each([[["--tol", "1"]], [["--tight", "--digits", "5"]]])("refuses %j", async (flags) => {
    expect((await tightbound(["eval", "1", ...flags])).status).toBe(2);
  });
});
