// Caps on which the integrand oscillates without end, as sin(x)/x does far out and sin(1/x) at 0.
//
// It is written as a sum of waves g·cos φ. With u = g/φ′, integration by parts gives g·cos φ = (u·sin φ)′ − u′·sin φ.
// The last term is a wave again, and dies away faster.

import { add, ENTIRE, type Interval, interval, isCommonInterval, mul } from "@tightbound/interval";
import { forwardSweep } from "../chain-rule/forward.ts";
import { Partials } from "../chain-rule/partials.ts";
import { Survey } from "../chain-rule/survey.ts";
import { GraphTerms } from "../chain-rule/terms.ts";
import { Assembly } from "../formula/assembly.ts";
import { type Program, RULE_READER } from "../formula/program.ts";
import { exactConstant } from "../graph/constants.ts";
import { liveNodes, operandsOf } from "../graph/copy.ts";
import type { Graph } from "../graph/graph.ts";
import { apply } from "../graph/simplify.ts";
import { doubleSemantics } from "../interpreter/intervals.ts";
import { type Steps, stepsOf } from "../limits/steps.ts";
import { powerOfT } from "../limits/terms.ts";
import { Op } from "../operations/opcodes.ts";
import { writeTape } from "../tape/write.ts";
import { type CapBounds, type CapSide, capBounds, expandCap, forOtherSteps } from "./caps.ts";
import { isPiecewise, pieceOf } from "./continuation.ts";
import { Surveyor } from "./survey.ts";

/** amplitude·cos(Σ multiples[j]·angles[j] + quarters·π/2). */
interface Wave {
  readonly amplitude: number;
  readonly multiples: readonly number[];
  readonly quarters: number;
}

const MAX_WAVES = 32;
const MAX_PARTS = 10;
/** Each integration by parts may triple the nodes, and none starts beyond these. */
const MAX_NODES = 700;
/** A value tends to 0 if it is bounded by a multiple of this power of 1/log(1/t). */
const LEAST_DECAY = 1 / 1024;

/** The rules of calculus as they stand, without what makes a slope unbounded where it would be undefined. */
class FiniteSlopes extends GraphTerms {
  override op(op: number, a: number, b: number = a, c: number = a): number {
    const tiny = this.infinitesimal();
    if (a !== tiny && b !== tiny) return super.op(op, a, b, c);
    if (op === Op.Mul) return tiny;
    return op === Op.Add || op === Op.Max ? (a === tiny ? b : a) : super.op(op, a, b, c);
  }
}

class Waves {
  readonly #graph: Graph;
  readonly #angles: readonly number[];

  constructor(graph: Graph, angles: readonly number[]) {
    this.#graph = graph;
    this.#angles = angles;
  }

  /** Waves that add up to the root. A part that cannot be taken apart is an amplitude. */
  of(root: number): Wave[] {
    const isLive = liveNodes(this.#graph, [root]);
    const sums: Wave[][] = [];
    for (let node = 0; node <= root; node++) {
      const sum = isLive[node] ? this.#expand(node, sums) : undefined;
      const isUseful = sum?.some(({ multiples }) => multiples.some(Boolean)) && sum.length <= MAX_WAVES;
      sums.push(sum && isUseful ? sum : [this.#steady(node)]);
    }
    return sums[root];
  }

  /** The node of a wave, given that of its phase. */
  node(amplitude: number, phase: number, quarters: number): number {
    const graph = this.#graph;
    const wave = apply(graph, Op.Mul, amplitude, apply(graph, quarters & 1 ? Op.Sin : Op.Cos, phase));
    return (quarters + 1) & 2 ? apply(graph, Op.Neg, wave) : wave;
  }

  phase({ multiples }: Wave): number {
    const graph = this.#graph;
    const terms = multiples.flatMap((n, j) =>
      n ? apply(graph, Op.Mul, exactConstant(graph, n), this.#angles[j]) : [],
    );
    return terms.reduce((a, b) => apply(graph, Op.Add, a, b), exactConstant(graph, 0));
  }

  #steady(amplitude: number): Wave {
    return { amplitude, multiples: this.#angles.map(() => 0), quarters: 0 };
  }

  #expand(node: number, sums: readonly Wave[][]): Wave[] | undefined {
    const graph = this.#graph;
    const op = graph.kind(node);
    const [a, b] = operandsOf(graph, node);
    const opposite = (wave: Wave): Wave => ({ ...wave, quarters: wave.quarters + 2 });
    const over = (waves: readonly Wave[], divisor: number): Wave[] =>
      waves.map((wave) => ({ ...wave, amplitude: apply(graph, Op.Div, wave.amplitude, divisor) }));
    switch (op) {
      case Op.Sin:
      case Op.Cos:
      case Op.Sinc: {
        const multiples = this.#angles.map((angle) => (angle === a ? 1 : 0));
        const waves = [{ amplitude: exactConstant(graph, 1), multiples, quarters: op === Op.Cos ? 0 : -1 }];
        return op === Op.Sinc ? over(waves, a) : waves;
      }
      case Op.Neg:
        return sums[a].map(opposite);
      case Op.Add:
      case Op.Sub:
        return [...sums[a], ...(op === Op.Add ? sums[b] : sums[b].map(opposite))];
      case Op.Mul:
      case Op.Sqr:
        return this.#product(sums[a], sums[b ?? a]);
      case Op.Div:
        return over(sums[a], b);
      case Op.Pown: {
        const n = graph.exactValue(b);
        let power = sums[a];
        for (let k = 1; k < n && power.length <= MAX_WAVES && k < MAX_WAVES; k++)
          power = this.#product(power, sums[a]);
        return n >= 1 && n <= MAX_WAVES ? power : undefined;
      }
      default:
        return undefined;
    }
  }

  /** cos α·cos β = (cos(α + β) + cos(α − β))/2. */
  #product(first: readonly Wave[], second: readonly Wave[]): Wave[] {
    const graph = this.#graph;
    const isConstant = ({ multiples, quarters }: Wave): boolean =>
      !multiples.some(Boolean) && quarters % 2 === 0;
    return first.flatMap((a) =>
      second.flatMap((b) => {
        const whole = apply(graph, Op.Mul, a.amplitude, b.amplitude);
        const signs = isConstant(a) || isConstant(b) ? [1] : [1, -1];
        return signs.map((sign) => ({
          amplitude: apply(graph, Op.Div, whole, exactConstant(graph, signs.length)),
          multiples: a.multiples.map((n, j) => n + sign * b.multiples[j]),
          quarters: a.quarters + sign * b.quarters,
        }));
      }),
    );
  }
}

/** Steps with the outputs R and B, such that the formula is R + B′ wherever it and both of them are defined. */
function byParts(program: Program, axis: number, isFast: readonly boolean[]): Steps {
  const assembly = new Assembly(program.graph.variables);
  const { graph } = assembly;
  const [root, ...angles] = assembly.add(program, [
    program.roots[0],
    ...anglesOf(program).filter((_, j) => isFast[j]),
  ]);
  const zero = exactConstant(graph, 0);
  const variable = graph.variableNodes[axis];
  const slopeOf = (node: number): number => {
    const terms = new FiniteSlopes(graph, new Survey(graph, [node], [variable]));
    return forwardSweep(terms, new Partials(terms, RULE_READER), [node], variable)[0] ?? zero;
  };
  const waves = new Waves(graph, [...new Set(angles)]);
  let [rest, boundary] = [zero, zero];
  for (const wave of waves.of(root)) {
    const phase = waves.phase(wave);
    const speed = slopeOf(phase);
    const most = graph.size + MAX_NODES;
    let { amplitude, quarters } = wave;
    for (let parts = 0; speed !== zero && parts < MAX_PARTS && graph.size < most; parts++, quarters++) {
      const u = apply(graph, Op.Div, amplitude, speed);
      boundary = apply(graph, Op.Add, boundary, waves.node(u, phase, quarters - 1));
      amplitude = slopeOf(u);
    }
    rest = apply(graph, Op.Add, rest, waves.node(amplitude, phase, quarters));
  }
  return stepsOf(writeTape(graph, [rest, boundary]));
}

/** The arguments of sines and cosines. There are none if the formula may be rough in a way that `pieceOf` does not see. */
function anglesOf({ graph, roots }: Program): number[] {
  const nodes = [...liveNodes(graph, roots).entries()].flatMap(([node, isLive]) => (isLive ? node : []));
  const isRough = (op: number): boolean =>
    op === Op.Call || op === Op.Hull || op === Op.Hypot || op === Op.Atan2;
  if (nodes.some((node) => !graph.isFixed(node) && isRough(graph.kind(node)))) return [];
  const isCircular = (op: number): boolean => op === Op.Sin || op === Op.Cos || op === Op.Sinc;
  return nodes.filter((node) => isCircular(graph.kind(node))).map((node) => graph.operand(node, 0));
}

export class Oscillations {
  readonly #program: Program;
  readonly #angles: readonly number[];
  /** By the axis and the angles that are unbounded. Nothing else goes into them. */
  readonly #known = new Map<string, Steps>();

  constructor(program: Program) {
    this.#program = program;
    this.#angles = anglesOf(program);
  }

  /** The formula must be defined on the cap, but for its tip. Undefined if no angle is unbounded. `expands` hears of the steps. */
  bounds(box: readonly Interval[], side: CapSide, expands: (steps: number) => void): CapBounds | undefined {
    const isFast = doubleSemantics(writeTape(this.#program.graph, this.#angles))
      .enclose(box)
      .map(({ value }) => !isCommonInterval(value));
    if (!isFast.includes(true)) return undefined;
    const key = `${side.axis} ${isFast}`;
    const parts = this.#known.get(key) ?? byParts(this.#program, side.axis, isFast);
    this.#known.set(key, parts);
    expands(parts.steps.length);
    const expansion = expandCap(parts, box, forOtherSteps(side));
    if (expansion === undefined) return ENTIRE;
    const { expander, values } = expansion;
    // B holds every amplitude and phase, and is smooth if each of their kinks and jumps misses the cap.
    const ranges = values.map(({ range }) => range);
    const isSmooth = parts.steps.every(
      (step, k) => !isPiecewise(step.op) || !Number.isNaN(pieceOf(step, ranges[k], ranges)),
    );
    const boundary = values[parts.outputs[1]];
    if (
      !isSmooth ||
      !boundary.isDefined ||
      !isCommonInterval(expander.ratio(boundary, powerOfT(0, -LEAST_DECAY)))
    )
      return ENTIRE;
    const rest = capBounds(expansion);
    const edge = box.with(side.axis, interval(side.edge.lo, side.edge.hi));
    const atEdge = new Surveyor(parts).survey(edge).ranges[parts.outputs[1]];
    // B tends to 0 at the tip, so the integral of B′ is its value at the edge, up to the sign.
    return rest === "diverges" ? rest : add(rest, mul(atEdge, side.inward));
  }
}
