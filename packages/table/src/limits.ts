// Every limit of the reader. docs/tables.md states them for users.

/** Characters in one line. */
export const MAX_LINE_LENGTH = 4_000_000;
/** Lines that one quoted cell may span. */
export const MAX_QUOTED_LINES = 1000;
export const MAX_COLUMNS = 100_000;
/** Short rows are padded, and a batch of them under a very wide header could otherwise fill the memory. */
export const MAX_PADDED_CELLS = 40_000_000;
/** More lines of text than this in a row are not a footer, but rows without numbers. */
export const MAX_FOOTER_LINES = 1000;

/** The layout is learnt from the start of the file: this many lines, or fewer if they reach this length. */
export const SAMPLE_LINES = 2000;
export const SAMPLE_LENGTH = 1_000_000;
/** How far to look beyond the sample for the order of day and month, or for a table with the wanted columns. */
export const MAX_CELLS_AHEAD = 1_000_000;
/** Blank and comment lines do not count towards the sample, but no more than this may come before the table. */
export const MAX_PREAMBLE_LENGTH = 16_000_000;

/** A workbook is held in memory: its size as a file, its size unpacked, and rows × columns over all sheets. */
export const MAX_WORKBOOK_BYTES = 100_000_000;
export const MAX_UNPACKED_BYTES = 400_000_000;
export const MAX_WORKBOOK_CELLS = 30_000_000;
export const MAX_SHEETS = 10_000;
/** Levels of elements in a workbook's XML. Real files have about ten. */
export const MAX_XML_DEPTH = 200;

/** A row group of Parquet or a record batch of Arrow is held in memory: its rows, and its size unpacked. */
export const MAX_GROUP_ROWS = 50_000_000;
export const MAX_GROUP_BYTES = 2_000_000_000;
/** One page of Parquet or one compressed buffer of Arrow, unpacked. */
export const MAX_PAGE_BYTES = 512_000_000;
/** The values in one nested column of a group, if they are turned into text. */
export const MAX_NESTED_VALUES = 10_000_000;
export const MAX_METADATA_BYTES = 100_000_000;
/** The digits of a stored decimal, and its places. */
export const MAX_DECIMAL_DIGITS = 1000;
/** Parquet and Arrow files are read from their end, so one that comes through a pipe or gzip is held in memory. */
export const MAX_PIPED_BYTES = 1_000_000_000;
/** Characters in one row of JSON, or in a file that is one object. */
export const MAX_JSON_LENGTH = 100_000_000;
