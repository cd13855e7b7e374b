import { neg, type Warning } from "@tightbound/interval";
import type { FlatBox } from "../../boxes/box.ts";
import { centreOf } from "../../boxes/sides.ts";
import type { Overdue, StopReason } from "../../searches/driver.ts";
import type { Problem } from "../../searches/optimiser/problem.ts";
import { boundsOf, OptimiserSearch } from "../../searches/optimiser/search.ts";
import { joinStates, lowerBoundOf, type SearchState } from "../../searches/optimiser/state.ts";
import type { OptimumProgress } from "../../searches/optimiser/types.ts";
import type { NumberReader, NumberWriter } from "../numbers.ts";
import type { Loan, PieceMaker, SharedSearch } from "./shared-search.ts";

function writeState({ open, floor, stalls, upper, witness, ceiling }: SearchState, out: NumberWriter): void {
  out.list(open, ({ bound, sample = 0, depth = 0, box }) => {
    for (const value of [bound, sample, depth]) out.number(value);
    out.box(box);
  });
  for (const value of [floor, stalls, ceiling, Number(witness !== undefined)]) out.number(value);
  if (witness === undefined) return;
  out.number(upper);
  out.box(witness);
}

/** Before version 3 a box had no sides for steps, and so those get their whole ranges. */
function readBox({ outer, steps, unknownCount }: Problem, numbers: NumberReader): FlatBox {
  if (steps === undefined || numbers.version >= 3) return numbers.box(outer);
  const box = outer.slice();
  for (const part of [box.subarray(0, 2 * steps.firstAxis), box.subarray(2 * unknownCount)])
    numbers.box(part, part);
  return box;
}

/** An earlier version's best point stands, though its box need not name one value of each integer. */
function withIntegersFixed({ integers, steps }: Problem, witness: FlatBox): FlatBox {
  if (integers === undefined || integers.areFixed(witness)) return witness;
  steps?.narrow(witness);
  for (const axis of integers.axes)
    witness.fill(Math.round(centreOf(witness[2 * axis], witness[2 * axis + 1])) || 0, 2 * axis, 2 * axis + 2);
  return witness;
}

function readState(problem: Problem, numbers: NumberReader): SearchState {
  const open = numbers.list(() => ({
    bound: numbers.number(),
    sample: numbers.number(),
    depth: numbers.number(0),
    box: readBox(problem, numbers),
  }));
  const bounds = { floor: numbers.number(), stalls: numbers.number(0), ceiling: numbers.number() };
  const best = numbers.integer(0, 1)
    ? {
        upper: numbers.number(Math.max(problem.naturalBound, -Number.MAX_VALUE)),
        witness: withIntegersFixed(problem, readBox(problem, numbers)),
      }
    : { upper: Infinity };
  numbers.end();
  return { open, ...bounds, ...best };
}

export type Conclusion<R> = (
  problem: Problem,
  state: SearchState,
  stop: StopReason | undefined,
  warnings: readonly Warning[],
) => R;

/** Each job starts with the best point of all that have ended. */
export class SharedOptimiser<R> implements SharedSearch<OptimumProgress, R> {
  readonly #search: OptimiserSearch;
  readonly #sign: 1 | -1;
  readonly #conclusion: Conclusion<R>;
  readonly #lent = new Set<SearchState>();

  constructor(problem: Problem, sign: 1 | -1, conclusion: Conclusion<R>, saved?: NumberReader) {
    this.#search = new OptimiserSearch(problem, saved && readState(problem, saved));
    this.#sign = sign;
    this.#conclusion = conclusion;
  }

  get done(): boolean {
    return this.#search.done;
  }

  get lendable(): number {
    return !this.done && this.#search.canLend ? this.#search.progress().open : 0;
  }

  step(isOverdue?: Overdue): void {
    this.#search.step(isOverdue);
  }

  progress(): OptimumProgress {
    let { bounds, open } = this.#search.progress();
    let lower = bounds.lo <= bounds.hi ? bounds.lo : Infinity;
    for (const state of this.#lent) {
      lower = Math.min(lower, lowerBoundOf(state));
      open += state.open.length;
    }
    bounds = boundsOf(lower, this.#search.incumbent.upper);
    return { bounds: this.#sign === 1 ? bounds : neg(bounds), open };
  }

  lend(most: number, _jobs: number, job: NumberWriter): Loan {
    const lent = this.#search.lend(most);
    this.#lent.add(lent);
    writeState(lent, job);
    const end = (state: SearchState): void => {
      this.#lent.delete(lent);
      this.#search.absorb(state);
    };
    return { settle: (result) => end(readState(this.#search.problem, result)), recall: () => end(lent) };
  }

  save(out: NumberWriter): void {
    writeState([...this.#lent].reduce(joinStates, this.#search.state()), out);
  }

  conclude(stop: StopReason | undefined, warnings: readonly Warning[]): R {
    return this.#conclusion(this.#search.problem, this.#search.state(), stop, warnings);
  }
}

export function optimiserPieces(problem: Problem): PieceMaker {
  const search = new OptimiserSearch(problem);
  return (job) => {
    search.clear();
    search.absorb(readState(problem, job));
    return {
      get done(): boolean {
        return search.done || search.isStalled;
      },
      step: () => search.stepWhole(),
      report: (result) => writeState(search.state(), result),
    };
  };
}
