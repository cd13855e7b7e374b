// Parquet's types, and ours.

import type { ParquetType, SchemaElement, TimeUnit } from "hyparquet";
import { MAX_DECIMAL_DIGITS } from "../limits.ts";
import { requireSize } from "../stored/groups.ts";
import { BINARY, BOOLEAN, type ColumnType, DOUBLE, TEXT } from "../stored/vector.ts";

const UNITS: readonly TimeUnit[] = ["MILLIS", "MICROS", "NANOS"];
const WIDTHS: Partial<Record<ParquetType, number>> = {
  BOOLEAN: 1,
  INT32: 4,
  FLOAT: 4,
  INT64: 8,
  DOUBLE: 8,
  INT96: 12,
};

/** The bytes of a value as it is stored; undefined if that varies. */
export function physicalWidth({ type, type_length: length = 0 }: SchemaElement): number | undefined {
  if (type === "BYTE_ARRAY") return undefined;
  const width = type === "FIXED_LEN_BYTE_ARRAY" ? length : WIDTHS[type as ParquetType];
  if (width && width > 0) return width;
  throw new RangeError("a column is of an unknown type");
}

/** What an element means, from its logical type or else from the converted type that older files have. */
export function annotationOf({ logical_type: logical, converted_type: converted }: SchemaElement): string {
  if (logical?.type === "INTEGER") return `${logical.isSigned ? "INT" : "UINT"}_${logical.bitWidth}`;
  if (logical?.type === "TIME" || logical?.type === "TIMESTAMP") return `${logical.type}_${logical.unit}`;
  return logical?.type ?? converted ?? "";
}

function decimalType(element: SchemaElement): ColumnType {
  const { precision = 0, scale = 0 } =
    element.logical_type?.type === "DECIMAL" ? element.logical_type : element;
  requireSize("a decimal", Math.max(precision, Math.abs(scale)), MAX_DECIMAL_DIGITS, "digits");
  // Each 16 bytes hold 38 digits.
  const width =
    element.type === "INT32" ? 4 : element.type === "INT64" ? 8 : 16 * Math.ceil(Math.max(precision, 1) / 38);
  return { kind: "decimal", width, precision, scale };
}

/** The type of a leaf of the schema. Floats of 16 bits are widened, and intervals and UUIDs become text. */
export function columnTypeOf(element: SchemaElement): ColumnType {
  const { type, logical_type: logical } = element;
  const [name, detail] = annotationOf(element).split("_");
  const width = physicalWidth(element);
  if (type === "BOOLEAN") return BOOLEAN;
  if (type === "DOUBLE") return DOUBLE;
  if (type === "FLOAT" || (name === "FLOAT16" && width === 2)) return { kind: "float", width: 4 };
  // Its nanoseconds may not fit in 64 bits.
  if (type === "INT96") return { kind: "timestamp", width: 16, scale: 9 };
  if (name === "DECIMAL") return decimalType(element);
  if (type !== "INT32" && type !== "INT64") {
    const isSpelled = (name === "UUID" && width === 16) || (name === "INTERVAL" && width === 12);
    return isSpelled || ["STRING", "UTF8", "ENUM", "JSON"].includes(name) ? TEXT : BINARY;
  }
  const stored = width as number;
  const scale = 3 + 3 * UNITS.indexOf(detail as TimeUnit);
  if (name === "DATE" && type === "INT32") return { kind: "date", width: stored };
  if (name === "TIME") return { kind: "time", width: stored, scale };
  if (name === "TIMESTAMP") {
    const isLocal = logical?.type === "TIMESTAMP" && !logical.isAdjustedToUTC;
    return { kind: "timestamp", width: stored, scale, zone: isLocal ? undefined : "UTC" };
  }
  const isNarrow = type === "INT32" && (detail === "8" || detail === "16");
  return { kind: "integer", width: isNarrow ? Number(detail) / 8 : stored, isUnsigned: name === "UINT" };
}

/** The nearest type that Parquet has and that loses nothing: it has no whole seconds, and no negative scale. */
export function storableType(type: ColumnType): ColumnType {
  const { kind, scale = 0, precision = 0 } = type;
  if (kind === "timestamp") return { ...type, width: 8, scale: Math.max(scale, 3) };
  if (kind === "time") return { ...type, width: scale > 3 ? 8 : 4, scale: Math.max(scale, 3) };
  if (kind !== "decimal") return type;
  const digits = Math.max(precision - Math.min(scale, 0), scale, 1);
  return {
    kind,
    precision: digits,
    scale: Math.max(scale, 0),
    width: digits <= 18 ? 8 : 16 * Math.ceil(digits / 38),
  };
}

/** The element for a `storableType`. Only Arrow's schema, in the metadata, can mark a duration. */
export function elementOf({
  kind,
  width,
  isUnsigned,
  scale = 0,
  precision = 0,
  zone,
}: ColumnType): Omit<SchemaElement, "name"> {
  const type = width === 8 ? "INT64" : "INT32";
  const unit = UNITS[scale / 3 - 1];
  switch (kind) {
    case "float":
      return { type: width === 8 ? "DOUBLE" : "FLOAT" };
    case "integer":
      return { type, converted_type: `${isUnsigned ? "UINT" : "INT"}_${(8 * width) as 8}` };
    case "decimal": {
      const stored =
        width === 8 ? ({ type } as const) : ({ type: "FIXED_LEN_BYTE_ARRAY", type_length: width } as const);
      return {
        ...stored,
        converted_type: "DECIMAL",
        scale,
        precision,
        logical_type: { type: "DECIMAL", scale, precision },
      };
    }
    case "date":
      return { type, converted_type: "DATE", logical_type: { type: "DATE" } };
    case "timestamp":
    case "time":
      return {
        type,
        logical_type: {
          type: kind === "time" ? "TIME" : "TIMESTAMP",
          unit,
          isAdjustedToUTC: zone !== undefined,
        },
      };
    case "duration":
      return { type };
    case "boolean":
      return { type: "BOOLEAN" };
    case "binary":
      return { type: "BYTE_ARRAY" };
    default:
      return { type: "BYTE_ARRAY", converted_type: "UTF8", logical_type: { type: "STRING" } };
  }
}
