// `%` is a remainder, except where it ends a radius, as in `470 ± 5%`.

import { exactConstant } from "../graph/constants.ts";
import { apply } from "../graph/simplify.ts";
import { Op } from "../operations/opcodes.ts";
import { Lexer } from "./lexer.ts";
import { Level } from "./operators.ts";
import type { Scope } from "./scope.ts";
import type { SourceText } from "./source-text.ts";
import type { Ordering, Stacks } from "./stacks.ts";
import type { Finding } from "./warnings.ts";

/** What may follow `470 ± 5%`. After anything else, it would be unclear what the percentage is of. */
const ENDS_PERCENTAGE = /^(?:[)\],;:?]|[<>!]?=|[<>]|&&|and|or|else)?$/i;

/** `10% + 5` and `10% x`, where the percentage or its centre starts at `from`. A remainder is `10 % -3` or `10%3`. */
function percentage(
  text: string,
  { start, end, previousEnd }: Lexer,
  next: Lexer,
  from: number,
  isRadius: boolean,
): Finding | undefined {
  const isAttached = previousEnd === start;
  const hasSign = next.is("+") || (next.is("-") && (isAttached || text[next.end] === " "));
  const hasFactor =
    isAttached &&
    /\d/.test(text[start - 1]) &&
    next.start > end &&
    !next.followsLineBreak &&
    (next.kind === "name" || next.is("("));
  if (!hasSign && !hasFactor) return undefined;
  const problem =
    "`%` is read as the remainder of a division by what follows it, but looks like a percentage. For a remainder, write rem(a, b)";
  const suggestion = `(${text.slice(from, previousEnd)}${isRadius ? "%" : "/100"})`;
  return { code: "PERCENT_AS_REMAINDER", problem, start: from, end, suggestion };
}

/** The part of the parser that reads them. */
export class Percentages {
  private readonly source: SourceText;
  private readonly scope: Scope;
  private readonly lexer: Lexer;
  private readonly stacks: Stacks;
  private readonly orderings: Ordering[];
  /** Where each `±` stands that follows a sum, as in `1 + 2 ± 5%`. */
  private radiiOfSums: Set<number> | undefined;

  constructor(source: SourceText, scope: Scope, lexer: Lexer, stacks: Stacks, orderings: Ordering[]) {
    this.source = source;
    this.scope = scope;
    this.lexer = lexer;
    this.stacks = stacks;
    this.orderings = orderings;
  }

  atPlusMinus(): void {
    this.stacks.reduce(Level.Product);
    if (this.stacks.operator()?.level !== Level.Sum) return;
    this.radiiOfSums ??= new Set();
    this.radiiOfSums.add(this.lexer.start);
  }

  /** At a `%`: the radius that takes the place of the last operand, or undefined for a remainder. */
  radius(): number | undefined {
    const { lexer, source, stacks } = this;
    const { graph } = this.scope;
    const next = new Lexer(source, false);
    next.advance(lexer.end);
    const isRadius = stacks.operator()?.spelling === "±";
    const isWord =
      next.kind === "name" &&
      (graph.findVariable(next.text) !== undefined ||
        source.text
          .slice(next.end, next.end + 80)
          .trimStart()
          .startsWith("("));
    if (isWord || !ENDS_PERCENTAGE.test(next.text)) {
      if (next.is("*") || next.is("/")) throw this.strayPercentage(isRadius);
      this.scope.warnings.add(
        source,
        percentage(source.text, lexer, next, stacks.start(isRadius ? 1 : 0), isRadius),
      );
      return undefined;
    }
    if (!isRadius || this.radiiOfSums?.has(stacks.pendingStart())) throw this.strayPercentage(isRadius);
    const start = stacks.start();
    stacks.locate(start, lexer.end);
    if (graph.isFixed(stacks.node())) {
      const refuse = (): Error => source.error("the radius is negative", start, next.previousEnd);
      this.orderings.push({ lower: undefined, upper: stacks.node(), refuse });
    }
    const scaled = apply(graph, Op.Mul, apply(graph, Op.Abs, stacks.node(1)), stacks.node());
    return apply(graph, Op.Div, scaled, exactConstant(graph, 100));
  }

  private strayPercentage(isRadius: boolean): Error {
    const { lexer, source, stacks } = this;
    if (isRadius) return lexer.error("put brackets around a value with its percentage, as in (470 ± 5%)");
    const problem =
      "expected a value after `%`, which is a remainder; a percentage is read after ±, or in a formula that starts with `=`";
    return source.error(
      problem,
      stacks.start(),
      lexer.end,
      `(${source.text.slice(stacks.start(), stacks.end)}/100)`,
    );
  }
}
