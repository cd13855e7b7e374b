import { expect, it } from "vitest";
import { tightbound } from "./in-process.ts";

const json = async (args, options?) => {
  const { stdout, stderr, status } = await tightbound([...args, "--json"], options);
  expect([status, stderr]).toEqual([0, ""]);
  return JSON.parse(stdout);
};

it("prints a derivative that `eval` reads", async () => {
  expect((await tightbound(["diff", "-x^3"])).stdout).toBe("-3*x^2\n");
  expect(await json(["diff", "x^3*y^2", "x", "y", "--order", "2"])).toEqual({
    formula: "12*x",
    variables: ["x", "y"],
    by: ["x", "x", "y", "y"],
  });
  const { folder } = await tightbound(["diff", "@f.txt", "t", "-o", "g.json"], {
    files: { "f.txt": "g(u) := u^2;\ng(3*t)" },
  });
  expect((await json(["eval", "@g.json", "t=2"], { folder })).value).toBe(36);
});

it("takes the variable as the notation spells it, or as a constant's name", async () => {
  expect((await json(["diff", "=a1^2", "a1"])).formula).toBe("2*a1");
  expect((await json(["diff", "\\alpha^2", "α"])).formula).toBe("2*α");
  expect((await json(["diff", "e^2", "e"])).formula).toBe("2*e");
});

it.each([
  [["x*y"], "name the variable"],
  [["x^2", "x", "2"], "--order 2"],
  [["x^2", "x=1"], "name of a variable"],
  [["sum(k, k, 1, n)", "n"], "is a limit"],
])("refuses %j", async (args, words) => {
  const { status, stderr } = await tightbound(["diff", ...args]);
  expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
});

it("warns of a variable that the formula lacks", async () => {
  expect(await tightbound(["diff", "x^2", "X"])).toMatchObject({
    stdout: "0\n",
    stderr: expect.stringContaining("no variable X"),
  });
});

const SQUARE = "f(u) := u^2";
const near = (x) => ({ lo: expect.closeTo(x, 6), hi: expect.closeTo(x, 6) });

it("shares a function among the operands of every command, and the lines of a file", async () => {
  expect((await json(["eval", SQUARE, "f(x)", "x=3"])).value).toBe(9);
  const files = { "p.txt": `${SQUARE};\nf(x) = 4\nf(y) = x + 7\n`, "o.txt": `${SQUARE};\nx' = f(t)\nx = 0` };
  for (const equations of [
    ["f(x) = 4", SQUARE, "f(y) = x + 7"],
    [`${SQUARE}; f(x) = 4`, "f(y) = x + 7"],
    ["@p.txt"],
  ]) {
    const { solutions } = await json(["solve", ...equations, "x=[0,5]", "y=[0,5]"], { files });
    expect(solutions.map(({ box }) => box)).toEqual([{ x: near(2), y: near(3) }]);
  }
  for (const objective of [[SQUARE, "f(x)"], [`${SQUARE}; f(x)`]])
    expect(
      (await json(["minimize", ...objective, "x=[0,5]", "--subject-to", "f(x) >= 4"])).minimum.lo,
    ).toBeCloseTo(4, 4);
  expect((await json(["ode", "@o.txt", "t=[0,3]"], { files })).final.x).toEqual(near(9));
  expect((await json(["approx", "f(x)", SQUARE, "x=[0,1]", "--tol", "1e-9"])).degree).toBe(2);
});

it("takes the limit of a sum as a value in every command", async () => {
  const sum = "sum(x*k, k, 1, n)";
  expect((await json(["eval", sum, "x=2", "n=100"])).value).toBe(10100);
  const { solutions } = await json(["solve", `${sum} = 101`, "n=100", "x=[0,1]"]);
  expect(solutions).toMatchObject([{ unique: true, box: { x: near(0.02) } }]);
  // As a loop, x^k could jump at x = k = 0.
  expect((await json(["solve", "sum(x^k/k!, k, 0, n) = 1", "n=20", "x=[-1,1]"])).solutions).toMatchObject([
    { unique: true },
  ]);
  expect((await json(["minimize", "sum((x - k)^2, k, 1, n)", "n=3", "x=[0,5]"])).minimum.lo).toBeCloseTo(
    2,
    4,
  );
  expect((await json(["ode", `x' = -${sum}/55`, "n=10", "x=1", "t=[0,1]"])).final.x).toEqual(
    near(Math.exp(-1)),
  );
  expect((await json(["approx", sum, "n=10", "x=[0,1]", "--tol", "1e-9"])).degree).toBe(1);
  const files = { "d.csv": "x,y\n1,6\n2,12.1\n3,18\n" };
  const fit = await json(["fit", "d.csv", "--y", "y", "--model", "sum(b*k*x, k, 1, 6000)/3000500", "b=2"], {
    files,
  });
  expect([fit.verified, fit.parameters.b.value]).toEqual([true, expect.closeTo(84.2 / 84, 9)]);
});
