// Arrow's types, and ours.

/// <reference path="./flechette.d.ts" />

import { Type } from "@uwdata/flechette/src/constants.js";
import { MAX_DECIMAL_DIGITS } from "../limits.ts";
import { requireSize } from "../stored/groups.ts";
import { BINARY, BOOLEAN, type ColumnType, NESTED, TEXT } from "../stored/vector.ts";

/** A type as flechette describes it. Each has only the properties that bear on it. */
export interface ArrowType {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly signed?: boolean;
  readonly precision?: number;
  readonly scale?: number;
  readonly unit?: number;
  readonly timezone?: string | null;
  readonly stride?: number;
  readonly children?: readonly ArrowField[];
  /** Of a union: 1 if it is dense, and the child of each code. */
  readonly mode?: number;
  readonly typeMap?: Readonly<Record<number, number>>;
  readonly id?: number;
  readonly indices?: ArrowType;
  readonly dictionary?: ArrowType;
}

export interface ArrowField {
  readonly name: string;
  readonly type: ArrowType;
  readonly nullable: boolean;
  readonly metadata?: ReadonlyMap<string, string> | null;
}

/** Arrow numbers the units of time from seconds, in steps of three decimal places. */
const PLACES_PER_UNIT = 3;

/** Floats of 16 bits are widened. Intervals of the calendar and columns of nulls become text. */
export function columnTypeOf(type: ArrowType): ColumnType {
  const { typeId, bitWidth = 64, precision = 0, unit = 0 } = type;
  const [width, scale] = [bitWidth / 8, PLACES_PER_UNIT * unit];
  switch (typeId) {
    case Type.Dictionary:
      return columnTypeOf(type.dictionary as ArrowType);
    case Type.RunEndEncoded:
      return columnTypeOf((type.children as ArrowField[])[1].type);
    case Type.Int:
      return { kind: "integer", width, isUnsigned: !type.signed };
    case Type.Float:
      return { kind: "float", width: precision === 2 ? 8 : 4 };
    case Type.Decimal:
      requireSize("a decimal", Math.abs(type.scale as number), MAX_DECIMAL_DIGITS, "places");
      return { kind: "decimal", width, precision, scale: type.scale };
    case Type.Date:
      return unit === 0 ? { kind: "date", width: 4 } : { kind: "timestamp", width, scale };
    case Type.Timestamp:
      return { kind: "timestamp", width, scale, zone: type.timezone || undefined };
    case Type.Time:
      return { kind: "time", width, scale };
    case Type.Duration:
      return { kind: "duration", width, scale };
    case Type.Bool:
      return BOOLEAN;
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return BINARY;
    default:
      return type.children ? NESTED : TEXT;
  }
}

export function arrowTypeOf({ kind, width, isUnsigned, scale = 0, precision, zone }: ColumnType): ArrowType {
  const [bitWidth, unit] = [8 * width, scale / PLACES_PER_UNIT];
  const types: Record<ColumnType["kind"], ArrowType> = {
    float: { typeId: Type.Float, precision: width / 4 },
    integer: { typeId: Type.Int, bitWidth, signed: !isUnsigned },
    decimal: { typeId: Type.Decimal, bitWidth: Math.max(bitWidth, 128), precision, scale },
    date: { typeId: Type.Date, unit: 0 },
    timestamp: { typeId: Type.Timestamp, unit, timezone: zone },
    time: { typeId: Type.Time, unit, bitWidth },
    duration: { typeId: Type.Duration, unit },
    boolean: { typeId: Type.Bool },
    text: { typeId: Type.Utf8 },
    nested: { typeId: Type.Utf8 },
    binary: { typeId: Type.Binary },
  };
  return types[kind];
}

/** The dictionaries that a type uses, at any depth. */
export function dictionariesIn(type: ArrowType): ArrowType[] {
  if (type.dictionary) return [type, ...dictionariesIn(type.dictionary)];
  return type.children?.flatMap((child) => dictionariesIn(child.type)) ?? [];
}
