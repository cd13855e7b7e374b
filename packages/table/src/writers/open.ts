import { TableError } from "../errors.ts";
import type { Field, GroupWriter, StoredFormat } from "../stored/groups.ts";

export async function openWriter(format: StoredFormat, fields: readonly Field[]): Promise<GroupWriter> {
  const writer =
    format === "Parquet"
      ? new (await import("../parquet/write.ts")).ParquetWriter(fields)
      : new (await import("../arrow/write.ts")).ArrowWriter(fields);
  return {
    write: (group) =>
      writer.write(group).catch((error) => {
        if (!(error instanceof RangeError)) throw error;
        throw new TableError(
          "INVALID_TABLE",
          `a column cannot be written as ${format}: ${error.message}; --keep leaves it out`,
        );
      }),
    end: () => writer.end(),
  };
}
