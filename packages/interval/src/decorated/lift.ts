// How a bare operation becomes a decorated one.

import { isMapCall } from "../arguments/map-call.ts";
import type { Interval } from "../core/interval.ts";
import {
  type DecoratedInterval,
  type DecoratedLike,
  type Decoration,
  decorationPart,
  intervalPart,
  isNaI,
  setDec,
  weaker,
} from "./decorated.ts";

/** What holds for an operation on its inputs, boundedness apart. On an empty input it may say anything. */
export type Rule = (...inputs: Interval[]) => Decoration;

/** The bare operation's parameters, decorated. */
type Operands<Inputs> = { [Index in keyof Inputs]: DecoratedLike };

/** The result carries the weakest of the inputs' decorations and the rule's. An argument left out takes its default. */
export function lift<Inputs extends unknown[]>(
  operation: (...inputs: Inputs) => Interval,
  rule: Rule,
  arity: number = operation.length,
): (...operands: Operands<Inputs>) => DecoratedInterval {
  return (...given) => {
    const operands = takeOperands(given, operation.length, arity);
    const inputs = operands.map(intervalPart);
    const inherited = operands.map(decorationPart).reduce(weaker);
    return setDec(operation(...(inputs as Inputs)), weaker(inherited, rule(...inputs)));
  };
}

/** A test or measure of bare intervals, which gives `forNaI` if an operand is NaI. */
export function liftQuery<Inputs extends unknown[], Result, Missing>(
  query: (...inputs: Inputs) => Result,
  forNaI: Missing,
): (...operands: Operands<Inputs>) => Result | Missing {
  return (...given) => {
    const operands = takeOperands(given, query.length, query.length);
    return operands.some(isNaI) ? forNaI : query(...(operands.map(intervalPart) as Inputs));
  };
}

/** Drops extra arguments, such as the index that `map` passes. A missing one stays undefined, to be refused. */
function takeOperands(given: readonly DecoratedLike[], required: number, most: number): DecoratedLike[] {
  const count = given[most - 1] === undefined || (most === 2 && isMapCall(given[2])) ? required : most;
  return Array.from({ length: count }, (_, index) => given[index]);
}
