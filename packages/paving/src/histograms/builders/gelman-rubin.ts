/** The running mean and variance of one statistic along one chain (Welford). */
export class Trace {
  count = 0;
  mean = 0;
  #squares = 0;

  add(x: number): void {
    const deviation = x - this.mean;
    this.mean += deviation / ++this.count;
    this.#squares += deviation * (x - this.mean);
  }

  get variance(): number {
    return this.#squares / (this.count - 1);
  }
}

/** The potential scale reduction of chains of one length: near 1 when they agree, Infinity if too short to tell. */
export function gelmanRubin(traces: readonly Trace[]): number {
  const { count } = traces[0];
  if (count < 2) return Infinity;
  const means = new Trace();
  for (const { mean } of traces) means.add(mean);
  const within = traces.reduce((sum, { variance }) => sum + variance, 0) / traces.length;
  return means.variance === 0 && within === 0 ? 1 : Math.sqrt((count - 1) / count + means.variance / within);
}
