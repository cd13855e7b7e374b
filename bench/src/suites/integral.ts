// Six of the examples in Johansson, "Numerical integration in arbitrary-precision ball arithmetic" (2018).
import { integrate } from "@tightbound/approx/integral";
import { compile } from "@tightbound/expr-compiler";
import { bestTime } from "../measure.ts";
import { nativePeer } from "../native-peer.ts";
import { type Comparison, geometricMean, report, requireAgreement } from "../report.ts";

const ARB = "Arb, 53 bits";
const arb = nativePeer("arb-integrals", ["-lflint-arb", "-lflint", "-lmpfr", "-lgmp"]);

/** The formula is compiled once, as Arb's is, and both keep their Gauss rules. */
function compare(name: string, text: string, to: number): Comparison {
  const formula = compile(text);
  const run = () => integrate(formula, { x: [0, to] }).enclosure;
  const { lo, hi } = run();
  const peer = arb?.([name], [Float64Array.of(0, to)]);
  const [peerLo, peerHi] = peer?.output ?? [lo, hi];
  requireAgreement(lo <= peerHi && peerLo <= hi && hi - lo <= 1e-11 * hi, text);
  const widths = [hi - lo, peerHi - peerLo].map((width) => width.toPrecision(1));
  const work = `\`${text}\` on [0, ${to}], width ${widths[0]}`;
  return { work, ours: bestTime(run), peer: `${ARB}, width ${widths[1]}`, theirs: peer?.times[name] };
}

const integrals = [
  compare("wave", "sin(x+exp(x))", 8),
  compare("spikes", "sech(10*(x-0.2))^2 + sech(100*(x-0.4))^4 + sech(1000*(x-0.6))^6", 1),
  compare("rational", "1/(1+x^2)", 1),
  compare("circle", "sqrt(1-x^2)", 1),
  compare("sine", "sin(x)", 100),
  compare("kink", "max(sin(x), cos(x))", 3),
];

report("Integrals", [...integrals, geometricMean(integrals, ARB, { time: 1 })]);
