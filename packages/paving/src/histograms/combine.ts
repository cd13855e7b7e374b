import { Accumulator } from "@tightbound/interval";
import { refuse } from "@tightbound/interval/internal";
import { dataOf, Histogram } from "./histogram.ts";
import type { CountTree } from "./tree/count-tree.ts";
import { requireSameFrame, walkTogether } from "./tree/frame.ts";

/** Adds counts and sums, first merging whatever `other` cannot divide between two children. */
function addSaved(into: CountTree, other: CountTree): void {
  walkTogether(into.tree, other.tree, (mine, theirs) => {
    if (!into.tree.isLeaf(mine) && !other.tree.isLeaf(theirs)) return;
    if (other.counts[theirs] === 0) return;
    into.merge(mine);
    const held = into.savedSums(mine);
    const added = into.countsOnly ? undefined : other.savedSums(theirs);
    into.contents[mine] = added?.map((text, k) =>
      held ? Accumulator.fromJSON(text).merge(Accumulator.fromJSON(held[k])).toJSON() : text,
    );
    into.counts[mine] += other.counts[theirs];
  });
  into.recount();
}

/**
 * The histogram of all the data of several over one root box, with exact counts and sums. Its shape is the union
 * of theirs if they all hold their points. Saved ones do not, and then it keeps the splits that those share.
 */
export function combine(histograms: readonly Histogram[]): Histogram {
  if (!Array.isArray(histograms) || histograms.length === 0)
    refuse("the histograms", "an array of one or more", histograms);
  const parts = histograms.map(dataOf);
  for (const part of parts) requireSameFrame(parts[0].frame, part.frame);
  const [first, ...rest] = parts.sort((a, b) => Number(a.hasPoints) - Number(b.hasPoints));
  const whole = first.clone(parts.some(({ countsOnly }) => countsOnly));
  for (const part of rest) {
    if (whole.hasPoints) whole.splitTo(part.tree);
    if (part.hasPoints) whole.load(part.rows());
    else addSaved(whole, part);
    whole.outside += part.outside;
  }
  return new Histogram(whole);
}
