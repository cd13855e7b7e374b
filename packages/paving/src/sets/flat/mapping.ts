// Inverse images: a set's variables are given as formulas of other variables.

import { compile, concatenate, createNarrower, type Formula, type Narrower } from "@tightbound/expr-compiler";
import { isFormula } from "@tightbound/expr-compiler/internal";
import { InvalidArgumentError } from "@tightbound/interval";
import { type NamedBox, readBox, type Side } from "../../boxes/box.ts";
import { mayBeUndefined } from "./relation.ts";
import { copyBounds, type FlatContractor, inScope, type Scope, withConstants } from "./scope.ts";

/** A formula, as text or compiled, or a constant. An interval or `[lo, hi]` stands for one unknown number. */
export type Quantity = Side | Formula;

export class Mapping {
  /** Those of the formulas. */
  readonly variables: readonly string[];
  /** The variables that get a value. */
  readonly names: readonly string[];
  readonly #outputs: readonly string[];
  readonly #constants: NamedBox;
  readonly #narrower: Narrower | undefined;

  constructor(quantities: Readonly<Record<string, Quantity>>) {
    if (Object.prototype.toString.call(quantities) !== "[object Object]")
      throw new InvalidArgumentError('expected formulas by name, such as { u: "x + y" }');
    const entries = Object.entries(quantities);
    const formulas = new Map<string, Formula>();
    for (const [name, value] of entries) {
      if (typeof value === "string") formulas.set(name, compile(value));
      else if (isFormula(value) && typeof value.source === "string") formulas.set(name, value as Formula);
    }
    const constants = entries.filter(([name]) => !formulas.has(name)) as [string, Side][];
    const joined = formulas.size > 0 ? concatenate([...formulas.values()]) : undefined;
    this.names = Object.keys(quantities);
    this.variables = joined?.variables ?? [];
    this.#outputs = [...formulas.keys()];
    this.#narrower = joined && createNarrower(joined);
    this.#constants =
      constants.length > 0
        ? readBox(Object.fromEntries(constants))
        : { variables: [], bounds: new Float64Array(0) };
  }

  /**
   * Keeps the points whose image the inner contractor keeps, and with `keepsUndefined` those that have no image.
   * The inner one also sees the variables that the mapping does not replace.
   */
  pullBack(scope: Scope, bind: (scope: Scope) => FlatContractor, keepsUndefined: boolean): FlatContractor {
    const narrower = this.#narrower;
    const contract = withConstants(scope.extended(this.#outputs), this.#constants, bind);
    if (narrower === undefined) return contract;
    const { size } = scope;
    const image = new Float64Array(2 * this.#outputs.length);
    const whole = new Float64Array(size + image.length);
    const forward = inScope(scope, this.variables, (own) => !mayBeUndefined(narrower.enclose(own, image)));
    const backward = inScope(scope, this.variables, (own) => narrower.propagate(own, image));
    return (box) => {
      const isDefined = forward(box);
      if (!isDefined && keepsUndefined) return true;
      for (let k = 0; k < image.length; k += 2) if (!(image[k] <= image[k + 1])) return false;
      copyBounds(box, 0, whole, 0, size);
      copyBounds(image, 0, whole, size, image.length);
      if (!contract(whole)) return false;
      copyBounds(whole, 0, box, 0, size);
      copyBounds(whole, size, image, 0, image.length);
      return backward(box);
    };
  }
}
