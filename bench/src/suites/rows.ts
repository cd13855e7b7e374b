// SciPy gets a bracket, its default tolerance and the quick `math.exp`, and proves nothing. Our time includes compiling.

import { spawnSync } from "node:child_process";
import { solveMany } from "@tightbound/paving";
import { bestTime, randomColumn } from "../measure.ts";
import { type Comparison, report, requireAgreement } from "../report.ts";

const EQUATION = "x*exp(x) = c";
const DOMAINS: Record<string, Record<string, string>> = { "x in [0, 10]": { x: "[0, 10]" }, "all reals": {} };
/** Well above brentq's tolerance. */
const AGREEMENT = 1e-10;

function scipy(c: Float64Array): { time: number; roots: number[] } | undefined {
  const options = { input: new Uint8Array(c.buffer), encoding: "utf8", maxBuffer: 1e8 } as const;
  const { status, stdout } = spawnSync("/usr/bin/python3", ["peers/brentq.py"], options);
  return status === 0 ? JSON.parse(stdout) : undefined;
}

const shuffled = randomColumn(100_000, 0, 100, 1);
const comparisons: Comparison[] = [];
for (const [order, c] of Object.entries({ Sorted: shuffled.toSorted(), Shuffled: shuffled })) {
  const theirs = scipy(c);
  for (const [range, domain] of Object.entries(DOMAINS)) {
    const { counts, solution } = solveMany(EQUATION, domain, { c });
    const agrees = (row: number): boolean =>
      !theirs || Math.abs(theirs.roots[row] - solution.x.lo[row]) < AGREEMENT;
    requireAgreement(
      counts.every((count, row) => count === 1 && agrees(row)),
      "the roots",
    );
    const ours = bestTime(() => solveMany(EQUATION, domain, { c }));
    comparisons.push({
      work: `${order}, ${range}`,
      ours,
      peer: "SciPy's brentq",
      theirs: theirs?.time,
      target: { speed: 10 },
    });
  }
}
report(`${EQUATION} for 10⁵ values of c`, comparisons);
