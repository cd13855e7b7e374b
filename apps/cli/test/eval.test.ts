import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { encloses, fromDecimal, ratio } from "../../../tooling/testing/rational.ts";
import { textEncloses, tightbound } from "./in-process.ts";

const RUMP = ["333.75*b^6+a^2*(11*a^2*b^2-b^6-121*b^4-2)+5.5*b^8+a/(2*b)", "a=77617", "b=33096"];

async function json(args, options) {
  const { stdout, status } = await tightbound(["eval", "--json", ...args], options);
  return { ...JSON.parse(stdout), exit: status };
}

test("people see the value, bounds that hold and the certain digits", async () => {
  const { stdout, stderr, status } = await tightbound(["eval", "-sin(x*cos(x))^(1/y)", "x=0.5", "y=2"]);
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  expect(stdout).toMatch(/^value +-0\.651801782452277\d\nbounds .*\naccuracy +16 digits certain\n/);
  const [, lo, hi] = /\[(.*), (.*)\]/.exec(stdout);
  expect(textEncloses(lo, hi, fromDecimal("-0.65180178245227752605966760"))).toBe(true);
});

test.each([
  [["-x", "x=2"], -2, -2],
  [["-o*h", "o=2", "h=3"], -6, -6],
  [["--x", "x=2"], 2, 2],
  [["--", "-h", "h=2"], -2, -2],
  [["x", "x=[0,2*pi]"], 0, 6.283185307179587],
  [["x", "x=1.5±0.25"], 1.25, 1.75],
  [["x", "x = 1.5+-0.25"], 1.25, 1.75],
  [["x", "x=0.1"], 0.09999999999999999, 0.1],
  [["1-e^2", "e=0.5"], 0.75, 0.75],
  [["__proto__+α", "__proto__=1", "α=2"], 3, 3],
  [["x", "x=[1,inf]"], 1, "Infinity"],
])("%j", async (args, lo, hi) => {
  expect(await json(args)).toMatchObject({ enclosure: { lo, hi }, exit: 0 });
});

test("an undefined formula points at the cause, with status 1", async () => {
  const { stderr, status } = await tightbound(["eval", "2^(1/y)", "y=0"]);
  expect(status).toBe(1);
  expect(stderr).toContain("`1/y` divides by zero at y = 0");
  expect(await json(["1/0"])).toMatchObject({ value: null, enclosure: null, exit: 1 });
});

test("bounds on part of a box come with a note, and status 1", async () => {
  const { stdout, status } = await tightbound(["eval", "sqrt(x)", "x=[-9,4]"]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/\[0, 2\].*not proved defined on the whole box/s);
});

describe("--digits", () => {
  test("gives the floating-point value when a jump stays undecided", async () => {
    expect(await json(["sqrt(2)^2==2", "--digits", "5"])).toMatchObject({
      value: 0,
      enclosure: { lo: 0, hi: 1 },
      exit: 1,
    });
  });

  test("finds what doubles cannot", async () => {
    expect((await tightbound(["eval", ...RUMP])).stdout).toContain("exactly -54767/66192");
    expect((await tightbound(["eval", ...RUMP, "--digits", "20"])).stdout).toContain(
      "-0.82739605994682136814\n",
    );
    const { digits, enclosure, value, exit } = await json([...RUMP, "--digits=20"]);
    const exact = ratio(-54767n, 66192n);
    expect([textEncloses(digits.lo, digits.hi, exact), encloses(enclosure, exact)]).toEqual([true, true]);
    expect({ value, exit }).toEqual({ value: -54767 / 66192, exit: 0 });
  });

  test("prints the bounds it has at its limit, and why", async () => {
    const { digits, reason, exit } = await json(["sin(pi)", "--digits", "5"]);
    expect({ reason, exit }).toEqual({ reason: "precision", exit: 1 });
    expect(textEncloses(digits.lo, digits.hi, ratio(0n))).toBe(true);
  });
});

test.each(
  Object.entries({
    "UTF-8 with a mark": Buffer.from("\ufeff# area\r\nx²\r\n× 2"),
    "UTF-16": Buffer.from("x² × 2\r\n", "utf16le"),
    "Windows-1252": Buffer.from("x² × 2", "latin1"),
    gzip: gzipSync("x² × 2"),
  }),
)("@file in %s", async (_, content) => {
  expect((await json(["@f", "x=3"], { files: { f: content } })).value).toBe(18);
  expect((await json(["@-", "x=3"], { stdin: [content] })).value).toBe(18);
});

test.each([
  [["sni(x)", "x=1"], "`sin`"],
  [["@bad.txt"], /^error: bad.txt: .*line 2, column/],
  [["@none.txt"], "none.txt: no such file"],
  [["@."], "it is a directory"],
  [["x*y*z", "y=1"], "no value for x and z"],
  [["x", "x=1", "x=2"], "x is given twice"],
  [["x", "x=1,234"], '"1,234" has a comma'],
  [["x", "x=[2,1]"], "the value of x: the lower bound is above"],
  [["x", "+", "1"], 'got "+"'],
  [["x", "x="], 'got "x="'],
  [["1", "--digit", "3"], "--digits?"],
  [["1", "--digits"], "argument missing"],
  [["1", "--digits", "0"], "from 1 to"],
  [["1", "--digits", "18", "--data", "t.csv"], "at most 17"],
  [["1", "--column", "x=a"], "--column needs a table"],
  [["1", "-o", "a.svg"], "use .txt, .json or .csv"],
  [["1", "-o", "a.csv", "--json"], "drop one"],
  [["1", "-o", "none/a.csv"], "cannot write none/a.csv: no such file"],
  [[], "missing required argument"],
])("%j is bad input", async (args, message) => {
  const { status, stdout, stderr } = await tightbound(["eval", ...args], {
    files: { "bad.txt": "1 +\n* 2" },
  });
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("a value that the formula does not use is reported", async () => {
  expect(await tightbound(["eval", "1", "q=2"])).toMatchObject({
    status: 0,
    stderr: "warning: the formula has no variable q\n",
  });
});

test("help has examples, and the version is the package's", async () => {
  for (const args of [["--help"], ["eval", "-h"], ["help", "eval"]]) {
    expect(await tightbound(args)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('tightbound eval "'),
    });
  }
  const { version } = await import("../package.json");
  expect((await tightbound(["--version"])).stdout).toBe(`${version}\n`);
  expect(await tightbound(["evl"])).toMatchObject({ status: 2, stderr: expect.stringContaining("eval?") });
});

test("the JSON of --tight has no warnings in it", async () => {
  const { stdout } = await tightbound(["eval", "x^2", "x=[-1,2]", "--tight", "--json"]);
  expect(Object.keys(JSON.parse(stdout).lowest).sort()).toEqual(["box", "minimum", "point", "status"]);
});
