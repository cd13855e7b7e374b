/**
 * An approximate inverse by Gauss-Jordan elimination, on which no proof rests. Both are square and stored by rows, and
 * `matrix` is used up. A singular one gives infinities or NaN.
 */
export function invert(matrix: Float64Array, inverse: Float64Array, size: number): void {
  for (let i = 0; i < size; i++) for (let j = 0; j < size; j++) inverse[i * size + j] = i === j ? 1 : 0;
  for (let column = 0; column < size; column++) {
    const own = column * size;
    let pivot = own;
    for (let at = own + size; at < size * size; at += size)
      if (Math.abs(matrix[at + column]) > Math.abs(matrix[pivot + column])) pivot = at;
    const scale = 1 / matrix[pivot + column];
    for (let j = 0; j < size; j++) {
      const entry = matrix[pivot + j] * scale;
      const weight = inverse[pivot + j] * scale;
      matrix[pivot + j] = matrix[own + j];
      inverse[pivot + j] = inverse[own + j];
      matrix[own + j] = entry;
      inverse[own + j] = weight;
    }
    for (let at = 0; at < size * size; at += size) {
      if (at === own) continue;
      const factor = matrix[at + column];
      for (let j = 0; j < size; j++) {
        matrix[at + j] -= factor * matrix[own + j];
        inverse[at + j] -= factor * inverse[own + j];
      }
    }
  }
}
