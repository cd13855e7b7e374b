// Coefficient 0 of a row: its plain value, by the rules of the interpreter.

import { addDown, addUp, type Interval, subDown, subUp } from "@tightbound/interval";
import { encloseCall } from "../interpreter/intervals.ts";
import { callPoint } from "../interpreter/points.ts";
import { doubleArithmetic } from "../operations/doubles.ts";
import { Doubt, Op } from "../operations/opcodes.ts";
import { pointValue } from "../operations/operation.ts";
import { OPERATIONS } from "../operations/table.ts";
import type { Row } from "./rows.ts";

/** Row r has its coefficient k at r·stride + k. */
export interface Planes {
  readonly lo: Float64Array;
  readonly hi: Float64Array;
  readonly stride: number;
}

/** Writes the value of a row that is no `Select` or skip at `at`, and returns the operation's own `Doubt`. */
export type ValueRule = (planes: Planes, row: Row, at: number) => number;

export const pointOfRow: ValueRule = ({ lo: values, stride }, { op, a, b, call }, at) => {
  if (call !== undefined) {
    const operands = call.operands.map((operand) => values[operand * stride]);
    values[at] = callPoint(call.callee.point, operands);
    return Number.isNaN(values[at]) ? Doubt.Undefined : Doubt.None;
  }
  const x = values[a * stride];
  const y = values[b * stride];
  const operation = OPERATIONS[op];
  values[at] = pointValue(operation, x, y);
  if (Number.isNaN(values[at])) return Doubt.Undefined;
  if (operation.jumps === undefined) return Doubt.None;
  const m = doubleArithmetic();
  const mayJump = !Number.isFinite(x) || !Number.isFinite(y) || operation.jumps(m, m.of(x), m.of(y));
  return mayJump ? Doubt.Discontinuous : Doubt.None;
};

function store({ lo, hi }: Planes, at: number, value: Interval | undefined): void {
  const hasValue = value !== undefined && value.lo <= value.hi;
  lo[at] = hasValue ? value.lo : NaN;
  hi[at] = hasValue ? value.hi : NaN;
}

export const intervalOfRow: ValueRule = (planes, { op, a, b, call }, at) => {
  const { lo, hi, stride } = planes;
  const m = doubleArithmetic();
  const i = a * stride;
  const j = b * stride;
  if (
    Number.isNaN(lo[i]) ||
    Number.isNaN(lo[j]) ||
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
  const { range, domain, jumps } = OPERATIONS[op];
  const x = m.of(lo[i], hi[i]);
  const y = i === j ? x : m.of(lo[j], hi[j]);
  const value = range(m, x, y);
  store(planes, at, value);
  if (domain !== undefined && !domain.hasBox(m, x, y, value)) return Doubt.Undefined;
  return jumps?.(m, x, y) ? Doubt.Discontinuous : Doubt.None;
};
