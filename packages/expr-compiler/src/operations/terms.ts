/** The language of derivative rules. Every term is a node of the graph. */
export interface Terms {
  /** Exactly this double. */
  of(value: number): number;
  pi(): number;
  op(op: number, a: number, b?: number, c?: number): number;
  add(a: number, b: number): number;
  sub(a: number, b: number): number;
  mul(a: number, b: number): number;
  div(a: number, b: number): number;
  neg(a: number): number;
  recip(a: number): number;
  sqr(a: number): number;
  select(condition: number, whenTrue: number, whenFalse: number): number;
  /** 1 where a > b and 0 where a < b. Where they meet it is all of [0, 1], and ½ in floating point. */
  step(a: number, b: number): number;
  /** `Min` or `Max` with a constant that `a` never passes where it counts, so it has the slope of `a`. */
  clamp(op: number, a: number, bound: number): number;
  /**
   * An unknown in [0, 2⁻¹⁰²²], which is 0 in floating point. In place of a divisor that is exactly 0 it makes an
   * infinite slope unbounded and not empty, so that the slopes along other paths survive the chain rule.
   */
  infinitesimal(): number;
  /** The whole line, as are all its derivatives by the operands. It is never proved defined, and 0 in floating point. */
  anySlope(): number;
  /** `slope`, which fails where `gap` holds. There it is the whole line, and has no floating-point value. */
  unless(gap: number, slope: number): number;
  /** The double that an operand is exactly, if it is such a constant. */
  exactValue(operand: number): number | undefined;
  /** Whether an operand is proved never to be below the bound. */
  isAtLeast(operand: number, bound: number): boolean;
}

/** An operation's operands and its own value. */
export type Nodes = Readonly<Record<"a" | "b" | "c" | "value", number>>;

/**
 * A rule for a derivative must not be empty where its operation has a value. `max` and `if` would drop it from the
 * hull of their slopes, and a search would believe the other one.
 */
export type Rule = (t: Terms, nodes: Nodes) => number;
