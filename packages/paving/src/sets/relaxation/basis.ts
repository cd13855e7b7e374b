// The inverse of a sparse square matrix as a product of elementary ones: those of an LU factorisation, and then one
// for each column that has been exchanged since. It is plain floating point, and proves nothing.

/** Sparse vectors. The entries of number k are those from `starts[k]` to `starts[k + 1]`. */
export interface Vectors {
  readonly starts: Int32Array;
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

/** A pivot may be this much smaller than the largest candidate, if that saves fill. */
const PIVOT_THRESHOLD = 0.05;
/** A column with no larger pivot depends on the others. */
const LEAST_PIVOT = 1e-10;
const NEGLIGIBLE = 1e-14;
const MAX_EXCHANGES = 60;
/** In `steps`: the index has no pivot yet, or one whose elimination changes nothing. */
const FREE = -2;
const INERT = -1;

export class Basis {
  /** By index: the vector whose pivot it is. The vectors below `size` are the unit vectors. */
  readonly members: Int32Array;
  private readonly vectors: Vectors;
  // By factor, in the order in which `solve` applies them. A factor differs from the identity in one column.
  private readonly pivots: Int32Array;
  private readonly inverses: Float64Array;
  private readonly firsts: Int32Array;
  private readonly ends: Int32Array;
  private factorCount = 0;
  private indices = new Int32Array(0);
  private values = new Float64Array(0);
  /** The entries of all factors, and of those that `factorise` made. */
  entryCount = 0;
  private freshEntries = 0;
  private exchanges = 0;
  // For `factorise`, by index: its factor of L, how many columns to come have it, and the column being eliminated.
  private readonly steps: Int32Array;
  private readonly counts: Int32Array;
  private readonly column: Float64Array;
  private readonly isListed: Uint8Array;
  private readonly listed: Int32Array;
  /** A bit for each factor of L that the column has yet to pass through. */
  private readonly pending: Int32Array;
  private readonly order: Float64Array;

  constructor(size: number, vectors: Vectors) {
    const capacity = 3 * size + MAX_EXCHANGES + 1;
    this.vectors = vectors;
    this.members = Int32Array.from({ length: size }, (_, index) => index);
    this.pivots = new Int32Array(capacity);
    this.inverses = new Float64Array(capacity);
    this.firsts = new Int32Array(capacity);
    this.ends = new Int32Array(capacity);
    this.steps = new Int32Array(size);
    this.counts = new Int32Array(size);
    this.column = new Float64Array(size);
    this.isListed = new Uint8Array(size);
    this.listed = new Int32Array(size);
    this.pending = new Int32Array((size >> 5) + 1);
    this.order = new Float64Array(size);
  }

  /** Whether `factorise` must come before another `exchange`, or would pay for itself. */
  get isWorn(): boolean {
    return this.exchanges >= MAX_EXCHANGES || this.entryCount > 4 * (this.freshEntries + this.members.length);
  }

  /**
   * Left-looking elimination, shortest columns first. It reorders the members, and replaces any that depend on the
   * others by unit vectors.
   */
  factorise(): void {
    const { members, steps, counts, order, pivots } = this;
    const { starts, indices } = this.vectors;
    const size = members.length;
    steps.fill(FREE);
    counts.fill(0);
    let count = 0;
    for (let index = 0; index < size; index++) {
      const member = members[index];
      members[index] = index;
      if (member < size) steps[member] = INERT;
      else {
        order[count++] = (starts[member + 1] - starts[member]) * starts.length + member;
        for (let entry = starts[member]; entry < starts[member + 1]; entry++) counts[indices[entry]]++;
      }
    }
    order.subarray(0, count).sort();
    this.factorCount = this.entryCount = this.exchanges = 0;
    // The factors of U are applied last to first, so they are gathered downwards from the far end.
    let upper = pivots.length;
    for (let k = 0; k < count; k++) if (this.eliminate(order[k] % starts.length, upper - 1)) upper--;
    for (; upper < pivots.length; upper++)
      this.setFactor(
        this.factorCount++,
        pivots[upper],
        this.inverses[upper],
        this.firsts[upper],
        this.ends[upper],
      );
    this.freshEntries = this.entryCount;
  }

  /** Replaces a vector by its weights in the members. */
  solve(vector: Float64Array): void {
    const { pivots, inverses, firsts, ends, indices, values, factorCount } = this;
    for (let factor = 0; factor < factorCount; factor++) {
      const pivot = pivots[factor];
      if (vector[pivot] === 0) continue;
      const weight = vector[pivot] * inverses[factor];
      vector[pivot] = weight;
      for (let entry = firsts[factor], end = ends[factor]; entry < end; entry++)
        vector[indices[entry]] -= weight * values[entry];
    }
  }

  /** Replaces the products of the members with a point by that point. */
  solveTransposed(vector: Float64Array): void {
    const { pivots, inverses, firsts, ends, indices, values } = this;
    for (let factor = this.factorCount - 1; factor >= 0; factor--) {
      let sum = vector[pivots[factor]];
      for (let entry = firsts[factor], end = ends[factor]; entry < end; entry++)
        sum -= values[entry] * vector[indices[entry]];
      vector[pivots[factor]] = sum * inverses[factor];
    }
  }

  /** Puts in a vector, given its weights from `solve`, which are not 0 outside the first `count` of `support`. */
  exchange(pivot: number, member: number, weights: Float64Array, support: Int32Array, count: number): void {
    this.reserve(count);
    const { indices, values } = this;
    const first = this.entryCount;
    let end = first;
    for (let k = 0; k < count; k++) {
      if (support[k] === pivot) continue;
      indices[end] = support[k];
      values[end++] = weights[support[k]];
    }
    this.entryCount = end;
    this.setFactor(this.factorCount++, pivot, 1 / weights[pivot], first, end);
    this.members[pivot] = member;
    this.exchanges++;
  }

  /** Adds a member's factor of L, and writes that of U at `upper`. False if it has no pivot. */
  private eliminate(member: number, upper: number): boolean {
    const { steps, counts, column, isListed, listed } = this;
    const count = this.transform(member);
    let largest = 0;
    for (let k = 0; k < count; k++)
      if (steps[listed[k]] === FREE) largest = Math.max(largest, Math.abs(column[listed[k]]));
    let pivot = -1;
    for (let k = 0; k < count && largest > LEAST_PIVOT; k++) {
      const index = listed[k];
      if (steps[index] !== FREE || !(Math.abs(column[index]) >= PIVOT_THRESHOLD * largest)) continue;
      if (pivot < 0 || counts[index] < counts[pivot]) pivot = index;
    }
    if (pivot >= 0) {
      this.reserve(count);
      const inverse = 1 / column[pivot];
      column[pivot] = 0;
      const first = this.entryCount;
      const middle = this.gather(count, false, 1);
      const end = this.gather(count, true, inverse);
      this.setFactor(upper, pivot, inverse, first, middle);
      steps[pivot] = end > middle ? this.factorCount : INERT;
      if (end > middle) this.setFactor(this.factorCount++, pivot, 1, middle, end);
      this.members[pivot] = member;
    }
    for (let k = 0; k < count; k++) column[listed[k]] = isListed[listed[k]] = 0;
    return pivot >= 0;
  }

  /** Passes a member through the factors of L so far, into `column`. Returns how many indices it has `listed`. */
  private transform(member: number): number {
    const { steps, counts, column, isListed, listed, pending, pivots, firsts, ends, vectors } = this;
    let count = 0;
    let { indices, values } = vectors;
    let first = vectors.starts[member];
    let end = vectors.starts[member + 1];
    for (let entry = first; entry < end; entry++) counts[indices[entry]]--;
    const lastWord = this.factorCount >> 5;
    // A factor changes only indices whose own factors come later, so one pass up the bits finds them all.
    for (let word = 0, weight = 1; ; ) {
      for (let entry = first; entry < end; entry++) {
        const index = indices[entry];
        column[index] += weight * values[entry];
        if (isListed[index] === 1) continue;
        isListed[index] = 1;
        listed[count++] = index;
        if (steps[index] >= 0) pending[steps[index] >> 5] |= 1 << (steps[index] & 31);
      }
      while (word <= lastWord && pending[word] === 0) word++;
      if (word > lastWord) return count;
      const lowest = pending[word] & -pending[word];
      pending[word] ^= lowest;
      const factor = 32 * word + 31 - Math.clz32(lowest);
      ({ indices, values } = this);
      weight = -column[pivots[factor]];
      first = firsts[factor];
      end = ends[factor];
    }
  }

  /** Stores the entries of `column` at the free indices, or at the others. Returns where they end. */
  private gather(count: number, isFree: boolean, scale: number): number {
    const { steps, column, listed, indices, values } = this;
    let end = this.entryCount;
    for (let k = 0; k < count; k++) {
      const index = listed[k];
      if ((steps[index] === FREE) !== isFree || !(Math.abs(column[index]) > NEGLIGIBLE)) continue;
      indices[end] = index;
      values[end++] = scale * column[index];
    }
    this.entryCount = end;
    return end;
  }

  private setFactor(factor: number, pivot: number, inverse: number, first: number, end: number): void {
    this.pivots[factor] = pivot;
    this.inverses[factor] = inverse;
    this.firsts[factor] = first;
    this.ends[factor] = end;
  }

  private reserve(count: number): void {
    if (this.entryCount + count <= this.indices.length) return;
    const { indices, values } = this;
    this.indices = new Int32Array(2 * (this.entryCount + count));
    this.values = new Float64Array(this.indices.length);
    this.indices.set(indices);
    this.values.set(values);
  }
}
