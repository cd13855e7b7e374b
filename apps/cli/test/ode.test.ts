import { expect, test } from "vitest";
import { div, encloses, fromDecimal, fromDouble, ratio, sub } from "../../../tooling/testing/rational.ts";
import { textEncloses, tightbound } from "./in-process.ts";

const ode = (line, options) => tightbound(["ode", ...line.split(" ")], options);

test("--json has the status, the time and the final box", async () => {
  const { status, stdout } = await ode("x'=y y'=(1-x^2)*y-x x=2 y=0 t=[0,10] --json");
  const result = JSON.parse(stdout);
  expect([status, result.status, result.time, result.verified]).toEqual([0, "complete", 10, true]);
  expect(encloses(result.final.x, fromDecimal("-2.0083407825797123328"))).toBe(true);
  expect(encloses(result.final.y, fromDecimal("0.032907065863324064431"))).toBe(true);
});

test("a file may hold an equation of second order, and a span that runs backward", async () => {
  const files = {
    "fall.txt": "\ufeff# A stone\r\nx″ = -g  # down\r\nx = 0; x′ = 1\r\n\r\nt = [max(1,2), -0.1]\r\n",
  };
  const { final, time } = JSON.parse((await ode("@fall.txt g=[9,10] --json", { files })).stdout);
  expect(time).toBe(-0.1);
  for (const speed of ["19.9", "22"]) expect(encloses(final["x'"], fromDecimal(speed))).toBe(true);
  expect(final["x'"].hi - final["x'"].lo).toBeCloseTo(2.1, 10);
});

test("a blow-up gives status 1, the time reached, and the tube so far", async () => {
  const { status, stdout, stderr, folder } = await ode("x'=x^2 x=1 t=[0,2] -o tube.csv");
  expect(status).toBe(1);
  expect(stdout).toMatch(/status +stopped/);
  expect(stderr).toMatch(/stopped at t = 0\.99999\d+: .*may blow up/);
  const [header, ...rows] = folder.read("tube.csv").trim().split("\n");
  expect(header).toBe("t_lo,t_hi,x_lo,x_hi");
  expect(rows.length).toBeGreaterThan(500);
  const lost = rows.filter((row) => {
    const [first, last, lo, hi] = row.split(",");
    return ![first, last].every((t) =>
      textEncloses(lo, hi, div(ratio(1n), sub(ratio(1n), fromDouble(Number(t))))),
    );
  });
  expect(lost).toEqual([]);
});

test("--input names parameters that vary in time", async () => {
  const line = "x'=(u+v+w)*cos(t) x=0 u=0+-1 v=0+-2 w=0+-4 t=[0,2*pi] --json";
  const reachWith = async (flags) => JSON.parse((await ode(line + flags)).stdout).final.x.hi;
  expect(await reachWith("")).toBeCloseTo(0, 9);
  expect(await reachWith(" --input v")).toBeCloseTo(8, 0);
  expect(await reachWith(" --input u,v --input w")).toBeCloseTo(28, 0);
});

test("rk4 writes its steps, says that it proves nothing, and warns of an interval", async () => {
  const line = "y'=2*x y=0+-1 x=[0,2] --time x --method rk4 --step 1 -o steps.csv";
  const { status, stdout, stderr, folder } = await ode(line);
  expect(status).toBe(0);
  expect(folder.read("steps.csv")).toBe("x,y\n0,0\n1,1\n2,4\n");
  expect(stdout).toMatch(/no bound on the error/);
  expect(stderr).toMatch(/midpoint of y/);
});

test.each([
  ["", />t<\/text>/],
  [" --axes x,x'", />t = 2\*pi<\/text>/],
  [" --axes x,x' --method dopri", /\(dopri\)/],
])("a picture%s", async (options, label) => {
  const { status, folder } = await ode(`x''=-x x=1 x'=0 t=[0,2*pi] -o out.svg${options}`);
  expect(status).toBe(0);
  expect(folder.read("out.svg")).toMatch(label);
});

test.each(["out.svg", "out.csv"])("a run that cannot start still writes %s", async (file) => {
  const { status, stderr, folder } = await ode(`x'=1/x x=0 t=[0,1] -o ${file}`);
  expect([status, folder.list()]).toEqual([1, [file]]);
  expect(stderr).toMatch(/stopped at t = 0: the right-hand side may have no value/);
});

test("a value that no equation uses gets a warning", async () => {
  expect((await ode("x'=-x x=1 k=2 t=[0,1]")).stderr).toMatch(
    /^warning: `k` has a range, but does not occur[^\n]*\n$/,
  );
});

test.each([
  ["x=1 t=[0,1]", /expected an equation/],
  ["x'=-x x=1", /no time span is given/],
  ["x'=-x x=1 t=5", /expected the first and the last time/],
  ["x'=-x x=1 t=[0,q]", /the last time: /],
  ["x'=-x x(0)=1 t=[0,1]", /a value such as x=1/],
  ["x'=-k*x x=1 t=[0,1]", /no value was given for k/],
  ["x''=-x x=1 x'=( t=[0,1]", /the value of x': /],
  ["x'=-x x=1 x=2 t=[0,1]", /x is given twice/],
  ["x'=-x x=1 t=[0,1] --step 0.1", /--step goes with --method rk4, dopri or radau/],
  ["x'=-x x=1 t=[0,1] --input x", /an input must be the name of a parameter/],
  ["x'=w x=1 w=[0,1] t=[0,1] --input w --method rk4", /--input goes with --method taylor/],
  ["x'=-x x=1 t=[0,1] --axes x,y -o a.svg", /--axes: expected/],
])("%s is refused", async (line, message) => {
  const { status, stdout, stderr, folder } = await ode(line);
  expect([status, stdout, folder.list()]).toEqual([2, "", []]);
  expect(stderr).toMatch(message);
});

test("--until gives the first time and the states, and needs no last time", async () => {
  const { status, stdout } = await ode("y''=-10 y=0 y'=7 --until y<=0 --json");
  const { event, final } = JSON.parse(stdout);
  expect([status, event.met, event.holdsAtStart, final]).toEqual([0, "all", true, event.states]);
  expect(encloses(event.time, fromDecimal("1.4"))).toBe(true);
  const never = await ode("y''=-10 y=0 y'=7 t=[0,5] --until y>3");
  expect([never.status, never.stdout]).toEqual([
    0,
    expect.stringContaining("no solution meets the condition"),
  ]);
  const grazing = await ode("y''=-10 y=0 y'=7 t=[0,5] --until y>=2.45");
  expect([grazing.status, grazing.stdout]).toEqual([1, expect.stringContaining("until: unknown")]);
  for (const wrong of ["--until z<0", "--until y<0 --until y>1", "--until y<0 --method radau"])
    expect((await ode(`y'=1 y=0 t=[0,1] ${wrong}`)).status).toBe(2);
});

test("--always is proved, or refuted with a witness and status 1", async () => {
  const problem = "y''=-10 y=0 y'=[9,11] t=[0,2] --always y>-3";
  const proved = await ode(`${problem} --always y<6.1 --json`);
  expect([proved.status, JSON.parse(proved.stdout).always]).toEqual([0, { verdict: "proved" }]);
  const refuted = await ode(`${problem} --always y<6`);
  expect([refuted.status, refuted.stdout]).toEqual([
    1,
    expect.stringContaining("refuted by the solution from y'=11,"),
  ]);
});

test("a stiff run is told of radau, which then takes few steps", async () => {
  const problem = "x'=-1e5*(x-cos(t)) x=1 t=[0,1] --json --method";
  expect((await ode(`${problem} dopri`)).stderr).toMatch(/stiff.*radau/);
  const { steps, method, verified } = JSON.parse((await ode(`${problem} radau`)).stdout);
  expect([steps < 200, method, verified]).toEqual([true, "radau", false]);
});
