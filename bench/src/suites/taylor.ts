// Taylor models. A product is set against a bare loop with as many multiplications, which shows what the table of
// products and the bounds on errors cost.

import { compile, type TaylorModel, taylorModel } from "@tightbound/expr-compiler";
import { isMember, wid } from "@tightbound/interval";
import { bestTime, randomColumn } from "../measure.ts";
import { type Comparison, report, requireAgreement } from "../report.ts";

const TIMING = { seconds: 0.3 };

function binomial(n: number, k: number): number {
  return k === 0 ? 1 : (binomial(n - 1, k - 1) * n) / k;
}

function addMultiple(sums: Float64Array, terms: Float64Array, factor: number): void {
  for (let k = 0; k < sums.length; k++) sums[k] += factor * terms[k];
}

function denseRows(variables: number, order: number): Comparison[] {
  const names = Array.from({ length: variables }, (_, k) => `x${k}`);
  const box = Object.fromEntries(names.map((name) => [name, "[0, 0.01]"]));
  const sum = names.join(" + ");
  const [a, b] = taylorModel([`exp(${sum})`, `exp(-(${sum}))`], box, { order });
  const one = a.mul(b).enclose();
  requireAgreement(isMember(1, one) && wid(one) < 1e-6, "exp(s)·exp(−s) and 1");

  const [sums, terms] = [1, 2].map((seed) => randomColumn(binomial(order + variables, order), 0, 1, seed));
  const passes = binomial(order + 2 * variables, order) / sums.length;
  const loop = bestTime(() => {
    for (let pass = 0; pass < 100; pass++) addMultiple(sums, terms, 1e-9);
  }, TIMING);
  const product = bestTime(() => a.mul(b), TIMING);
  const sine = compile("sin(u)");
  const size = `order ${order} in ${variables} variables`;
  return [
    {
      work: `Product, ${size}`,
      ours: product,
      peer: "bare loop",
      theirs: (loop * passes) / 100,
      target: { time: 3 },
    },
    {
      work: `Sine, ${size}`,
      ours: bestTime(() => a.apply(sine), TIMING),
      peer: "one product",
      theirs: product,
    },
  ];
}

function henonRow(): Comparison {
  const box = { x: "0±1e-6", y: "0±1e-6" };
  const steps = Array.from(
    { length: 25 },
    (_, k) => `x${k + 1} := 1 - 1.4*x${k}^2 + y${k}; y${k + 1} := 0.3*x${k}`,
  );
  const f = compile(["x0 := x; y0 := y", ...steps, "x25"].join("; "));
  const model = (): TaylorModel => taylorModel(f, box);
  requireAgreement(isMember(f.evaluate(box), model().enclose()), "Hénon's map and its central orbit");
  return {
    work: "25 steps of Hénon's map, order 5",
    ours: bestTime(() => model().enclose(), TIMING),
    peer: "`enclose`",
    theirs: bestTime(() => f.enclose(box), TIMING),
  };
}

report("Taylor models", [...denseRows(4, 8), ...denseRows(6, 6), ...denseRows(10, 5), henonRow()]);
