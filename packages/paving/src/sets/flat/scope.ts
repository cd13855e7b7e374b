// Names are resolved once, when a contractor is bound to a scope. After that only flat boxes move.

import { InvalidArgumentError } from "@tightbound/interval";
import { type FlatBox, listNames, type NamedBox } from "../../boxes/box.ts";
import type { Memory } from "./memory.ts";

/**
 * Shrinks a box in place and keeps every point of its set. After false, which proves none, the box is garbage.
 * It may have scratch space, so each binding makes its own, or shares one through `reentrant`.
 */
export type FlatContractor = (box: FlatBox) => boolean;

/** The variables of a flat box. Where a name stands twice, the later one hides the earlier. */
export class Scope {
  readonly variables: readonly string[];
  /** Without one, the contractors that are bound here learn nothing from each other. */
  readonly memory: Memory | undefined;
  readonly #axes: ReadonlyMap<string, number>;

  constructor(variables: readonly string[], memory?: Memory) {
    this.memory = memory;
    this.variables = variables;
    this.#axes = new Map(variables.map((name, axis) => [name, axis]));
  }

  /** The number of bounds in a box. */
  get size(): number {
    return 2 * this.variables.length;
  }

  find(name: string): number | undefined {
    return this.#axes.get(name);
  }

  axesOf(names: readonly string[]): number[] {
    const missing = names.filter((name) => !this.#axes.has(name));
    if (missing.length > 0) throw new InvalidArgumentError(`the box has no range for ${listNames(missing)}`);
    return names.map((name) => this.#axes.get(name) as number);
  }

  /** The scope of a box that goes on with these variables. */
  extended(names: readonly string[]): Scope {
    return new Scope([...this.variables, ...names], this.memory);
  }
}

/** Copies `count` bounds. On short boxes a loop is faster than `set`, and it needs no view. */
export function copyBounds(from: FlatBox, start: number, to: FlatBox, at: number, count: number): void {
  for (let k = 0; k < count; k++) to[at + k] = from[start + k];
}

/** Runs a contractor whose own boxes have these variables on the boxes of a scope. */
export function inScope(
  scope: Scope,
  variables: readonly string[],
  contract: FlatContractor,
): FlatContractor {
  const axes = scope.axesOf(variables);
  if (2 * axes.length === scope.size && axes.every((axis, k) => axis === k)) return contract;
  const own = new Float64Array(2 * axes.length);
  return (box) => {
    for (let k = 0; k < own.length; k++) own[k] = box[2 * axes[k >> 1] + (k & 1)];
    if (!contract(own)) return false;
    for (let k = 0; k < own.length; k++) box[2 * axes[k >> 1] + (k & 1)] = own[k];
    return true;
  };
}

/** Keeps the points that a contractor keeps for some values of the constants, which it sees as variables. */
export function withConstants(
  scope: Scope,
  { variables, bounds }: NamedBox,
  bind: (scope: Scope) => FlatContractor,
): FlatContractor {
  if (variables.length === 0) return bind(scope);
  const contract = bind(scope.extended(variables));
  const { size } = scope;
  const whole = new Float64Array(size + bounds.length);
  return (box) => {
    copyBounds(box, 0, whole, 0, size);
    copyBounds(bounds, 0, whole, size, bounds.length);
    if (!contract(whole)) return false;
    copyBounds(whole, 0, box, 0, size);
    return true;
  };
}
