import { add, type Interval, intersection, isEmpty, mid, mul, sub } from "@tightbound/interval";
import { bind } from "../formula/bindings.ts";
import { programOf, toFormula } from "../formula/compile.ts";
import { arrange } from "../formula/program.ts";
import { encloseValue } from "../formula/values.ts";
import { doubleSemantics } from "../interpreter/intervals.ts";
import { Doubt } from "../operations/opcodes.ts";
import type { Bindings, Formula, FormulaInput, Shaped, Source, ValueOrRange } from "../types.ts";
import { type SparseJacobian, sparseJacobian } from "./derivatives.ts";

/** Options of `encloseCentered`. */
export interface CenteredOptions {
  /** Whether to intersect with the natural form, which is `enclose`. Default: true. */
  readonly intersect?: boolean;
}

let jacobians: WeakMap<Formula<Source>, SparseJacobian> | undefined;

function jacobianOf(formula: Formula<Source>): SparseJacobian {
  jacobians ??= new WeakMap();
  const found = jacobians.get(formula) ?? sparseJacobian(formula);
  jacobians.set(formula, found);
  return found;
}

/**
 * Bounds by the centred form f(c) + ∇f(box)·(box − c), whose excess shrinks with the square of the box's width.
 * An entry whose slopes are not proved over the box gets the bounds of `enclose`.
 */
export function encloseCentered<S extends Source>(
  input: FormulaInput<S>,
  values: Bindings<ValueOrRange> = {},
  { intersect = true }: CenteredOptions = {},
): Shaped<S, Interval> {
  const formula = toFormula(input);
  const program = programOf(formula);
  const box = bind(program, values, encloseValue);
  const semantics = doubleSemantics(program.tape);
  const natural = semantics.enclose(box);
  const centre = box.map((side) => (isEmpty(side) ? side : encloseValue(mid(side))));
  const centred = semantics.enclose(centre).map(({ value }) => value);
  const isProved = natural.map(({ fault }) => fault === undefined);
  const { values: slopes, rows, columns } = jacobianOf(formula);
  for (const [k, { value, fault }] of doubleSemantics(programOf(slopes).tape).enclose(box).entries()) {
    if (fault?.doubt === Doubt.Undefined) isProved[rows[k]] = false;
    centred[rows[k]] = add(centred[rows[k]], mul(value, sub(box[columns[k]], centre[columns[k]])));
  }
  const bounds = natural.map(({ value }, k) => {
    if (!isProved[k]) return value;
    return intersect ? intersection(value, centred[k]) : centred[k];
  });
  return arrange(program.shape, bounds) as Shaped<S, Interval>;
}
