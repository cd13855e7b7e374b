import type { FlatBox } from "../../boxes/box.ts";
import { meet } from "../../boxes/sides.ts";

/** The axis along which the boxes start at the most places, so that a sweep meets few at a time. */
function sweepAxis(boxes: readonly FlatBox[]): number {
  let [best, bestCount] = [0, 0];
  for (let at = 0; at < boxes[0].length; at += 2) {
    // Enclosures of one value differ in their last bits.
    const { size } = new Set(boxes.map((box) => Math.fround(box[at] + 1e-20)));
    if (size > bestCount) [best, bestCount] = [at / 2, size];
  }
  return best;
}

/** The items in groups, so that two whose boxes share a point are in one group. */
export function touchingGroups<T>(items: readonly T[], boxOf: (item: T) => FlatBox): T[][] {
  if (items.length === 0) return [];
  const boxes = items.map(boxOf);
  const at = 2 * sweepAxis(boxes);
  const order = [...boxes.keys()].sort((i, j) =>
    boxes[i][at] < boxes[j][at] ? -1 : Number(boxes[i][at] > boxes[j][at]),
  );
  const parents = Int32Array.from(boxes.keys());
  const rootOf = (start: number): number => {
    let index = start;
    while (parents[index] !== index) index = parents[index] = parents[parents[index]];
    return index;
  };
  for (const [position, i] of order.entries()) {
    for (let next = position + 1; next < order.length && boxes[order[next]][at] <= boxes[i][at + 1]; next++) {
      // Boxes that meet are compared on all their sides, which is dear with thousands of unknowns.
      const other = rootOf(order[next]);
      if (other !== rootOf(i) && meet(boxes[i], boxes[order[next]])) parents[other] = rootOf(i);
    }
  }
  const groups = new Map<number, T[]>();
  for (const [index, item] of items.entries()) {
    const group = groups.get(rootOf(index));
    if (group === undefined) groups.set(rootOf(index), [item]);
    else group.push(item);
  }
  return [...groups.values()];
}
