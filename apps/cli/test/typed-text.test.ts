import { expect, test } from "vitest";
import { tightbound } from "./in-process.ts";

const files = {
  "line.csv": "x,y\n0,1\n1,3\n2,5\n3,7\n",
  "named.csv": "x,y,xy\n1,2,3\n",
  "wiki.tex": "{\\displaystyle {\\frac {x}{2}}.}\r\n",
};

async function answerOf(...args) {
  const { status, stdout, stderr } = await tightbound([...args, "--json"], { files });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return JSON.parse(stdout);
}

test.each([
  [["=LOG(100)+INT(-2.5)*PI()"], 2 - 3 * Math.PI],
  [["=5%*A1", "A1=200"], 10],
  [["=$A$1*2", "a1=3"], 6],
  [["x^3*Sin[x]", "x=1"], Math.sin(1)],
  [["\\frac{\\alpha}{\\sqrt{x}}", "x=4", "α=1"], 0.5],
  [["|x[0]-3|", "x[0]=1"], 2],
  [["sin(30°)"], 0.5],
  [["@wiki.tex", "x=3"], 1.5],
  [["\\begin{cases} x & x \\ge 0 \\\\ -x & x < 0 \\end{cases}", "x=-3"], 3],
  [["E^x+x*y+xy", "E=2", "x=1", "y=1", "xy=1"], 4],
  [["x+y+xy", "--data", "named.csv"], 6],
])("eval reads %j without a warning", async (args, value) => {
  expect((await answerOf("eval", ...args)).value).toBeCloseTo(value, 13);
});

test("a radius may be a percentage", async () => {
  const { lo, hi } = (await answerOf("eval", "2*x", "x=-5+-3%")).enclosure;
  expect([lo <= -10.3, lo > -10.3001, hi >= -9.7, hi < -9.6999]).toEqual([true, true, true, true]);
});

test("the searches and fits take every notation", async () => {
  const { minimum } = await answerOf("minimize", "x[0]^2+x[1]^2", "--subject-to", "x[0]+x[1]=1");
  expect(minimum.lo <= 0.5 && 0.5 <= minimum.hi && minimum.hi - minimum.lo < 1e-6).toBe(true);
  const { solutions } = await answerOf("solve", "=-A1^2=4", "\\sqrt{y}=\\mathrm{A1}", "A1=[0,9]", "y=[0,9]");
  expect(solutions.map(({ box }) => Math.round(box.y.lo))).toEqual([4]);
  expect((await answerOf("solve", "E=m*c^2", "m=2", "c=3")).solutions[0].box.E.lo).toBe(18);
  const { final } = await answerOf("ode", "x[0]'=\\frac{1}{2}", "x[0]=0", "t=[0,2]");
  expect(final["x[0]"].lo).toBeCloseTo(1, 12);
  for (const model of ["=a+b*x", "a+\\frac{bx}{1}", "b[0]+b[1]*x"]) {
    const { formula } = await answerOf("fit", "line.csv", "--y", "y", "--model", model);
    expect((await answerOf("eval", formula, "x=10")).value).toBeCloseTo(21, 9);
  }
});

test("formulas in different notations share their variables", async () => {
  const { minimum } = await answerOf("minimize", "=(x1-1)^2", "--subject-to", "x1>=3");
  expect(minimum.lo).toBeCloseTo(4, 4);
  const { solutions } = await answerOf("solve", "\\alpha^3=8", "=X1=y", "y=α+x1/2");
  expect(solutions.map(({ box }) => Math.round(box.y.lo))).toEqual([4]);
});

test("a model's name that holds a column's looks like a product, unless it has a start", async () => {
  const fit = (...args) => tightbound(["fit", "line.csv", "--model", ...args], { files });
  expect((await fit("ax+b")).stderr).toMatch(/`ax` .*Did you mean `a\*x`/s);
  expect((await fit("a*x^2+bx")).stderr).toMatch(/`bx` .*Did you mean `b\*x`/s);
  for (const args of [["a*x+b"], ["ax*x+b", "ax=1"], ["a*(x-dx)"], ["a*x+cy"]])
    expect(await fit(...args)).toMatchObject({ status: 0, stderr: "" });
});

test("a range names its variable as the notation allows, also on threads and in a checkpoint", async () => {
  const saved = ["--threads", "2", "--checkpoint", "saved"];
  const { solutions } = await answerOf("solve", "=x1^2=4", "=y=$X$1", "x1=[0,9]", ...saved);
  expect(solutions.map(({ box }) => box)).toEqual([{ x1: { lo: 2, hi: 2 }, y: { lo: 2, hi: 2 } }]);
  const { volume } = await answerOf("pave", "\\alpha^2 \\le 1", "α=[0,4]", "--eps", "0.01", ...saved);
  expect(volume.lo <= 1 && 1 <= volume.hi && volume.hi < 1.1).toBe(true);
});

test.each([
  [["eval", "G", "G=6.67430(15)e-11"], /the value of G: .*no bound.*6\.67430e-11±0\.00015e-11/s],
  [["solve", "y=x", "x=1.23(4)"], /the value of x: .*1\.23±0\.04/s],
  [["eval", "x", "x=2024-05-01"], /the value of x: .*date/],
])("%j is refused", async (args, message) => {
  expect(await tightbound(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test.each([
  [["eval", "200*10% + 5"], "(10/100)"],
  [["eval", "x", "x=1.5e"], "1.5*e"],
  [["solve", "x^3+y^3=3xy", "x=y", "x=[1,2]", "--timeout", "0.01"], "x*y"],
  [["solve", "E^x=2", "--timeout", "0.01"], "e"],
  [["solve", "x=2*E", "--timeout", "0.01"], "e"],
  [["solve", "E^{x}=2", "x=[0,1]", "--timeout", "0.01"], "e"],
  [["solve", "=pi*r^2=9", "r=[0,5]", "--timeout", "0.01"], "PI()"],
  [["solve", "y=x", "x=LOG(100)"], "log10(100)"],
  [["minimize", "LOG(x)", "x=[1,2]"], "log10(x)"],
  [["minimize", "x+y", "x=[1,2]", "y=[1,2]", "--subject-to", "xy>=2", "--timeout", "0.01"], "x*y"],
  [["pave", "LOG(x)<1", "x=[1,3]", "--eps", "0.1"], "log10(x)"],
  [["approx", "LOG(x)", "x=[1,2]", "--tol", "0.1"], "log10(x)"],
  [["ode", "x'=LOG(2)", "x=0", "t=[0,1]"], "log10(2)"],
  [["fit", "line.csv", "--y", "y", "--model", "a*E^x"], "e"],
])("%j warns once, with the place", async (args, suggestion) => {
  const { status, stderr } = await tightbound(args, { files });
  expect(status).toBeLessThan(2);
  expect(stderr).toMatch(/^warning: .*\(line 1, column \d+\)\n.*\n +\^/m);
  expect(stderr.split(`Did you mean \`${suggestion}\`?`)).toHaveLength(2);
});
