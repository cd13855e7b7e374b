/** "At least 2× as fast" or "at most 3× the time". */
export type Target = { speed: number } | { time: number };

export interface Comparison {
  work: string;
  /** Nanoseconds. */
  ours: number;
  peer: string;
  /** Nanoseconds, or undefined when the peer is not installed. */
  theirs: number | undefined;
  target?: Target;
}

function duration(nanoseconds: number): string {
  const [unit, size] = (
    [
      ["s", 1e9],
      ["ms", 1e6],
      ["µs", 1e3],
    ] as const
  ).find(([, size]) => nanoseconds >= size) ?? ["ns", 1];
  return `${Number((nanoseconds / size).toPrecision(3))} ${unit}`;
}

function verdict(ours: number, theirs: number, target: Target | undefined): string[] {
  const isTime = target !== undefined && "time" in target;
  const ratio = isTime ? ours / theirs : theirs / ours;
  const shown = `${Number(ratio.toPrecision(3))}× ${isTime ? "the time" : "the speed"}`;
  if (target === undefined) return [shown, ""];
  if ("time" in target) return [shown, `≤ ${target.time}×, ${ratio <= target.time ? "met" : "MISSED"}`];
  return [shown, `≥ ${target.speed}×, ${ratio >= target.speed ? "met" : "MISSED"}`];
}

export function geometricMean(comparisons: Comparison[], peer: string, target: Target): Comparison {
  const mean = (times: number[]): number =>
    times.reduce((product, time) => product * time) ** (1 / times.length);
  const ours = mean(comparisons.map((each) => each.ours));
  const theirs = mean(comparisons.map((each) => each.theirs ?? NaN)) || undefined;
  return { work: "Geometric mean", ours, peer, theirs, target };
}

/** Prints a Markdown table, ready for docs/benchmarks.md. */
export function report(title: string, comparisons: Comparison[]): void {
  console.log(
    `\n### ${title}\n\n| Work | Ours | Peer | Its time | Ratio | Target |\n|---|---|---|---|---|---|`,
  );
  for (const { work, ours, peer, theirs, target } of comparisons) {
    const rest =
      theirs === undefined ? ["not installed", "", ""] : [duration(theirs), ...verdict(ours, theirs, target)];
    console.log(`| ${[work, duration(ours), peer, ...rest].join(" | ")} |`);
  }
}

/** A benchmark times nothing until its result agrees with the peer's. */
export function requireAgreement(agrees: boolean, what: string): void {
  if (!agrees) throw new Error(`results disagree: ${what}`);
}
