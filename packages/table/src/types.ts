/** Years count from year 0, and days and seconds from 1970-01-01. A time without a zone is taken as UTC. */
export type DateUnit = "years" | "days" | "seconds";

/** The order of day, month and year in a date such as 01/02/03. */
export type DateOrder = "dmy" | "mdy" | "ymd";

/** A month is a date without a day, and a clock time is the duration since midnight. */
export type TimeKind = "date" | "month" | "duration";

/** A file's content, whole or as a stream. A string is text that is already decoded. */
export type TableSource = string | Uint8Array | Blob | AsyncIterable<Uint8Array>;

export type DecimalMark = "." | ",";

/** Something that was skipped or assumed. Warnings of one kind can be counted instead of shown. */
export interface TableWarning {
  readonly kind: "encoding" | "layout" | "skipped line" | "bad cell";
  readonly message: string;
}

/** What is not given is detected. */
export interface TableOptions {
  /** One character; " " means any run of spaces and tabs. */
  readonly delimiter?: string;
  readonly decimal?: DecimalMark;
  /** Read dates and times as numbers in this unit. Default: they are no numbers. */
  readonly dates?: DateUnit;
  readonly dateOrder?: DateOrder;
  /** Read as rows what looks like data but would be skipped as a comment, a total or another table. */
  readonly keepRows?: boolean;
  /** In a matrix, a first row of 0, 1, 2 is ordinary, and gets no warning that it may be names. */
  readonly isMatrix?: boolean;
  /** The stream never changes a chunk that it has given, so none needs to be copied. */
  readonly ownsChunks?: boolean;
  /** A label of the Encoding Standard, such as "shift_jis". */
  readonly encoding?: string;
  /** The line that holds the column names, counted from 1, or `false` if there is none. */
  readonly header?: number | false;
  /** A workbook's sheet, by name or by number from 1. */
  readonly sheet?: string;
  /** Names that the caller will look for. They tell the header from other text above the data. */
  readonly expectedNames?: readonly string[];
  /** The same bytes as the source. Without this, a Parquet or Arrow file is held in memory. */
  readonly file?: RandomAccess;
  readonly onWarning?: (warning: TableWarning) => void;
}

export interface RandomAccess {
  readonly size: number;
  read(start: number, length: number): Promise<Uint8Array>;
}

/** What a cell of Parquet, Arrow or JSON is. A number means its digits, and a double the one that its digits round to. */
export const CellKind = {
  double: "f",
  number: "n",
  date: "d",
  duration: "t",
  boolean: "b",
  text: "s",
  nested: "x",
  none: "-",
} as const;

export type CellKind = (typeof CellKind)[keyof typeof CellKind];

/** A cell's text, and the line of its row. */
export interface Cell {
  readonly text: string;
  readonly line: number;
}

/** One row of data. */
export interface Row {
  /** Where it starts in the file, or its row in a sheet or a file without lines, counted from 1. */
  readonly line: number;
  /** One for each column: the text as written, without quotes and surrounding spaces. */
  readonly cells: readonly string[];
  /** Why the cells cannot be matched to the columns, if so. Such a row has no numbers. */
  readonly fault?: string;
  /** The `CellKind` of each cell, if the file gives them. */
  readonly kinds?: string;
}

/** Which lines after the sample are ordinary, and so need not be cut into strings. */
export interface LineRules {
  /** A `ColumnRule` for each cell of a line. */
  readonly columns: Uint8Array;
  /** A row that starts with one of these, in any letter case, is not ordinary. */
  readonly labels: readonly string[];
  /** Of one batch. */
  readonly mostLines: number;
}

/** Ordinary lines in a row, as UTF-8. Each is a row of data, and ends in a line feed. */
export interface LineRun {
  readonly count: number;
  readonly bytes: Uint8Array;
  readonly delimiter: string;
}

/** A line that is not blank, cut into cells, before the layout is known. */
export interface RawRow {
  readonly line: number;
  readonly cells: string[];
  /** Its cells are what follows the comment mark. */
  readonly isComment?: boolean;
  /** That mark, with any spaces after it. */
  readonly mark?: string;
  /** The uncut line, at least if it has quotes or spaces separate its cells: a name may hold spaces too. */
  readonly text?: string;
  /** With this it stands for several lines, from `line` on, and has no cells. */
  readonly run?: LineRun;
}

export type RowOrRun = Row & Pick<RawRow, "run">;

/** What a text file and a sheet have in common. */
export interface RawTable {
  /** Undefined for a sheet. */
  readonly delimiter?: string;
  /** The first rows, from which the layout is learnt. */
  readonly sample: readonly RawRow[];
  /** The rows after the sample. */
  readonly rest: AsyncIterable<readonly RawRow[]> | Iterable<readonly RawRow[]>;
  /** If the source can: from now on, `rest` gives the lines that follow these rules as runs. */
  readonly scan?: (rules: LineRules) => void;
}

/** Rows whose columns and kinds the file states, so that there is no layout to learn. */
export interface TypedTable {
  readonly names: readonly string[];
  readonly hasNames: boolean;
  /** What messages call a row. */
  readonly noun: "line" | "row";
  readonly sample: readonly Row[];
  readonly rest: AsyncIterable<readonly Row[]> | Iterable<readonly Row[]>;
}
