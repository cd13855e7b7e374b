import { expect, it } from "vitest";
import { tightbound } from "./in-process.ts";

const integrate = (line, options) => tightbound(["integrate", ...line.split(" ")], options);
const json = async (line, options) => JSON.parse((await integrate(`${line} --json`, options)).stdout);

it("prints the fields of JSON", async () => {
  const { status, enclosure } = await json("-k*x x=[2,0] k=0.5");
  expect([status, enclosure.lo <= 1, enclosure.hi >= 1, enclosure.hi - enclosure.lo < 1e-14]).toEqual([
    "complete",
    true,
    true,
    true,
  ]);
  const { digits } = await json("1/x x=[1,2] --digits 20");
  expect(digits).toEqual({
    lo: "0.6931471805599453094172321",
    hi: "0.6931471805599453094172322",
    value: "0.69314718055994530942",
  });
});

it("integrates over each range, but not over a --param or a tolerance", async () => {
  expect((await integrate("k*x x=[0,2] k=[1,2]")).stdout).toMatch(
    /value +3\n.*over +x from 0 to 2, k from 1 to 2/s,
  );
  for (const k of ["--param k=[1,2]", "k=1.5+-0.5"]) {
    const { lo, hi } = (await json(`k*x x=[0,2] ${k}`)).enclosure;
    expect([lo, hi]).toEqual([expect.closeTo(2, 12), expect.closeTo(4, 12)]);
  }
});

it("reads a file, and functions that the limits call too", async () => {
  const { value } = await json("f(t):=t^2 @g.txt x=[0,1] y=[0,f(x)]", {
    files: { "g.txt": "\ufeff3*f(x)/x^2\r\n" },
  });
  expect(value).toBeCloseTo(1, 10);
});

it("gives a reason and no number for an integral that diverges", async () => {
  const { status, stdout, stderr } = await integrate("1/x x=[-1,1] --json --digits 5");
  expect([status, stderr]).toEqual([1, "error: the integral diverges at x = 0\n"]);
  expect(JSON.parse(stdout)).toMatchObject({
    status: "stopped",
    enclosure: { lo: "-Infinity", hi: "Infinity" },
    value: null,
    digits: null,
  });
});

it("prints what is known after Ctrl-C", async () => {
  const catchInterrupt = (interrupt) => {
    setTimeout(interrupt, 0);
    return () => {};
  };
  const { status, enclosure, reason } = await json("x^2+y^2<1 x=[0,1] y=[0,1] --timeout 1000", {
    catchInterrupt,
  });
  expect([status, reason, enclosure.lo < Math.PI / 4, enclosure.hi > Math.PI / 4]).toEqual([
    "stopped",
    "aborted",
    true,
    true,
  ]);
});

it.each([
  "sin(x)/x x=[0,inf]",
  "(x<1)/sqrt(x) x=[0,2]",
  "1/x x=[0,1]",
  "sqrt(-1-x) x=[0,1]",
  "0 x=[1,1]",
  "exp(-y) x=[0,1] y=[x,inf]",
])("draws %s", async (problem) => {
  const { folder, stdout } = await integrate(`${problem} -o area.svg`);
  expect(folder.read("area.svg")).toMatch(/The integral of .*<\/svg>/s);
  expect(folder.read("area.svg")).not.toContain("NaN");
  expect(stdout).toContain("bounds");
});

it.each([
  ["x*k x=[0,1]", "no range or value for k"],
  ["x x=1", "expected a range to integrate over"],
  ["x x=[0,1] x=[1,2]", "given twice"],
  ["x x=[0,b]", "the range of x: no value was given for b"],
  ["x x=[0,1] --digits 20 --tol 1", "cannot be used with"],
  ["1 x=[0,1] y=[0,1] z=[0,1] -o a.svg", "not three"],
])("refuses %s", async (line, message) => {
  expect(await integrate(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
