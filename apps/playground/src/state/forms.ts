// What each view asks for. Names and defaults are part of the link format: see link.ts before changing one.

export type ViewName = "evaluate" | "plot" | "roots" | "region" | "fit" | "histogram" | "ode" | "linear";

export interface Field {
  readonly name: string;
  readonly label: string;
  /** A "table" or a "matrix" is lines that a file can replace, and a "column" is a choice among that table's columns. */
  readonly kind: "formula" | "line" | "matrix" | "table" | "column" | "choice";
  readonly initial?: string;
  /** What an empty field means. */
  readonly blank?: string;
  /** Labels by value. */
  readonly choices?: Readonly<Record<string, string>>;
  /** The command's option for reading tables that the field stands for. Such fields are folded away until needed. */
  readonly option?: string;
}

export interface Form {
  readonly title: string;
  readonly purpose: string;
  readonly fields: readonly Field[];
  /** Whether dragging and zooming the chart set the fields `x` and `y`. */
  readonly isZoomable?: boolean;
}

const FUNCTION: Field = { name: "formula", label: "Function", kind: "formula" };
const ACROSS: Field = { name: "x", label: "Across", kind: "line", initial: "[-6, 6]" };
const UP: Field = { name: "y", label: "Up", kind: "line", blank: "automatic" };
const TABLE: Field = { name: "table", label: "Table", kind: "table" };

function readingChoice(name: string, label: string, choices: Readonly<Record<string, string>>): Field {
  return { name, label, kind: "choice", option: `--${name}`, choices: { "": "automatic", ...choices } };
}

function readingLine(name: string, label: string, blank: string): Field {
  return { name, label, kind: "line", option: `--${name}`, blank };
}

/** Their values are those of the options, and an empty one is not given. */
export const READING_FIELDS: readonly Field[] = [
  readingChoice("delimiter", "Delimiter", {
    comma: "comma",
    semicolon: "semicolon",
    tab: "tab",
    space: "spaces",
    "|": "bar",
  }),
  readingChoice("decimal", "Decimal mark", { point: "point (1,234.5)", comma: "comma (1.234,5)" }),
  readingChoice("dates", "Unit of time", { years: "years", days: "days", seconds: "seconds" }),
  readingChoice("date-order", "Order of dates", { dmy: "day first", mdy: "month first", ymd: "year first" }),
  readingLine("header", "Header line", "number or none"),
  readingChoice("keep-rows", "Comments and totals", { yes: "keep as data" }),
  readingLine("sheet", "Sheet", "name or number"),
  readingLine("encoding", "Encoding", "e.g. shift_jis"),
];

export const FORMS: Readonly<Record<ViewName, Form>> = {
  evaluate: {
    title: "Evaluate",
    purpose: "The value of a formula, and how many of its digits you can trust.",
    fields: [
      { name: "formula", label: "Formula", kind: "formula" },
      { name: "digits", label: "Digits wanted", kind: "line", initial: "20" },
    ],
  },
  plot: {
    title: "Plot",
    purpose: "A graph that covers every point, so it cannot miss a spike or join across a pole.",
    fields: [
      FUNCTION,
      ACROSS,
      UP,
      {
        name: "compare",
        label: "Compare with",
        kind: "choice",
        initial: "samples",
        choices: { samples: "an ordinary plot", nothing: "nothing" },
      },
    ],
    isZoomable: true,
  },
  roots: {
    title: "Roots & minimum",
    purpose: "Every root and the global minimum, with a proof that none was missed.",
    fields: [FUNCTION, ACROSS, UP],
    isZoomable: true,
  },
  region: {
    title: "Regions",
    purpose: "Where an equation or inequality in x and y holds. What is left blank is proved to be outside.",
    fields: [
      { name: "formula", label: "Condition", kind: "formula" },
      ACROSS,
      { name: "y", label: "Up", kind: "line", initial: "[-4, 4]" },
    ],
    isZoomable: true,
  },
  fit: {
    title: "Fit",
    purpose: "A formula for your measurements, with a proved bound on how far it is from each.",
    fields: [
      TABLE,
      { name: "x", label: "x column", kind: "column", blank: "automatic" },
      { name: "y", label: "y column", kind: "column", blank: "automatic" },
      {
        name: "method",
        label: "Method",
        kind: "choice",
        initial: "auto",
        choices: {
          auto: "automatic",
          polynomial: "polynomial",
          smooth: "smoothing spline",
          trig: "trend and cycle",
          spline: "spline through the points",
          pchip: "monotone through the points",
          linear: "lines through the points",
        },
      },
      ...READING_FIELDS,
    ],
  },
  histogram: {
    title: "Histogram",
    purpose: "The density of one or two columns, in bins that are small where the data needs them.",
    fields: [
      TABLE,
      { name: "x", label: "Column", kind: "column", blank: "automatic" },
      { name: "y", label: "Second column", kind: "column", blank: "none" },
      { name: "bins", label: "Bins", kind: "line", blank: "automatic" },
      ...READING_FIELDS,
    ],
  },
  ode: {
    title: "ODE",
    purpose: "A tube that holds every solution at every time, for all starting values within yours.",
    fields: [
      { name: "formula", label: "Equations, one to a line", kind: "formula" },
      { name: "from", label: "From t", kind: "line", initial: "0" },
      { name: "to", label: "To t", kind: "line", initial: "10" },
    ],
  },
  linear: {
    title: "Linear system",
    purpose: "The solution of A·x = b, with a proof that there is exactly one.",
    fields: [
      { name: "a", label: "Matrix A", kind: "matrix" },
      { name: "b", label: "Right-hand side b", kind: "matrix", blank: "empty if it is the last column of A" },
      ...READING_FIELDS,
    ],
  },
};

export const VIEW_NAMES = Object.keys(FORMS) as ViewName[];
