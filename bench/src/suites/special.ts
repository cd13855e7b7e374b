import { compile } from "@tightbound/expr-compiler";
import { type Interval, interval } from "@tightbound/interval";
import { besselj, erf, gamma, lambertw, lgamma } from "@tightbound/interval/special";
import { bestTime, randomColumn } from "../measure.ts";
import { nativePeer } from "../native-peer.ts";
import { type Comparison, geometricMean, report, requireAgreement } from "../report.ts";

const COUNT = 10_000;
const ROWS = 100_000;
const ARB = "Arb, 53 bits";
const arb = nativePeer("arb", ["-lflint-arb", "-lflint", "-lmpfr", "-lgmp"]);

function compare(f: (x: Interval) => Interval, name: string, to: number): Comparison {
  const points = randomColumn(COUNT, 0.1, to, 1);
  const xs = Array.from(points, (x) => interval(x));
  const peer = arb?.([name], [points]);
  if (peer !== undefined) {
    const { output } = peer;
    const isNarrow = ({ lo, hi }: Interval): boolean => hi - lo <= 4 * 2 ** -52 * Math.abs(hi);
    requireAgreement(
      xs.map((x) => f(x)).every((y, i) => y.lo <= output[COUNT + i] && y.hi >= output[i] && isNarrow(y)),
      name,
    );
  }
  // Each result is stored, so that the engine cannot skip building it.
  const results = new Array<Interval>(1024);
  const ours = bestTime(() => {
    for (let i = 0; i < COUNT; i++) results[i & 1023] = f(xs[i]);
  });
  const theirs = peer && peer.times[name] / COUNT;
  return { work: `\`${name}\``, ours: ours / COUNT, peer: ARB, theirs, target: { speed: 1 } };
}

function compareBatch(): Comparison {
  const x = randomColumn(ROWS, -4, 4, 2);
  const formula = compile("erf(x)");
  const peer = arb?.(["C erf"], [x]);
  const values = formula.evaluateMany({ x });
  if (peer !== undefined)
    requireAgreement(
      values.every((y, i) => Math.abs(y - peer.output[i]) <= 3 * 2 ** -52 * Math.abs(y)),
      "evaluateMany of erf",
    );
  const ours = bestTime(() => formula.evaluateMany({ x })) / ROWS;
  const theirs = peer && peer.times["C erf"] / ROWS;
  return { work: "`evaluateMany` of `erf`, per row", ours, peer: "C's `erf`", theirs, target: { time: 1 } };
}

const enclosures = [
  compare(erf, "erf", 4),
  compare(gamma, "gamma", 10),
  compare(lgamma, "lgamma", 10),
  compare((x) => besselj(1, x), "besselj", 10),
  compare(lambertw, "lambertw", 10),
];

report("Special functions", [...enclosures, geometricMean(enclosures, ARB, { speed: 3 }), compareBatch()]);
