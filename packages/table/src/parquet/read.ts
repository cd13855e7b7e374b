// A Parquet file, one row group at a time.

import type { ColumnMetaData, FileMetaData, SchemaElement, SchemaTree } from "hyparquet";
import { parquetMetadata, parquetSchema } from "hyparquet/src/metadata.js";
import type { ArrowField } from "../arrow/schema.ts";
import { startsOf } from "../bytes.ts";
import { TableError } from "../errors.ts";
import { type Field, type RowGroup, requireGroupSize, type StoredFile } from "../stored/groups.ts";
import { readFooter, readRange } from "../stored/random-access.ts";
import { type ColumnType, NESTED } from "../stored/vector.ts";
import type { RandomAccess } from "../types.ts";
import { type Chunk, packedPages } from "./pages.ts";
import { columnTypeOf } from "./schema.ts";
import { flatVector, nestedVector } from "./vectors.ts";

export interface ParquetOrigin {
  readonly format: "Parquet";
  /** The column's element of the schema, and all those under it. */
  readonly elements: readonly SchemaElement[];
  /** What it was in Arrow, if the file says. */
  readonly arrow?: ArrowField;
}

export const ARROW_SCHEMA_KEY = "ARROW:schema";

/** Parquet has no durations and no zones, so pyarrow, pandas and Polars put Arrow's schema beside its own. */
async function arrowFields({
  key_value_metadata: entries,
}: FileMetaData): Promise<[ArrowField, ColumnType][]> {
  const encoded = entries?.find(({ key }) => key === ARROW_SCHEMA_KEY)?.value;
  if (!encoded) return [];
  const [{ decodePrefixed }, arrow] = await Promise.all([
    import("../arrow/messages.ts"),
    import("../arrow/schema.ts"),
  ]);
  const { fields = [] } = decodePrefixed(
    Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0)),
  );
  return fields.map((field) => [field, arrow.columnTypeOf(field.type)]);
}

/** The columns in which pandas has saved its index. Its notes may hold NaN, so only this list of them is parsed. */
function pandasIndex({ key_value_metadata: entries }: FileMetaData): string[] {
  const notes = entries?.find(({ key }) => key === "pandas")?.value ?? "";
  return JSON.parse(/"index_columns": ?(\[(?:"(?:[^"\\]|\\.)*",? ?)*\])/.exec(notes)?.[1] ?? "[]");
}

function fieldOf(node: SchemaTree, [arrow, meant]: [ArrowField?, ColumnType?] = []): Field {
  const { element, children } = node;
  let type = children.length > 0 || element.repetition_type === "REPEATED" ? NESTED : columnTypeOf(element);
  if (meant?.kind === "duration" && type.kind === "integer" && type.width === 8) type = meant;
  if (meant?.zone && type.zone) type = { ...type, zone: meant.zone };
  const flattened = (tree: SchemaTree): SchemaElement[] => [
    tree.element,
    ...tree.children.flatMap(flattened),
  ];
  const origin: ParquetOrigin = { format: "Parquet", elements: flattened(node), arrow };
  return { name: element.name, type, origin };
}

function leafPaths(path: SchemaTree[]): SchemaTree[][] {
  const { children } = path[path.length - 1];
  return children.length === 0 ? [path] : children.flatMap((child) => leafPaths([...path, child]));
}

/** Some writers give 0 for a page that they do not have. */
export function chunkStart({
  data_page_offset: data,
  dictionary_page_offset: dictionary,
}: ColumnMetaData): bigint {
  return dictionary && (dictionary < data || !data) ? dictionary : data;
}

export async function openParquet(file: RandomAccess): Promise<StoredFile> {
  const metadata = parquetMetadata(await readFooter(file, "Parquet", "PAR1"), { geoparquet: false });
  if (
    metadata.row_groups.some(({ columns }) =>
      columns.some((chunk) => chunk.crypto_metadata || chunk.file_path),
    )
  )
    throw new TableError(
      "INVALID_TABLE",
      "the Parquet file's columns are encrypted or in other files, and cannot be read",
    );
  if (
    metadata.num_rows &&
    metadata.row_groups.reduce((sum, group) => sum + group.num_rows, 0n) !== metadata.num_rows
  )
    throw new RangeError("its row groups do not have the rows that it claims");
  const root = parquetSchema(metadata);
  const hints = new Map((await arrowFields(metadata)).map((hint) => [hint[0].name, hint]));
  const index = pandasIndex(metadata);
  const fields = root.children.map((node) => ({
    ...fieldOf(node, hints.get(node.element.name)),
    isIndex: index.includes(node.element.name),
  }));
  const paths = root.children.map((node) => leafPaths([root, node]));
  const firstLeaves = startsOf(paths);

  async function* groups(): AsyncGenerator<RowGroup> {
    for (const group of metadata.row_groups) {
      const length = Number(group.num_rows);
      const leaves = group.columns.map((chunk) => chunk.meta_data as ColumnMetaData);
      const size = leaves.reduce(
        (sum, leaf) =>
          sum + Math.max(Number(leaf.total_uncompressed_size), Number(leaf.total_compressed_size)),
        0,
      );
      requireGroupSize("a row group", fields, length, size);
      if (leaves.length !== firstLeaves.at(-1))
        throw new RangeError("a row group does not have the columns of the schema");
      const chunksOf = async (column: number): Promise<Chunk[]> => {
        const chunks: Chunk[] = [];
        for (const leaf of leaves.slice(firstLeaves[column], firstLeaves[column] + paths[column].length)) {
          if (fields[column].type !== NESTED && leaf.num_values !== group.num_rows)
            throw new RangeError("a column's length is not that of its row group");
          chunks.push({
            metadata: leaf,
            bytes: await readRange(file, Number(chunkStart(leaf)), Number(leaf.total_compressed_size)),
          });
        }
        return chunks;
      };
      if (length === 0) continue;
      yield {
        length,
        async vector(column, rows = length) {
          const [chunks, { type }] = [await chunksOf(column), fields[column]];
          return type === NESTED
            ? nestedVector(chunks, paths[column], length)
            : flatVector(chunks[0], paths[column][0], type, rows);
        },
        async original(column) {
          const chunks = await chunksOf(column);
          // A copy is not decoded, but its pages are checked.
          for (const chunk of chunks) Array.from(packedPages(chunk));
          return chunks;
        },
      };
    }
  }
  return { format: "Parquet", fields, groups: groups() };
}
