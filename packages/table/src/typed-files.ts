// Which files have typed cells, by their first bytes, and how each is opened. A reader loads only when its file is met.

import { startsWith } from "./bytes.ts";
import { TableError } from "./errors.ts";
import type { StoredFile, StoredTable } from "./stored/groups.ts";
import type { TableOptions, TypedTable } from "./types.ts";

export type TypedFormat = "Parquet" | "Arrow" | "Arrow stream" | "JSON";

/** An object, or a list of objects or of lists. `[1, 2]` is an interval, and `{1, 2}` a vector. */
const JSON_START =
  /^(?:(?:\[\s*)?\{\s*(?:"(?:[^"\\\n]|\\.)*"\s*:|\})|(\[\s*\[\s*(?:[-\d"]|null|NaN))|\[\s*\]\s*$)/;

/** Without comments or a Markdown fence. Dropping all but ASCII drops byte-order marks and the zeros of UTF-16. */
function asciiStart(head: Uint8Array): string {
  const bytes = head.subarray(0, 4096).filter((byte) => byte > 0 && byte < 128 && byte !== 0x1e);
  return String.fromCharCode(...bytes)
    .replace(/^\s*(?:#|\/\/|```).*/gm, "")
    .trimStart();
}

/** In a matrix, a list of lists is left to the reader of literals, which knows more spellings than JSON. */
export function typedFormat(head: Uint8Array, isMatrix = false): TypedFormat | undefined {
  // A header may start with "PAR1" too, but no control character follows it there.
  const isBinary = head.subarray(4, 64).some((byte) => byte < 9 || byte === 0x15);
  if (isBinary && startsWith(head, "PAR1")) return "Parquet";
  if (startsWith(head, "ARROW1\0")) return "Arrow";
  if (isBinary && startsWith(head, "\xff\xff\xff\xff")) return "Arrow stream";
  if (isBinary && startsWith(head, "PARE"))
    throw new TableError("INVALID_TABLE", "the Parquet file is encrypted, and cannot be read");
  if (isBinary && startsWith(head, "FEA1"))
    throw new TableError("INVALID_TABLE", "this is Feather 1; save it as Feather 2 or Parquet");
  const json = JSON_START.exec(asciiStart(head));
  return json && !(isMatrix && json[1]) ? "JSON" : undefined;
}

async function openStored(
  format: TypedFormat,
  chunks: AsyncIterable<Uint8Array>,
  options: TableOptions,
): Promise<StoredTable> {
  const [{ orDamaged, StoredTable }, { heldInMemory }] = await Promise.all([
    import("./stored/groups.ts"),
    import("./stored/random-access.ts"),
  ]);
  let open: () => Promise<StoredFile>;
  if (format === "Arrow stream") {
    const { openArrowStream } = await import("./arrow/read.ts");
    open = () => openArrowStream(chunks, options);
  } else {
    const reader =
      format === "Arrow"
        ? (await import("./arrow/read.ts")).openArrowFile
        : (await import("./parquet/read.ts")).openParquet;
    const file = options.file ?? (await heldInMemory(chunks));
    open = () => reader(file);
  }
  return new StoredTable(await orDamaged(format === "Parquet" ? format : "Arrow", open));
}

export async function openTyped(
  format: TypedFormat,
  head: Uint8Array,
  chunks: AsyncIterable<Uint8Array>,
  options: TableOptions,
): Promise<TypedTable & { stored?: StoredTable }> {
  const unused = format === "JSON" ? (["header"] as const) : (["header", "delimiter", "encoding"] as const);
  // Lists of JSON may have a header, or none.
  const given: TableOptions = format === "JSON" && options.header === false ? {} : options;
  for (const name of unused.filter((option) => given[option] !== undefined))
    options.onWarning?.({
      kind: "layout",
      message: `--${name} is ignored, as the file is ${format.split(" ")[0]}`,
    });
  if (format === "JSON") return (await import("./json/read.ts")).openJson(head, chunks, options);
  const stored = await openStored(format, chunks, options);
  const names = stored.fields.map(({ name }) => name);
  return { names, hasNames: true, noun: "row", sample: await stored.readSample(), rest: [], stored };
}
