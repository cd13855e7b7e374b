import { expect, test } from "vitest";
import { tightbound } from "./in-process.ts";

async function json(...args) {
  const { status, stdout } = await tightbound([...args, "--json"]);
  return { exit: status, ...JSON.parse(stdout) };
}

test.each([
  [["abs(1/x)", "x=0+-0.001"], 1000, "Infinity", 1e-9],
  [["(x-1)/(x-1)", "x=[0,3]"], 1, 1, 0],
  [["sin(x)/x", "x=[-1,1]"], 0.8414709848078965, 1, 0.01],
  [["sin(x)/x", "x=[-1,1]", "--tight"], 0.8414709848078965, 1, 1e-14],
])("eval bounds %j, and says that it has a gap", async (args, lo, hi, slack) => {
  const { exit, defined, enclosure } = await json("eval", ...args);
  expect([exit, defined, enclosure.hi]).toEqual([1, false, hi]);
  expect([enclosure.lo <= lo, enclosure.lo >= lo - slack]).toEqual([true, true]);
});

test.each(["1", "2"])("searches pass poles and reach infinity with %s threads", async (threads) => {
  const rates = await json("solve", "-100+60/(1+r)+60/(1+r)^2", "--threads", threads);
  expect([rates.exit, rates.solutions.map(({ unique }) => unique)]).toEqual([0, [true, true]]);
  const constraints = ["--subject-to", "pi*r^2*h=1000", "--subject-to", "r>0"];
  const can = await json("minimize", "2*pi*r^2+2*pi*r*h", ...constraints, "--threads", threads);
  expect([can.exit, can.minimum.lo > 553.581, can.minimum.hi < 553.5811]).toEqual([0, true, true]);
});
