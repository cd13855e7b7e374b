import { Paving } from "@tightbound/paving";
import { describe, expect, it } from "vitest";
import { tickClock } from "../../../tooling/testing/clock.ts";
import { tightbound } from "./in-process.ts";

const DISC = ["pave", "x^2+y^2<=1", "x=[-2,2]", "y=0+-2"];
const holdsPi = ({ lo, hi }) => lo < Math.PI && Math.PI < hi;

describe("pave", () => {
  it("prints the volume and the counts", async () => {
    const { status, stdout } = await tightbound([...DISC, "--eps", "0.01", "--json"]);
    expect((await tightbound([...DISC, "--tol", "0.01", "--json"])).stdout).toBe(stdout);
    const { volume, inner, boundary, ...rest } = JSON.parse(stdout);
    expect([status, rest.status, holdsPi(volume), volume.hi - volume.lo < 0.02]).toEqual([
      0,
      "complete",
      true,
      true,
    ]);
    expect(Math.min(inner, boundary)).toBeGreaterThan(500);
    expect((await tightbound(DISC)).stdout).toMatch(/^area +\[3\.1\d+, 3\.1\d+\]\nboxes .*\nwithin +x=\[-1/);
  });

  it("tells equations, constants and ranges apart, and reads a file", async () => {
    const args = ["pave", "y=r*x", "@c.txt", "x=0.5", "r=2", "x=[0,1]", "y=[0,9]", "--json"];
    const { hull } = JSON.parse((await tightbound(args, { files: { "c.txt": "\ufeff-x < 0\r\n" } })).stdout);
    expect(Object.keys(hull)).toEqual(["x", "y"]);
    expect(hull.y.lo).toBeCloseTo(1, 12);
    expect(hull.y.hi).toBeCloseTo(1, 12);
  });

  it("answers that a set is empty", async () => {
    const { status, stdout } = await tightbound(["pave", "x^2<0", "x=[-1,1]"]);
    expect([status, stdout]).toEqual([0, expect.stringContaining("proved empty")]);
  });

  it("writes the same boxes as JSON and as CSV", async () => {
    const { folder } = await tightbound([...DISC, "--eps", "0.2", "-o", "set.json"]);
    await tightbound([...DISC, "--eps", "0.2", "-o", "set.csv"], { folder });
    const boxes = [...Paving.fromJSON(JSON.parse(folder.read("set.json")).paving).boxes()];
    const [header, ...rows] = folder.read("set.csv").trimEnd().split("\n");
    expect(header).toBe("kind,x_lo,x_hi,y_lo,y_hi");
    expect(rows.map((row) => row.split(",").map((cell, k) => (k > 0 ? Number(cell) : cell)))).toEqual(
      boxes.flatMap(({ kind, box: { x, y } }) => (kind === "outer" ? [] : [[kind, x.lo, x.hi, y.lo, y.hi]])),
    );
  });

  it("draws a projection, with the constraint as plain text", async () => {
    const ball = ['x^2+y^2+z^2<1 "<b>"', "x=[-1,1]", "y=[-1,1]", "z=[-1,1]", "--eps", "0.3"];
    const { stdout, folder } = await tightbound(["pave", ...ball, "--axes", "z,x", "-o", "ball.svg"]);
    expect(stdout).toMatch(/^volume/);
    expect(folder.read("ball.svg")).toMatch(/\(projected\).*>z</s);
    expect(folder.read("ball.svg")).not.toContain("<b>");
  });

  it.each([
    [["--timeout", "0.05"], "timeout"],
    [["--max-boxes", "999"], "max-boxes"],
  ])("prints what it knows at the limit %s", async (flags, reason) => {
    tickClock(1);
    const { status, stdout, stderr } = await tightbound([...DISC, "--eps", "1e-9", "--json", ...flags]);
    expect([status, JSON.parse(stdout).reason, holdsPi(JSON.parse(stdout).volume)]).toEqual([
      1,
      reason,
      true,
    ]);
    expect(stderr).toMatch(/search reached/);
  });

  it("shows progress on a terminal, and prints what it knows at Ctrl-C", async () => {
    const clock = tickClock(5);
    const catchInterrupt = (interrupt) => clock.after(500, interrupt);
    const running = tightbound([...DISC, "--eps", "1e-9", "--json"], { isTTY: true, catchInterrupt });
    const { status, stdout, stderr } = await running;
    expect([status, JSON.parse(stdout).reason, holdsPi(JSON.parse(stdout).volume)]).toEqual([
      1,
      "aborted",
      true,
    ]);
    expect(stderr).toMatch(/still to cut.*interrupted/s);
  });

  it.each([
    [["x<y", "x=[0,1]"], /no range is given for y/],
    [["x=[0,1]"], /expected a constraint/],
    [["x<1", "x=[1,0]"], /value of x/],
    [["x<1", "x=[0,1"], /value of x/],
    [["x<1", "x=[0,1]", "x=[0,2]"], /given twice/],
    [["x<1", "sni(x)>0", "x=[0,1]"], /sni\(x\)>0.*Did you mean/s],
    [["x<1", "x=[0,inf]"], /add --eps/],
    [["x<1", "x=[0,1]", "--eps", "0"], /above 0/],
    [["x<1", "x=[0,1]", "-o", "a.png"], /\.svg/],
    [["x<1", "x=[0,1]", "--axes", "z", "-o", "a.svg"], /--axes: expected/],
  ])("refuses %s", async (args, message) => {
    const { status, stdout, stderr, folder } = await tightbound(["pave", ...args]);
    expect([status, stdout, folder.list()]).toEqual([2, "", []]);
    expect(stderr).toMatch(message);
  });
});
