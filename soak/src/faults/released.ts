import { edit, type Fault } from "./fault.ts";

/** The faults that were once released, in each place where they stood. */
export const RELEASED: readonly Fault[] = [
  {
    name: "pending-webassembly",
    breaks: "The backward sweep enters a skipped branch, where a failed sweep left a value pending",
    edits: [
      edit("expr-compiler/assembly/narrowing/backward.ts", "      next = previousOf(step);\n", ""),
      edit(
        "expr-compiler/assembly/narrowing/backward.ts",
        "if (!pendingOf(target)) continue;",
        "if (!pendingOf(target)) continue;\nsetPending(target, 0);",
      ),
    ],
    caughtBy: [
      "soak/test/narrower.soak.test.ts",
      "packages/expr-compiler/test/narrowing/history.soak.test.ts",
    ],
  },
  {
    name: "pending-javascript",
    breaks: "The same, in the reference machine",
    edits: [
      edit(
        "expr-compiler/src/narrowing/scalar-machine.ts",
        "step = words[step / 4 + StepWord.Previous])",
        "step -= RECORD_BYTES)",
      ),
      edit(
        "expr-compiler/src/narrowing/scalar-machine.ts",
        "if (isPending && ",
        "words[words[step / 4 + StepWord.Target] / 4 + SlotWord.Pending] = 0;\nif (isPending && ",
      ),
    ],
    caughtBy: [
      "soak/test/narrower.soak.test.ts",
      "packages/expr-compiler/test/narrowing/history.soak.test.ts",
    ],
  },
  {
    name: "nested-contractor",
    breaks: "A contractor that calls itself uses the binding of the call that is still running",
    edits: [
      edit(
        "paving/src/sets/contractors/contractor.ts",
        "const binding = spare.take();",
        "const binding = spare.take();\nspare.giveBack(binding);",
      ),
    ],
    caughtBy: ["packages/paving/test/sets/history.soak.test.ts"],
  },
  {
    name: "nested-narrower",
    breaks:
      "A user's function that calls the narrower overwrites the slots of the sweep that is still running",
    edits: [
      edit(
        "expr-compiler/src/narrowing/narrower.ts",
        "tape.functions.length > 0 ? reentrant(create) : create()",
        "create()",
      ),
    ],
    caughtBy: ["packages/expr-compiler/test/narrowing/history.soak.test.ts"],
  },
  {
    name: "cache-across-exception",
    breaks:
      "All bindings share what a relation last saw, and it stays valid when a look ends in an exception",
    edits: [
      edit(
        "paving/src/sets/constraint.ts",
        "memory.objectFor(output, () => new SignNarrower(output, memory))",
        "((output as { shared?: SignNarrower }).shared ??= new SignNarrower(output, memory))",
      ),
      edit("paving/src/sets/flat/relation.ts", " && this.#stamp === this.#memory.stamp", ""),
    ],
    caughtBy: ["packages/paving/test/sets/history.soak.test.ts", "packages/paving/test/false-proofs.test.ts"],
  },
];
