import { compile, createNarrower } from "@tightbound/expr-compiler";
import { textOf } from "../../../tooling/testing/formulas/index.ts";

const same = { point: (x) => x, interval: (x) => x, continuous: true };

/**
 * A narrower on each machine, for the terms and one more output, which is just the first variable. A formula with
 * a user's function runs in JavaScript, and any other in WebAssembly.
 */
export function narrowersFor(terms, variables) {
  const create = (last, functions) =>
    createNarrower(compile([...terms.map(textOf), last], { variables, functions }));
  return { WebAssembly: create(variables[0], {}), JavaScript: create(`same(${variables[0]})`, { same }) };
}

export const flat = (box) => Float64Array.from(Object.values(box).flatMap(({ lo, hi }) => [lo, hi]));

export const named = (bounds, variables) =>
  Object.fromEntries(
    variables.map((name, axis) => [name, { lo: bounds[2 * axis], hi: bounds[2 * axis + 1] }]),
  );
