import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { integrate, verifiedIntegrate } from "@tightbound/approx/ode";
import { interval, isMember, mid, subset, wid } from "@tightbound/interval";
import { bestTime } from "../measure.ts";
import { type Comparison, report, requireAgreement } from "../report.ts";

type PeerRuns = Record<"dop853" | "rk45", { time: number; final: [number, number] }>;

const problem = [["x' = y", "y' = (1 - x^2)*y - x"], { x: 2, y: 0 }, { to: 10 }] as const;

function scipyRuns(): PeerRuns | undefined {
  const { status, stdout } = spawnSync("/usr/bin/python3", ["peers/ode.py"], { encoding: "utf8" });
  return status === 0 ? JSON.parse(stdout) : undefined;
}

const scipy = scipyRuns();
const { status, final } = verifiedIntegrate(...problem);
const isNarrow = wid(final.x) < 1e-10 && wid(final.y) < 1e-10;
requireAgreement(
  status === "complete" && isNarrow && isMember(-2.0083407825797126, final.x),
  "the final box",
);
const ordinary = integrate(...problem).final;
for (const [x, y] of [[ordinary.x, ordinary.y], ...Object.values(scipy ?? {}).map((run) => run.final)])
  requireAgreement(Math.abs(x - mid(final.x)) < 1e-8 && Math.abs(y - mid(final.y)) < 1e-8, "the final state");

report("Van der Pol to t = 10", [
  {
    work: "Verified, with its tube",
    ours: bestTime(() => verifiedIntegrate(...problem)),
    peer: "SciPy DOP853 at 10⁻¹²",
    theirs: scipy?.dop853.time,
    target: { time: 1 },
  },
  {
    work: "Dormand-Prince at 10⁻¹⁰",
    ours: bestTime(() => integrate(...problem)),
    peer: "SciPy RK45 at 10⁻¹⁰",
    theirs: scipy?.rk45.time,
  },
]);

interface Model {
  readonly operands: readonly string[];
  readonly sampled: Readonly<Record<string, [number, number]>>;
}

/** Processor seconds of Flow*'s toolbox at -O2, with the settings that its authors tuned for each model. */
const FLOW_STAR: Readonly<Record<string, number>> = {
  "van-der-pol": 0.43,
  "jet-engine": 0.53,
  brusselator: 11.5,
  roessler: 6.4,
  lorenz: 41,
  "laub-loomis": 57,
};
const modelFile = resolve("..", process.env.TIGHTBOUND_REFERENCE_DATA ?? "../shared/data", "reach.json");

/** Flow*'s time for Laub-Loomis is from a box twice as wide, which holds the sampled solutions too. */
function timeModel(name: string, { operands, sampled }: Model): Comparison {
  const isWidened = name === "laub-loomis";
  const equations = operands.filter((text) => text.includes("'"));
  const bindings = operands.filter((text) => !text.includes("'")).map((text) => text.split("="));
  const { t, ...values } = Object.fromEntries(
    bindings.map(([key, text]) => [key, isWidened && key !== "t" ? `${text} + [-0.1, 0.1]` : text]),
  );
  const work = () => verifiedIntegrate(equations, values, { to: JSON.parse(t)[1] });
  const result = work();
  const isSharp = Object.entries(sampled).every(([state, [lo, hi]]) => {
    const bounds = result.final[state];
    return subset(interval(lo, hi), bounds) && wid(bounds) <= (isWidened ? 4 : 2) * (hi - lo) + 0.01;
  });
  requireAgreement(result.status === "complete" && isSharp, name);
  return { work: name, ours: bestTime(work, { runs: 1 }), peer: "Flow*", theirs: FLOW_STAR[name] * 1e9 };
}

if (existsSync(modelFile)) {
  const models: Record<string, Model> = JSON.parse(readFileSync(modelFile, "utf8"));
  const rows = Object.keys(FLOW_STAR).map((name) => timeModel(name, models[name]));
  const meanOf = (times: number[]): number =>
    Math.exp(times.reduce((sum, time) => sum + Math.log(time), 0) / times.length);
  report("Uncertain initial values, with default options", [
    ...rows,
    {
      work: "Geometric mean",
      ours: meanOf(rows.map(({ ours }) => ours)),
      peer: "Flow*",
      theirs: 1e9 * meanOf(Object.values(FLOW_STAR)),
      target: { speed: 3 },
    },
  ]);
}
