// The slices of several parts, as one record that holds them all.

import type { IntervalColumn } from "@tightbound/interval/internal";
import type { Slices } from "./slices.ts";

/** Widens `target` to hold `other`, over the times that they share. `other` does not start before it. */
export function widenToHold(target: Slices, other: Slices, direction: number): void {
  const { times } = target;
  const first = direction * other.times[0];
  const last = other.times.length - 1;
  for (const [state, gates] of target.gates.entries()) {
    const slices = target.slices[state];
    const theirs = other.slices[state];
    // The last time of `other` that is not after the gate in hand.
    let at = 0;
    for (let gate = 0; gate < times.length; gate++) {
      const time = direction * times[gate];
      if (time < first) continue;
      for (; gate > 0 && at < last && direction * other.times[at] < time; at++) {
        slices.lo[gate - 1] = Math.min(slices.lo[gate - 1], theirs.lo[at]);
        slices.hi[gate - 1] = Math.max(slices.hi[gate - 1], theirs.hi[at]);
      }
      if (direction * other.times[at] < time) break;
      const isShared = direction * other.times[at] === time;
      if (!isShared) at--;
      const source = isShared ? other.gates[state] : theirs;
      gates.lo[gate] = Math.min(gates.lo[gate], source.lo[at]);
      gates.hi[gate] = Math.max(gates.hi[gate], source.hi[at]);
    }
  }
}

/** One record up to `end`, on the times of those that last longest. The first starts first, and they leave no gap. */
export function joined(records: readonly Slices[], end: number, direction: number): Slices {
  const lastOf = ({ times }: Slices): number => direction * times[times.length - 1];
  const times = [records[0].times[0]];
  for (let reached = direction * times[0]; reached < direction * end; ) {
    const started = records.filter((record) => direction * record.times[0] <= reached);
    const longest = started.reduce((best, record) => (lastOf(record) > lastOf(best) ? record : best));
    for (const time of longest.times)
      if (direction * time > reached && direction * time < direction * end) times.push(time);
    reached = lastOf(longest);
  }
  if (end !== times[0]) times.push(end);
  const emptyTracks = (length: number): Slices["gates"] =>
    records[0].gates.map(() => ({
      lo: new Array(length).fill(Infinity),
      hi: new Array(length).fill(-Infinity),
    }));
  const target = { times, gates: emptyTracks(times.length), slices: emptyTracks(times.length - 1) };
  for (const record of records) widenToHold(target, record, direction);
  return target;
}

/** Cuts the record short before the first later gate that is wider than `maxWidth`, and says whether there was one. */
export function cutAtWidth(record: Slices, maxWidth: number): boolean {
  const kept = record.times.findIndex(
    (_, gate) => gate > 0 && record.gates.some(({ lo, hi }) => hi[gate] - lo[gate] > maxWidth),
  );
  if (kept < 0) return false;
  keepGates(record, kept);
  return true;
}

/** Cuts the record short at the first later gate that is not before `time`. */
export function cutAtTime(record: Slices, time: number, direction: number): void {
  const last = record.times.findIndex((each, gate) => gate > 0 && direction * each >= direction * time);
  if (last >= 0) keepGates(record, last + 1);
}

/** `bounds` hold the states at the record's last time too. */
export function narrowLastGate({ times, gates }: Slices, bounds: IntervalColumn): void {
  const last = times.length - 1;
  for (const [i, { lo, hi }] of gates.entries()) {
    lo[last] = Math.max(lo[last], bounds.lo[i]);
    hi[last] = Math.min(hi[last], bounds.hi[i]);
  }
}

function keepGates(record: Slices, kept: number): void {
  record.times.length = kept;
  for (const { lo, hi } of record.gates) lo.length = hi.length = kept;
  for (const { lo, hi } of record.slices) lo.length = hi.length = kept - 1;
}
