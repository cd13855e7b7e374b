// Changing entries in place. Those after a change move as one block.

import type { ElementKind, EntryLike, Planes } from "@tightbound/linalg-dense";
import { elementArithmetic } from "@tightbound/linalg-dense/internal";
import { allocatePlanes, Compressed, lowerBound } from "./compressed.ts";
import { leftEdge, type Window } from "./window.ts";

const scratch: Partial<Record<ElementKind, Planes>> = {};

/** Puts the entries of `middle` in place of those at positions `from` … `to` − 1. They must sort between their neighbours. */
function splice(a: Compressed, from: number, to: number, middle: Compressed): void {
  const { count, slots } = a;
  const shift = middle.count - (to - from);
  // Slots before `head` keep entries before the gap, and slots from `tail` keep entries after it.
  const head = lowerBound(a.starts, 0, slots, from);
  let tail = lowerBound(a.starts, 1, slots + 1, to + 1) - 1;
  const lineBefore = head > 0 ? a.lines[head - 1] : -1;
  const joined = middle.slots > 0 && middle.lines[0] === lineBefore ? 1 : 0;
  if (tail < slots && a.lines[tail] === (middle.slots > 0 ? middle.lines[middle.slots - 1] : lineBefore))
    tail++;
  const newTail = head + middle.slots - joined;
  a.ensure(count + shift, newTail + slots - tail);
  a.slots = newTail + slots - tail;
  if (newTail !== tail) {
    a.lines.copyWithin(newTail, tail, slots);
    a.starts.copyWithin(newTail, tail, slots + 1);
  }
  a.starts[newTail] = Math.max(a.starts[newTail], to);
  if (shift !== 0) for (let slot = newTail; slot <= a.slots; slot++) a.starts[slot] += shift;
  for (let slot = joined; slot < middle.slots; slot++) {
    a.lines[head + slot - joined] = middle.lines[slot];
    a.starts[head + slot - joined] = from + middle.starts[slot];
  }
  const sources = [middle.indices, ...middle.planes];
  for (const [n, array] of [a.indices, ...a.planes].entries()) {
    if (shift !== 0) array.copyWithin(to + shift, to, count);
    array.set(sources[n].subarray(0, middle.count), from);
  }
}

/** Replaces the entries in the window by those of `source`, which has the window's shape and may be a itself. */
export function replace(a: Compressed, window: Window, source: Compressed): void {
  const { firstLine, lineCount, lineLength } = window;
  if (lineCount === 0 || lineLength === 0) return;
  const from = a.seek(firstLine, leftEdge(window, 0));
  const to = a.seek(firstLine + lineCount - 1, leftEdge(window, lineCount - 1) + lineLength);
  const middle = new Compressed(a.kind, a.lineCount, a.lineLength, source.count);
  let slot = a.slotFrom(firstLine);
  let next = from;
  const keepOutsidersBefore = (limit: number): void => {
    for (; next < limit; next++) {
      while (a.starts[slot + 1] <= next) slot++;
      const offset = a.indices[next] - leftEdge(window, a.lines[slot] - firstLine);
      if (offset < 0 || offset >= lineLength) middle.pushCopy(a.lines[slot], a.indices[next], a.planes, next);
    }
  };
  let currentLine = -1;
  source.forEach((line: number, index: number, position: number): void => {
    const edge = leftEdge(window, line);
    if (line !== currentLine) keepOutsidersBefore(a.seek(firstLine + line, edge));
    currentLine = line;
    middle.pushCopy(firstLine + line, edge + index, source.planes, position);
  });
  keepOutsidersBefore(to);
  splice(a, from, to, middle);
}

/** Stores a value at a place. Nothing changes if the value is invalid. */
export function put(a: Compressed, line: number, index: number, value: EntryLike): void {
  scratch[a.kind] ??= allocatePlanes(a.kind, 1);
  const element = scratch[a.kind] as Planes;
  elementArithmetic(a.kind).write(element, 0, value);
  if (a.isPastEnd(line, index)) {
    a.pushCopy(line, index, element, 0);
    return;
  }
  const position = a.find(line, index);
  if (position >= 0) {
    for (let p = 0; p < element.length; p++) a.planes[p][position] = element[p][0];
    return;
  }
  const single = new Compressed(a.kind, a.lineCount, a.lineLength, 1);
  single.pushCopy(line, index, element, 0);
  const gap = a.seek(line, index);
  splice(a, gap, gap, single);
}

/** Erases the entry at a place, and says whether there was one. */
export function remove(a: Compressed, line: number, index: number): boolean {
  const position = a.find(line, index);
  if (position >= 0) splice(a, position, position + 1, new Compressed(a.kind, 0, 0));
  return position >= 0;
}
