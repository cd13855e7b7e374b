// Formulas over a million points and boxes, beside C++, Boost.Interval, muParser and two npm packages.
import { compile, type IntervalColumn } from "@tightbound/expr-compiler";
import IA from "interval-arithmetic";
import { compile as compileMathjs } from "mathjs";
import { bestTime, randomColumn } from "../measure.ts";
import { type NativeRun, nativePeer } from "../native-peer.ts";
import { type Comparison, report, requireAgreement } from "../report.ts";

const ROWS = 1_000_000;
/** The npm packages take microseconds a row, so they get the first rows only. */
const FEW_ROWS = 10_000;
const BOX_WIDTH = 1e-6;

type PointFunction = (x: number, y: number) => number;
type PeerInterval = ReturnType<typeof IA.add>;

interface Workload {
  name: string;
  text: string;
  x: Float64Array;
  y: Float64Array;
  byHand: PointFunction;
}

const A: Workload = {
  name: "A",
  text: "(1+(x+y+1)^2*(19-14*x+3*x^2-14*y+6*x*y+3*y^2))*(30+(2*x-3*y)^2*(18-32*x+12*x^2+48*y-36*x*y+27*y^2))",
  x: randomColumn(ROWS, -2, 2, 1),
  y: randomColumn(ROWS, -2, 2, 2),
  byHand: (x, y) => {
    const s = x + y + 1;
    const t = 2 * x - 3 * y;
    return (
      (1 + s * s * (19 - 14 * x + 3 * (x * x) - 14 * y + 6 * x * y + 3 * (y * y))) *
      (30 + t * t * (18 - 32 * x + 12 * (x * x) + 48 * y - 36 * x * y + 27 * (y * y)))
    );
  },
};

const B: Workload = {
  name: "B",
  text: "-sin(x*cos(x))^(1/y)",
  x: randomColumn(ROWS, 0.1, 1.4, 3),
  y: randomColumn(ROWS, 1, 3, 4),
  byHand: (x, y) => -(Math.sin(x * Math.cos(x)) ** (1 / y)),
};

function npmIntervalA(x: PeerInterval, y: PeerInterval): PeerInterval {
  const constant = (value: number): PeerInterval => new IA.Interval(value, value);
  const times = (factor: number, z: PeerInterval): PeerInterval => IA.mul(constant(factor), z);
  const total = (...terms: PeerInterval[]): PeerInterval => terms.reduce((sum, term) => IA.add(sum, term));
  const xx = IA.pow(x, 2);
  const yy = IA.pow(y, 2);
  const first = total(
    constant(19),
    times(-14, x),
    times(3, xx),
    times(-14, y),
    IA.mul(times(6, x), y),
    times(3, yy),
  );
  const second = total(
    constant(18),
    times(-32, x),
    times(12, xx),
    times(48, y),
    IA.mul(times(-36, x), y),
    times(27, yy),
  );
  return IA.mul(
    total(constant(1), IA.mul(IA.pow(total(x, y, constant(1)), 2), first)),
    total(constant(30), IA.mul(IA.pow(total(times(2, x), times(-3, y)), 2), second)),
  );
}

function requireClose(ours: Float64Array, theirs: Float64Array, what: string): void {
  const isClose = (value: number, row: number): boolean =>
    Math.abs(value - ours[row]) <= 1e-9 * Math.abs(value);
  requireAgreement(theirs.every(isClose), what);
}

/** Nanoseconds a row, once the peer's output has been checked against ours. */
function nativeTime(run: NativeRun | undefined, ours: Float64Array, what: string): number | undefined {
  if (run) requireClose(ours, run.output, what);
  return run && run.times.all / ROWS;
}

/** Each function gets a loop compiled for it alone, as in a user's program, so the engine can inline either. */
function loopTime(f: PointFunction, { x, y }: Workload, values: Float64Array, label: string): number {
  const loop = new Function(
    "f",
    "x",
    "y",
    "values",
    `for (let i = 0; i < values.length; i++) values[i] = f(x[i], y[i]); // ${label}`,
  );
  return bestTime(() => loop(f, x, y, values)) / values.length;
}

const doubles = nativePeer("formula-doubles");
const muParser = nativePeer("formula-muparser", ["-lmuparser"]);
const boost = nativePeer("formula-boost", ["-frounding-math"]);

function points(
  workload: Workload,
  allowed: number,
): { comparisons: Comparison[]; native: number | undefined } {
  const { name, text, x, y, byHand } = workload;
  const f = compile(text);
  const out = f.evaluateMany({ x, y });
  const native = nativeTime(doubles?.([name], [x, y]), out, `C++ on ${name}`);
  const parsed = nativeTime(muParser?.([text], [x, y]), out, `muParser on ${name}`);
  const mathjs = compileMathjs(text);
  const few = new Float64Array(FEW_ROWS);
  const interpreted = loopTime((a, b) => mathjs.evaluate({ x: a, y: b }), workload, few, `mathjs ${name}`);
  requireClose(out, few, `mathjs on ${name}`);

  const values = new Float64Array(ROWS);
  const written = loopTime(byHand, workload, values, `by hand ${name}`);
  requireClose(out, values, `JavaScript on ${name}`);
  const generated = loopTime(f.toFunction(), workload, values.fill(NaN), `generated ${name}`);
  requireClose(out, values, `toFunction on ${name}`);

  const work = `\`evaluateMany\`, ${name}`;
  const ours = bestTime(() => f.evaluateMany({ x, y }, { out })) / ROWS;
  const allocating = bestTime(() => f.evaluateMany({ x, y })) / ROWS;
  const comparisons: Comparison[] = [
    { work, ours, peer: "C++ doubles", theirs: native, target: { time: allowed } },
    {
      work: `${work}, new array`,
      ours: allocating,
      peer: "C++ doubles",
      theirs: native,
      target: { time: allowed },
    },
    { work, ours, peer: "muParser", theirs: parsed, target: { speed: 1 } },
    { work, ours, peer: "mathjs", theirs: interpreted },
    {
      work: `\`toFunction\`, ${name}`,
      ours: generated,
      peer: "hand-written JavaScript",
      theirs: written,
      target: { time: 1.2 },
    },
  ];
  return { comparisons, native };
}

function boxesAt(lo: Float64Array): IntervalColumn {
  return { lo, hi: lo.map((value) => value + BOX_WIDTH) };
}

/** Our enclosures, and their times with the given arrays, which are warm, and with new ones. */
function encloseBoxes({ name, text, x, y }: Workload): {
  ranges: IntervalColumn;
  timed: Pick<Comparison, "work" | "ours">[];
} {
  const f = compile(text);
  const boxes = { x: boxesAt(x), y: boxesAt(y) };
  const out = f.encloseMany(boxes);
  const holds = (value: number, row: number): boolean =>
    out.lo[row] <= value + 1e-12 * Math.abs(value) && value - 1e-12 * Math.abs(value) <= out.hi[row];
  requireAgreement(f.evaluateMany({ x, y }).every(holds), `the enclosures of ${name} and its values`);
  const work = `\`encloseMany\`, ${name}`;
  const timed = [
    { work, ours: bestTime(() => f.encloseMany(boxes, { out })) / ROWS },
    { work: `${work}, new arrays`, ours: bestTime(() => f.encloseMany(boxes)) / ROWS },
  ];
  return { ranges: out, timed };
}

function boxesOfA(): Comparison[] {
  const { ranges, timed } = encloseBoxes(A);
  const x = boxesAt(A.x);
  const y = boxesAt(A.y);
  const planes = new Float64Array(2 * ROWS);
  planes.set(ranges.lo);
  planes.set(ranges.hi, ROWS);
  const native = nativeTime(boost?.([], [x.lo, x.hi, y.lo, y.hi]), planes, "Boost.Interval");

  const lo = new Float64Array(FEW_ROWS);
  const hi = new Float64Array(FEW_ROWS);
  const npm = bestTime(() => {
    for (let row = 0; row < FEW_ROWS; row++) {
      const range = npmIntervalA(
        new IA.Interval(x.lo[row], x.hi[row]),
        new IA.Interval(y.lo[row], y.hi[row]),
      );
      lo[row] = range.lo;
      hi[row] = range.hi;
    }
  });
  requireClose(ranges.lo, lo, "interval-arithmetic's lower bounds");
  requireClose(ranges.hi, hi, "interval-arithmetic's upper bounds");
  return [
    ...timed.map((time, at) => ({
      ...time,
      peer: "Boost.Interval, unprotected",
      theirs: native,
      target: { speed: at === 0 ? 2.75 : 2 },
    })),
    { ...timed[0], peer: "npm interval-arithmetic", theirs: npm / FEW_ROWS, target: { speed: 150 } },
  ];
}

/** A sum of distinct terms, so that none is shared away. */
function longFormula(terms: number): string {
  return Array.from(
    { length: terms },
    (_, k) => `${100000 + k}.5*sin(x${10 + (k % 90)}+0.${100000 + k})`,
  ).join("+");
}

function compiling(): Comparison[] {
  const time = (text: string): number => bestTime(() => compile(text));
  const [short, long] = [longFormula(2000), longFormula(20000)];
  return [
    { work: "`compile`, B", ours: time(B.text), peer: "one millisecond", theirs: 1e6, target: { time: 1 } },
    {
      work: `\`compile\`, ${long.length} characters`,
      ours: time(long),
      peer: "a tenth of the text",
      theirs: time(short),
      target: { time: 13 },
    },
  ];
}

const pointsOfA = points(A, 2);
const pointsOfB = points(B, 1);
report("Formulas", [
  ...boxesOfA(),
  ...encloseBoxes(B).timed.map((time, at) => ({
    ...time,
    peer: "C++ doubles",
    theirs: pointsOfB.native,
    target: { time: at === 0 ? 2 : 3 },
  })),
  ...pointsOfA.comparisons,
  ...pointsOfB.comparisons,
  ...compiling(),
]);
