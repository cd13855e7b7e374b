import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { add, compare, div, encloses, fromDecimal, mul } from "../../../tooling/testing/rational.ts";
import { textEncloses, tightbound } from "./in-process.ts";

const evaluate = (...args) => tightbound(["eval", ...args]);
const onTable = (table, ...args) => tightbound(["eval", ...args, "--data", "-"], { stdin: [table] });
const linesOf = (text) => text.trimEnd().split("\n");
const rowsOf = ({ stdout }) =>
  linesOf(stdout)
    .slice(1)
    .map((line) => line.split(","));
const decimals = (most, exponents) =>
  fc.tuple(fc.bigInt(-most, most), fc.integer(exponents)).map(([m, e]) => `${m}e${e}`);

describe("named formulas", () => {
  const stdout = "u,i,p,p_lo,p_hi,q,q_lo,q_hi\n3,2,6,6,6,8,8,8\n";

  test.each([
    [["p := u*i", "k=1", "q := p + k*i"]],
    [["p:=u*i; q:=p+i;"]],
    [["p := =u*i", "q := \\frac{2p}{2} + i"]],
    [["p := v := u; w := i; v*w", "q := p + i"]],
    [["f(t) := t*i", "g(t) := f(t) + i", "h(t) := t*unknown", "p := f(u)", "q := g(u)"]],
    [["f(a, b) := a*b\np := f(u, i)\nq := p + f(1, i)"]],
    [["@both.txt"]],
    [["p := @p.txt", "q := p+i # r := 1; r"]],
  ])("%j give three columns each", async (operands) => {
    const files = { "both.txt": "# a := b\r\np := u *\r\n i\r\nq := p + i\r\n", "p.txt": "v := u; v*i" };
    const result = await tightbound(["eval", ...operands, "--data", "-"], { files, stdin: ["u,i\n3,2\n"] });
    expect(result).toMatchObject({ status: 0, stdout, stderr: "" });
  });

  test("parts before a result are still one formula", async () => {
    for (const text of ["p := u*i; p+i", "p := u*i; p+i # ; q := 1", 'p := u*i; p+i "; q := 1"'])
      expect((await onTable("u,i\n3,2\n", text)).stdout).toBe("u,i,value,lo,hi\n3,2,8,8,8\n");
  });

  test("a bad cell or an undefined formula blanks only what depends on it", async () => {
    const args = ["x,y\n-1,2\n4,oops\n-4,\n", "r := sqrt(x)", "d := 2*y", "s := r+d", "g := x > 0 ? r : 7"];
    const { status, stdout, stderr } = await onTable(...args);
    expect([status, ...linesOf(stdout).slice(1)]).toEqual([
      1,
      "-1,2,,,,4,4,4,,,,7,7,7",
      "4,oops,2,2,2,,,,,,,2,2,2",
      "-4,,,,,,,,,,,7,7,7",
    ]);
    expect(stderr).toMatch(/line 4: r is undefined: `sqrt\(x\)`/);
    expect([stderr.match(/oops/g).length, stderr.includes("for 3 of 3 rows")]).toEqual([1, true]);
    expect(JSON.parse(linesOf((await onTable(...args, "--json")).stdout)[0])).toMatchObject({
      line: 2,
      results: { r: { value: null, enclosure: null, defined: false }, d: { enclosure: { lo: 4, hi: 4 } } },
    });
  });

  test("each answers as it would alone, with the earlier ones as its parts", async () => {
    const table = `x,y\n${["-2", "0", "0.1", "3", '"[-1,2]"'].flatMap((x) => ["-1", "0", "2.5"].map((y) => `${x},${y}\n`)).join("")}`;
    const forms = ["sqrt(A)+B", "A/B", "A > 0 ? B : C", "log(A*B)", "A > B ? sqrt(C) : 1/C", "0*A + 1"];
    const choices = fc.array(fc.tuple(fc.constantFrom(...forms), fc.nat(), fc.nat(), fc.nat()), {
      minLength: 2,
      maxLength: 5,
    });
    const answers = async (...args) =>
      linesOf((await onTable(table, ...args, "--json")).stdout).map((line) => JSON.parse(line));
    const property = fc.asyncProperty(choices, async (chosen) => {
      const names = ["x", "y", ...chosen.map((_, k) => `f${k}`)];
      const texts = chosen.map(
        ([form, ...picks], k) =>
          `f${k} := ${form.replace(/[ABC]/g, (slot) => names[picks["ABC".indexOf(slot)] % (k + 2)])}`,
      );
      const together = await answers(...texts);
      for (const k of texts.keys()) {
        const alone = await answers(`${texts.slice(0, k + 1).join(";")}; f${k}`);
        expect(together.map(({ line, results }) => ({ line, ...results[`f${k}`] }))).toEqual(alone);
      }
    });
    await fc.assert(property, { numRuns: 15 });
  });

  test("a name is the input until its formula is complete", async () => {
    const { stdout, stderr } = await onTable(
      "x\n3\n",
      "a := x",
      "x := 2*x",
      "e := x+1",
      "b := e",
      "--keep",
      "none",
    );
    expect(linesOf(stdout)[1]).toBe("3,3,3,6,6,6,7,7,7,7,7,7");
    expect(stderr).toContain("x in the formula a is an input");
  });

  test("a derivative sees inside earlier formulas, or is refused", async () => {
    const formulas = ["f(t) := t^3", "a := f(x)", "b := a*x", "c := diff(b, x)", "d := diff(c, x) + a"];
    const { results } = JSON.parse((await evaluate(...formulas, "x=2", "--json")).stdout);
    expect([results.c.value, results.d.value]).toEqual([32, 56]);
    for (const pair of [
      ["a := =x^3", "b := diff(a, x)"],
      ["a := s := x; s^3", "b := diff(a, x)"],
      ["a := x^3", "b := \\operatorname{diff}\\left(a,x\\right)"],
    ]) {
      const { status, stderr } = await evaluate(...pair, "x=2");
      expect([status, stderr]).toEqual([2, expect.stringContaining("cannot see inside the formula a")]);
    }
    expect((await evaluate("x := x^3", "b := diff(x, x)", "x=2")).status).toBe(2);
    expect((await evaluate("diff := x-1", "b := diff/2 + diff", "x=2")).status).toBe(0);
  });

  test("a long chain takes no more than linear room", async () => {
    const chain = Array.from({ length: 70 }, (_, k) => `f${k + 2} := f${k + 1} + f${k}`);
    const { stdout } = await evaluate("f0 := [0,1]", "f1 := [0,1]", ...chain, "--json");
    expect(JSON.parse(stdout).results.f71.enclosure).toEqual({ lo: 0, hi: 498454011879264 });
  });

  test("without rows, each gets its own answer", async () => {
    const args = ["a := sqrt(x)", "b := x*y", "x=-1", "y=2"];
    const { status, stdout, stderr, folder } = await evaluate(...args, "-o", "-", "-o", "r.csv");
    expect([status, folder.read("r.csv")]).toEqual([1, "a,a_lo,a_hi,b,b_lo,b_hi\n,,,-2,-2,-2\n"]);
    expect(stdout).toMatch(/^a\n {2}value +undefined\n.*\nb\n {2}value +-2\n/);
    expect(stderr).toContain("a: the formula is undefined");
    const precise = await evaluate("a := 1/x", "b := a/2", "x=3", "--digits", "20", "--json");
    expect(JSON.parse(precise.stdout).results.b.digits.value).toBe("0.16666666666666666667");
    const tight = await evaluate("a := x*x", "b := y - a", "x=[-1,1]", "y=[0,1]", "--tight", "--json");
    expect(JSON.parse(tight.stdout).results.a.enclosure.lo).toBeCloseTo(0, 4);
  });
});

describe("columns", () => {
  test("--keep chooses and orders them", async () => {
    const table = 'id,"a, b",X [m]\nk,=1,2\n';
    const kept = async (...lists) =>
      (await onTable(table, "x", ...lists.flatMap((list) => ["--keep", list]))).stdout;
    expect(await kept("x, 1,hi")).toBe("X [m],id,value,lo,hi\n2,k,2,2,2\n");
    expect(await kept("a, b", "id,id")).toBe(`"a, b",id,value,lo,hi\n'=1,k,2,2,2\n`);
    expect(await kept("none")).toBe("value,lo,hi\n2,2,2\n");
    const { stdout } = await onTable('id,x\n"},{""",2\n', "x", "--keep", "id", "--json");
    expect(JSON.parse(stdout)).toMatchObject({ line: 2, cells: { id: '},{"' }, value: 2 });
  });

  test("no two have one name, however often the output is read again", async () => {
    const first = await onTable("x,n,n,n_1,value\n1,2,3,4,5\n", "x+value");
    expect(first.stdout).toBe("x,n,n_2,n_1,value_1,value,lo,hi\n1,2,3,4,5,6,6,6\n");
    expect(first.stderr).toMatch(/"n" is written as "n_2" and "value" is written as "value_1"/);
    expect((await onTable(first.stdout, "2*value")).stdout).toBe(
      "x,n,n_2,n_1,value_1,value_2,lo_1,hi_1,value,lo,hi\n1,2,3,4,5,6,6,6,12,12,12\n",
    );
    expect((await onTable(first.stdout, "2*value", "--json")).stderr).toBe("");
    expect((await onTable("x\n1\n", "x", "x=5:5")).stdout).toBe("x_1,x,value,lo,hi\n1,5,5,5,5\n");
  });

  test("--round keeps the bounds true, in no more digits than asked for", async () => {
    expect(rowsOf(await onTable("x\n2\n-2\n3\nbad\n", "x/3", "--round", "3")).join(" ")).toBe(
      "2,0.667,0.666,0.667 -2,-0.667,-0.667,-0.666 3,1,1,1 bad,,,",
    );
    const cells = fc.array(decimals(10n ** 20n, { min: -340, max: 280 }), { minLength: 1, maxLength: 30 });
    const property = fc.asyncProperty(cells, fc.integer({ min: 1, max: 17 }), async (xs, digits) => {
      const args = [`x\n${xs.join("\n")}`, "x/7", "--round", String(digits)];
      const json = linesOf((await onTable(...args, "--json")).stdout);
      for (const [at, [, , lo, hi]] of rowsOf(await onTable(...args)).entries()) {
        const exact = div(fromDecimal(xs[at]), fromDecimal("7"));
        expect(textEncloses(lo, hi, exact) && encloses(JSON.parse(json[at]).enclosure, exact)).toBe(true);
        expect(hi.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "").length).toBeLessThanOrEqual(digits);
      }
    });
    await fc.assert(property, { numRuns: 15 });
  });
});

describe("sweeps", () => {
  test.each([
    ["0:0.1:0.4", "0 0.1 0.2 0.3 0.4"],
    ["1:-0.3:-0.4", "1 0.7 0.4 0.1 -0.2"],
    ["-1:1.5", "-1 0 1"],
    ["[0 : 10 : 20]", "0 10 20"],
    ["2^64:2^64+1", "18446744073709551616 18446744073709551617"],
    ["0:1/3:1", "0 0.3333333333333333 0.6666666666666666 1"],
    ["0:5%:10%", "0 0.05 0.1"],
    ["-1e-30:1.25e-30:1e-30", "-1e-30 2.5e-31"],
    ["1e300:1e300:2e300", "1e+300 2e+300"],
    ["sqrt(4):sqrt(4)", "2"],
    ["0:2:2*pi", "0 2 4 6"],
    ["-pi:pi:pi", /^-3\.14159265358979\d+ 0 3\.14159265358979\d+$/],
    ["0:π/2:2π", /^0( \S+){3} 6\.28318530717958\d+$/],
    ["0:sqrt(2):3", /^0 1\.41421356237309\d+ 2\.8284271247461\d+$/],
  ])("x=%s", async (sweep, cells) => {
    const result = await evaluate("x", `x=${sweep}`);
    expect([result.status, result.stderr]).toEqual([0, ""]);
    const rows = rowsOf(result);
    expect(rows.map(([x]) => x).join(" ")).toEqual(
      typeof cells === "string" ? cells : expect.stringMatching(cells),
    );
    for (const [x, , lo, hi] of rows) expect(textEncloses(lo, hi, fromDecimal(x))).toBe(true);
  });

  test("the bounds hold at the exact multiples of pi", async () => {
    const rows = rowsOf(await evaluate("sin(x)", "x=0:pi:50*pi"));
    expect(rows.map(([, , lo, hi]) => textEncloses(lo, hi, fromDecimal("0")))).toEqual(Array(51).fill(true));
  });

  test("value k is exactly start + k·step, and the end is reached", async () => {
    const number = decimals(10n ** 18n, { min: -25, max: 5 });
    const steps = number.filter((text) => !text.startsWith("0"));
    const property = fc.asyncProperty(number, steps, fc.nat(20), async (start, step, count) => {
      const rows = rowsOf(await evaluate("x", `x=${start}:${step}:${start}+${count}*(${step})`));
      expect(rows).toHaveLength(count + 1);
      for (const [k, [x]] of rows.entries())
        expect(
          compare(fromDecimal(x), add(fromDecimal(start), mul(fromDecimal(`${k}`), fromDecimal(step)))),
        ).toBe(0);
    });
    await fc.assert(property, { numRuns: 25 });
  });

  test("several make a grid, over many batches and with each row of a table", async () => {
    const rows = rowsOf(
      await onTable("a\n1\n2\n", "10000*a + 100*x + y", "x=0:29", "y=0:99", "--keep", "none"),
    );
    expect(rows.map(([value]) => Number(value))).toEqual(
      Array.from({ length: 6000 }, (_, k) => (k < 3000 ? 10000 : 17000) + k),
    );
    const { stdout, stderr } = await evaluate("1/x", "x=0:1", "y=2:2", "--json");
    expect(JSON.parse(linesOf(stdout)[1])).toEqual({
      cells: { x: "1", y: "2" },
      value: 1,
      enclosure: { lo: 1, hi: 1 },
      defined: true,
    });
    expect(stderr).toContain("x = 0, y = 2: undefined");
  });

  test("a colon that had a meaning keeps it", async () => {
    for (const value of ["1>0?2:3", "a:=1;2*a", "2 # 0:1"])
      expect(JSON.parse((await evaluate("x", `x=${value}`, "--json")).stdout)).toMatchObject({
        value: 2,
        certainDigits: 17,
      });
  });

  test("a step in the last place is pointed out", async () => {
    expect((await evaluate("x", "x=0:1:0.1")).stderr).toContain("the step stands in the middle");
  });
});

describe("--summary", () => {
  test("it encloses the exact figures, whatever cancels", async () => {
    const cells = fc.array(decimals(10n ** 20n, { min: -40, max: 40 }), { minLength: 1, maxLength: 40 });
    const property = fc.asyncProperty(cells, async (xs) => {
      const report = JSON.parse((await onTable(`x\n${xs.join("\n")}`, "x", "--summary", "--json")).stdout);
      const exact = xs.map(fromDecimal).sort(compare);
      const sum = exact.reduce(add);
      const figures = {
        sum,
        mean: div(sum, fromDecimal(`${xs.length}`)),
        least: exact[0],
        greatest: exact.at(-1),
      };
      for (const [label, figure] of Object.entries(figures))
        expect(encloses(report[label], figure)).toBe(true);
    });
    await fc.assert(property, { numRuns: 20 });
    const { stdout } = await evaluate("x == 0 ? 2^80 : x == 9999 ? -2^80 : x", "x=0:9999", "--summary");
    expect(stdout).toMatch(/^count +10000\nsum +\[49985001, 49985001\]\n/);
  });

  test("it says what it leaves out, and rows still go to files", async () => {
    const args = ["x\n4\n-1\n[-1,100]\n16\n", "r := sqrt(x)", "never := log(-1-x^2)", "--summary"];
    const { status, stdout, folder } = await onTable(...args, "--json", "-o", "rows.csv");
    expect([status, linesOf(folder.read("rows.csv")).length]).toEqual([1, 5]);
    const point = (x) => ({ lo: x, hi: x });
    expect(JSON.parse(stdout)).toEqual({
      rows: 4,
      results: {
        r: { count: 2, unanswered: 2, sum: point(6), mean: point(3), least: point(2), greatest: point(4) },
        never: { count: 0, unanswered: 4, sum: null, mean: null, least: null, greatest: null },
      },
    });
    expect((await onTable(...args)).stdout).toContain("2 of 4; the figures leave out 2 rows");
  });

  test("a sum past the doubles is unbounded, and its mean is not", async () => {
    const { sum, mean } = JSON.parse((await onTable("x\n1e308\n1e308\n", "x", "--summary", "--json")).stdout);
    expect([sum.hi, encloses(mean, fromDecimal("1e308")), mean.hi < 1.1e308]).toEqual([
      "Infinity",
      true,
      true,
    ]);
  });
});

test.each([
  [["a := 1", "a := 2"], "two formulas are named a"],
  [["a := 1", "a_lo := 2"], "both give a column a_lo"],
  [["f(t) := t^2"], "f is a function"],
  [["1", "a := 2"], '"1" is not of the form'],
  [["a := 1", "b := 2+"], "the formula b: expected a value"],
  [["x", "x=0:0:1"], "step of 0"],
  [["x", "x=5:1"], "negative step"],
  [["x", "x=0:1:2:3"], "START:STEP:END"],
  [["x", "x=0:"], "START:STEP:END"],
  [["x", "x=08:30"], "clock time"],
  [["x", "x=0:[1,2]"], "single finite numbers"],
  [["x", "x=0:sqrt(2):sqrt(8)"], "cannot be told from its end"],
  [["x", "x=0:1e-300:1"], "limit of 1000000000"],
  [["x*y", "x=1:1e5", "y=1:1e5"], "limit is 1000000000"],
  [["x*y", "x=1:2"], "no value for y"],
  [["x", "x=1:2", "--keep", "z"], 'no column "z"'],
  [["x", "x=1:2", "--digits", "18"], "at most 17"],
  [["x", "x=1:2", "--summary", "-o", "-"], "must name a file"],
  [["1", "--summary"], "--summary needs a table"],
])("%j is bad input", async (args, message) => {
  const { status, stdout, stderr } = await evaluate(...args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
});

test.each([3, 15, 16])(
  "JSON rounded to %i digits has the doubles that the CSV's texts mean",
  async (digits) => {
    for (const formula of ["x/7", "x*1e-322", "1.797e308 + x*1e300", "1e21/x"]) {
      const args = ["eval", formula, "x=1:1:150", "--round", `${digits}`, "-o", "o.csv", "-o", "o.jsonl"];
      const { folder } = await tightbound(args);
      const lines = (name) => folder.read(name).trim().split("\n");
      const texts = lines("o.jsonl").map((line) => line.match(/(?<="(value|lo|hi)":"?)[^",}]+/g));
      const meant = lines("o.csv").map((line) => line.split(",").map((text) => String(Number(text))));
      expect(texts).toEqual(meant.slice(1).map((cells) => cells.slice(1)));
    }
  },
);
