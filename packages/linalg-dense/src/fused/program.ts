// An expression graph as a list of steps. For (x·2 − x), the inputs are [x, 2] and the values are
// numbered x = 0, 2 = 1, mul(0, 1) = 2, sub(2, 0) = 3: inputs first, then one for each step.

import { LimitError } from "@tightbound/interval";
import type { Operand } from "../arrays/input.ts";
import { type ElementKind, isComplexKind, isIntervalKind, kindWith } from "../elements/kinds.ts";
import type { BinaryName, UnaryName } from "../elementwise/real-loops.ts";

interface Leaf {
  readonly kind: ElementKind;
  readonly operand: Operand;
}

interface Branch {
  readonly kind: ElementKind;
  readonly name: UnaryName | BinaryName;
  readonly children: readonly Node[];
}

/** An operand, or an operation on other nodes. `kind` is that of its value. */
export type Node = Leaf | Branch;

/** One operation, on values that are first widened to `kind`. */
export interface Step {
  readonly name: UnaryName | BinaryName;
  readonly kind: ElementKind;
  readonly operands: readonly number[];
}

/** The last step gives the result. */
export interface Program {
  readonly inputs: readonly Leaf[];
  readonly steps: readonly Step[];
}

/** The most operations in one expression. */
const MAX_STEPS = 100_000;

/** Each node once, children first, without recursion. */
function inOrder(root: Node): { inputs: Leaf[]; branches: Branch[] } {
  const inputs: Leaf[] = [];
  const branches: Branch[] = [];
  const done = new Set<Node>();
  for (const pending = [root]; pending.length > 0; ) {
    const node = pending[pending.length - 1];
    const next =
      "children" in node ? node.children.find((child: Node): boolean => !done.has(child)) : undefined;
    if (next !== undefined) {
      pending.push(next);
    } else {
      done.add(node);
      pending.pop();
      if ("children" in node) branches.push(node);
      else inputs.push(node);
    }
    if (branches.length + pending.length > MAX_STEPS + 1) {
      throw new LimitError(`evaluate: an expression may have at most ${MAX_STEPS} operations`);
    }
  }
  return { inputs, branches };
}

/** If the result is an enclosure, every step encloses: a product of points must not be rounded on its way into one. */
export function programOf(root: Node): Program {
  const { inputs, branches } = inOrder(root);
  const numbers = new Map<Node, number>();
  for (const node of [...inputs, ...branches]) numbers.set(node, numbers.size);
  const steps = branches.map(
    ({ name, children }: Branch): Step => ({
      name,
      kind: kindWith(
        children.some((child: Node): boolean => isComplexKind(child.kind)),
        isIntervalKind(root.kind),
      ),
      operands: children.map((child: Node): number => numbers.get(child) as number),
    }),
  );
  return { inputs, steps };
}
