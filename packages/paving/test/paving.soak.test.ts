import fc from "fast-check";
import { it } from "vitest";
import { answersAsFresh, historyOf } from "../../../tooling/testing/history.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { Paving, pave } from "../src/index.ts";

const PROBLEM = ["x*y >= 0.5", { x: [-2, 2], y: [-2, 2] }];

/** Copies an answer, and then spoils the original as far as it is not frozen. */
function spoiling(answer) {
  const copy = JSON.stringify(answer);
  const spoil = (value) => {
    for (const [key, part] of Object.entries(value)) {
      if (typeof part === "object" && part !== null) spoil(part);
      Reflect.set(value, key, 7);
    }
  };
  spoil(answer);
  return copy;
}

const CALLS = [
  (paving) => spoiling([paving.counts, paving.hull, paving.root, paving.variables]),
  (paving) => spoiling(paving.toJSON()),
  (paving) => spoiling(paving.components().map((each) => [each.hull, each.counts, [...each.boxes()]])),
  (paving) => String(paving.volume),
  (paving) => paving.boxes("inner").next().value,
  (paving) => Array.from(paving.boxes("boundary"), ({ box }) => paving.contains(box)),
  (paving) => paving.contains({ z: 1 }),
  (paving) => paving.complement().union(paving).toJSON(),
  (paving) => paving.difference(Paving.fromBox({ y: [0, 3], x: [0, 1] })).toJSON(),
  (paving) => paving.intersection(Paving.fromBox({ z: [0, 1] })),
  (paving) => paving.project(["y"]).toJSON(),
  (paving) => pave(...PROBLEM, { resume: paving, maxSteps: 5 }).paving.toJSON(),
  (paving) => pave(() => null, PROBLEM[1], { resume: paving }),
];

it("a paving answers as a fresh one after any history", () => {
  const property = fc.property(fc.nat(20), historyOf(fc.constantFrom(...CALLS)), (maxSteps, calls) =>
    answersAsFresh({ create: () => pave(...PROBLEM, { maxSteps }).paving, calls }),
  );
  fc.assert(property, runs(40));
});
