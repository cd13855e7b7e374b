// The definitions by opcode, in the one form that the back ends read.

import type { Interval } from "@tightbound/interval";
import type { PreciseInterval } from "@tightbound/interval/precise";
import type { Arithmetic } from "./arithmetic.ts";
import type { Definition, Domain, Jumps, OperationName, Range } from "./definition.ts";
import { allDefinitions } from "./definitions/all.ts";
import { Doubt, Op } from "./opcodes.ts";

/** What the hot loops need of a definition. All have one shape, which engines read fastest. */
export interface Operation {
  readonly arity: number;
  readonly isBoolean: boolean;
  readonly isCommutative: boolean;
  readonly float: Definition["float"];
  readonly range: Range;
  readonly domain: Domain | undefined;
  readonly jumps: Jumps | undefined;
  readonly definition: Definition;
}

function rangeOf(definition: Definition): Range {
  if (definition.range !== undefined) return definition.range;
  const { interval, precise } = definition;
  return <I>(m: Arithmetic<I>, a: unknown, b: unknown, c: unknown) =>
    (m.precise === undefined
      ? interval(a as Interval, b as Interval, c as Interval)
      : precise(
          m.precise.library,
          m.precise.bits,
          a as PreciseInterval,
          b as PreciseInterval,
          c as PreciseInterval,
        )) as I;
}

function listOperations(): Operation[] {
  const operations: Operation[] = [];
  for (const [name, definition] of Object.entries<Definition>(allDefinitions())) {
    const { parameters, isBoolean = false, isCommutative = false, float, domain, jumps } = definition;
    operations[Op[name as OperationName]] = {
      arity: parameters.length,
      isBoolean,
      isCommutative,
      float,
      range: rangeOf(definition),
      domain: domain === "all" ? undefined : domain,
      jumps: jumps === "none" ? undefined : jumps,
      definition,
    };
  }
  return operations;
}

/** By opcode. Those that steer a run have no entry. */
export const OPERATIONS: readonly Operation[] = /* @__PURE__ */ listOperations();

/** How many of the words a, b and c are operands. Those of a `Call` are elsewhere. */
export function arityOf(op: number): number {
  if (op === Op.Select) return 3;
  if (op === Op.Call) return 0;
  return op === Op.SkipIfFalse || op === Op.SkipIfTrue ? 1 : OPERATIONS[op].arity;
}

/** The value in ordinary floating point. `Math.hypot` would take in a spare operand, so c goes only where it is one. */
export function floatValue({ arity, float }: Operation, a: number, b: number, c: number): number {
  return arity === 3 ? float(a, b, c) : float(a, b);
}

/** The value at a point, or NaN if an operand is NaN or outside the domain. */
export function pointValue(operation: Operation, a: number, b: number, c: number): number {
  if (Number.isNaN(a) || Number.isNaN(b) || Number.isNaN(c)) return NaN;
  const { domain } = operation;
  return domain === undefined || domain.hasPoint(a, b, c) ? floatValue(operation, a, b, c) : NaN;
}

/** The doubt that an operation adds over a box, on which its interval rule gave `range`. */
export function ownDoubt<I>(
  { domain, jumps }: Operation,
  m: Arithmetic<I>,
  a: I,
  b: I,
  c: I,
  range: I,
): number {
  if (domain !== undefined && !domain.hasBox(m, a, b, c, range)) return Doubt.Undefined;
  return jumps?.touch(m, a, b, c) ? Doubt.Discontinuous : Doubt.None;
}
