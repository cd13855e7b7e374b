// From operands to kernels: check shapes and kinds, widen, protect overlapping operands, then run.
// Every check comes before the first write, so a call that throws leaves `out` as it was.

import { located } from "@tightbound/interval/internal";
import { type Dense, requireDense } from "../arrays/dense.ts";
import { type DenseLike, type Operand, type OperandLike, toDense, toOperand } from "../arrays/input.ts";
import { isDense, resultFor } from "../arrays/results.ts";
import { commonKind, type ElementKind, kindOfEntry } from "../elements/kinds.ts";
import { requireSameShape } from "../shapes.ts";
import { safeSource, widened } from "../storage/copy.ts";
import { forEachRun, type Run } from "../storage/runs.ts";
import { repeated, type Strided } from "../storage/strided.ts";
import { binaryKernel, resultKind, unaryKernel } from "./kernels.ts";
import type { BinaryName, UnaryName } from "./real-loops.ts";

/** The kind of an array's elements, or of an entry. */
export function kindOfOperand(operation: string, operand: Operand): ElementKind {
  if (isDense(operand)) return operand.kind;
  try {
    return kindOfEntry(operand);
  } catch (error) {
    throw located(error, operation);
  }
}

/** The first array among the operands, once all are seen to have its shape. */
export function commonShape(operation: string, operands: readonly Operand[]): Dense {
  const arrays = operands.filter(isDense);
  const model = arrays[0] ?? operands[0];
  requireDense(operation, model);
  for (const other of arrays) requireSameShape(operation, model, other);
  return model;
}

/** An operand as elements of the given kind, safe to read while `target` is written. */
export function sourceFor(target: Strided, operand: Operand, kind: ElementKind, mayAlias: boolean): Strided {
  if (!isDense(operand)) return repeated(operand, target.rows, target.columns, kind);
  return widened(mayAlias ? safeSource(operand, target) : operand, kind);
}

/** Combines two operands place by place. */
export function applyBinary(name: BinaryName, first: OperandLike, second: OperandLike, out: unknown): Dense {
  const a = toOperand(name, first, second);
  const b = toOperand(name, second, first);
  const kind = commonKind(kindOfOperand(name, a), kindOfOperand(name, b));
  const result = resultFor(name, commonShape(name, [a, b]), resultKind(name, kind), out);
  const x = sourceFor(result, a, kind, result === out);
  const y = sourceFor(result, b, kind, result === out);
  forEachRun([result, x, y], (count: number, runs: readonly Run[]): void =>
    binaryKernel(name, kind, count, runs),
  );
  return result;
}

/** Applies a function to every element. */
export function applyUnary(name: UnaryName, a: DenseLike, out: unknown): Dense {
  a = toDense(name, a);
  const result = resultFor(name, a, resultKind(name, a.kind), out);
  const x = sourceFor(result, a, a.kind, result === out);
  forEachRun([result, x], (count: number, runs: readonly Run[]): void =>
    unaryKernel(name, a.kind, count, runs),
  );
  return result;
}
