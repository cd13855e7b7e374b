// Coefficient 0 of a row: its plain value, by the rules of the interpreter.

import { addDown, addUp, type Interval, subDown, subUp } from "@tightbound/interval";
import { encloseCall } from "../interpreter/intervals.ts";
import { callPoint } from "../interpreter/points.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import { OPERATIONS, ownDoubt, pointValue } from "../operations/table.ts";
import type { Row } from "./rows.ts";

/** Row r has its coefficient k at r·stride + k. */
export interface Planes {
  readonly lo: Float64Array;
  readonly hi: Float64Array;
  readonly stride: number;
}

/** Writes the value of a row that is no `Select` or skip at `at`, and returns the operation's own `Doubt`. */
export type ValueRule = (planes: Planes, row: Row, at: number) => number;

export const pointOfRow: ValueRule = ({ lo: values, stride }, { op, a, b, c, call }, at) => {
  if (call !== undefined) {
    const operands = call.operands.map((operand) => values[operand * stride]);
    values[at] = callPoint(call.callee.point, operands);
    return Number.isNaN(values[at]) ? Doubt.Undefined : Doubt.None;
  }
  const x = values[a * stride];
  const y = values[b * stride];
  const z = values[c * stride];
  const operation = OPERATIONS[op];
  values[at] = pointValue(operation, x, y, z);
  if (Number.isNaN(values[at])) return Doubt.Undefined;
  if (operation.jumps === undefined) return Doubt.None;
  const m = doubleArithmetic();
  const mayJump = ![x, y, z].every(Number.isFinite) || operation.jumps.touch(m, m.of(x), m.of(y), m.of(z));
  return mayJump ? Doubt.Discontinuous : Doubt.None;
};

function store({ lo, hi }: Planes, at: number, value: Interval | undefined): void {
  const hasValue = value !== undefined && value.lo <= value.hi;
  lo[at] = hasValue ? value.lo : NaN;
  hi[at] = hasValue ? value.hi : NaN;
}

export const intervalOfRow: ValueRule = (planes, { op, a, b, c, call }, at) => {
  const { lo, hi, stride } = planes;
  const m = doubleArithmetic();
  const i = a * stride;
  const j = b * stride;
  const k = c * stride;
  if (
    Number.isNaN(lo[i]) ||
    Number.isNaN(lo[j]) ||
    Number.isNaN(lo[k]) ||
    call?.operands.some((r) => Number.isNaN(lo[r * stride]))
  ) {
    store(planes, at, undefined);
    return Doubt.Undefined;
  }
  if (op === Op.Add || op === Op.Sub) {
    lo[at] = op === Op.Add ? addDown(lo[i], lo[j]) : subDown(lo[i], hi[j]);
    hi[at] = op === Op.Add ? addUp(hi[i], hi[j]) : subUp(hi[i], lo[j]);
    return Doubt.None;
  }
  if (call !== undefined) {
    const box = call.operands.map((r) => m.of(lo[r * stride], hi[r * stride]));
    const [value, doubt] = encloseCall(call.callee, box);
    store(planes, at, value);
    return doubt;
  }
  const operation = OPERATIONS[op];
  const x = m.of(lo[i], hi[i]);
  const y = i === j ? x : m.of(lo[j], hi[j]);
  const z = i === k ? x : m.of(lo[k], hi[k]);
  const value = operation.range(m, x, y, z);
  store(planes, at, value);
  return ownDoubt(operation, m, x, y, z, value);
};
