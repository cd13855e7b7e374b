// Small runs of every command, from start to exit, in processor time, beside Node with nothing to do.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Comparison, report, requireAgreement, type Target } from "../report.ts";

const ROUNDS = 15;
const DATA = "../examples/data";

/** The arguments, a part of the right answer, and the target. */
const RUNS: [string[], string, Target?][] = [
  [["solve", "x^2=2", "x=[0,2]"], "1.414213562373095", { time: 2 }],
  [["eval", "exp(pi*sqrt(163))", "--digits", "40"], "262537412640768743.99999999999925", { time: 1.5 }],
  [["eval", "-sin(x*cos(x))^(1/y)", "x=0.5", "y=2"], "-0.651801782452277", { time: 1.5 }],
  [["eval", "2*t", "--data", `${DATA}/cooling.csv`], "value,lo,hi"],
  [["minimize", "x*sin(x)", "x=[0,20]"], "-17.3076"],
  [["pave", "x^2+y^2 <= 1", "x=0+-2", "y=0+-2", "--eps", "0.1"], "boundary"],
  [["linsolve", `${DATA}/A.csv`, `${DATA}/b.csv`], "certain"],
  [["fit", `${DATA}/cooling.csv`, "--model", "room + a*exp(-k*t)"], "room"],
  [["approx", "exp(x)", "x=[0,1]", "--tol", "1e-13"], "degree"],
  [["ode", "x'=-x", "x=1", "t=[0,1]"], "0.367879441"],
  [["hist", `${DATA}/parcels.csv`], "leaves"],
  [["diff", "sin(x)", "x"], "cos(x)"],
  [["--help"], "Usage"],
];

const cache = mkdtempSync(join(tmpdir(), "tightbound-start-"));

/** Nanoseconds in all threads, as the shell counts them. */
function processorTime(args: string[], answer: string, env: NodeJS.ProcessEnv): number {
  const timed = ["-c", 'TIMEFORMAT="%3U %3S"; time "$@" 2>&1', "bash", process.execPath, ...args];
  const { status, stdout, stderr } = spawnSync("bash", timed, { env, encoding: "utf8" });
  requireAgreement(status === 0 && stdout.includes(answer), `${args.join(" ")} printed ${stdout}`);
  const [user, system] = stderr.split(" ").map(Number);
  return 1e9 * (user + system);
}

/** The runs take turns, so that a slow spell of the machine falls on all alike. */
function compare(runs: typeof RUNS, settings: NodeJS.ProcessEnv): Comparison[] {
  const env = { ...process.env, LC_ALL: "C", XDG_CACHE_HOME: cache, ...settings };
  const best = runs.map(() => Infinity);
  let idle = Infinity;
  for (let round = 0; round < ROUNDS; round++) {
    idle = Math.min(idle, processorTime(["-e", "0"], "", env));
    for (const [at, [args, answer]] of runs.entries())
      best[at] = Math.min(best[at], processorTime(["../apps/cli/dist/main.js", ...args], answer, env));
  }
  return runs.map(([args, , target], at) => ({
    work: `\`${args.join(" ").replaceAll(`${DATA}/`, "")}\``,
    ours: best[at],
    peer: "`node -e 0`",
    theirs: idle,
    target,
  }));
}

try {
  const targeted = RUNS.filter(([, , target]) => target);
  report("Start", compare(RUNS, {}));
  // With this variable Node reads certificates at every start, which flatters each ratio.
  if (process.env.NODE_EXTRA_CA_CERTS)
    report("Start, without NODE_EXTRA_CA_CERTS", compare(targeted, { NODE_EXTRA_CA_CERTS: undefined }));
  const untargeted = targeted.map(([args, answer]): [string[], string] => [args, answer]);
  report("Start, with no cached code", compare(untargeted, { NODE_DISABLE_COMPILE_CACHE: "1" }));
} finally {
  rmSync(cache, { recursive: true });
}
