/** A typed array of any kind. */
export type NumberArray = ArrayBufferView & (ArrayLike<number> | ArrayLike<bigint>);

/** A `Vector` of apache-arrow or a `Column` of flechette, of integers, floats or decimals, or a dictionary of such. */
export interface ArrowColumn {
  readonly length: number;
  readonly type: { readonly typeId: number };
  readonly data: readonly { readonly length: number }[];
}

/** A typed array or an Arrow column. Each entry is exact, also a decimal or a 64-bit integer, and a null is NaN. */
export type PackedColumn = NumberArray | ArrowColumn;
