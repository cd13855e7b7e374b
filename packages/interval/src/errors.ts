/** The base of every error that a Tightbound package throws. Match on `code`: messages may be reworded. */
export class TightboundError extends Error {
  override name = "TightboundError";
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** Bounds that make no interval, such as `interval(2, 1)`, or an operand that is no interval at all. */
export class InvalidIntervalError extends TightboundError {
  override name = "InvalidIntervalError";

  constructor(message: string) {
    super("INVALID_INTERVAL", message);
  }
}

/** Text that is not a number or an interval literal. */
export class InvalidTextError extends TightboundError {
  override name = "InvalidTextError";

  constructor(message: string) {
    super("INVALID_TEXT", message);
  }
}

/** An argument or option outside what the function accepts. */
export class InvalidArgumentError extends TightboundError {
  override name = "InvalidArgumentError";

  constructor(message: string) {
    super("INVALID_ARGUMENT", message);
  }
}

/** Input past a documented limit of size, nesting or precision. */
export class LimitError extends TightboundError {
  override name = "LimitError";

  constructor(message: string) {
    super("LIMIT_EXCEEDED", message);
  }
}

/** The same error, with the place where it arose in front of its message if it is one of ours. */
export function located(error: unknown, place: string): unknown {
  if (error instanceof TightboundError) error.message = `${place}: ${error.message}`;
  return error;
}

/** Runs `work`, and puts `place` in front of the message of any error of ours. */
export function atPlace<R>(place: string, work: () => R): R {
  try {
    return work();
  } catch (error) {
    throw located(error, place);
  }
}

/** Anything with a shape. A vector also says which way it lies. */
export interface Shape {
  readonly rows: number;
  readonly columns: number;
  readonly form?: string;
}

/** "2×3 matrix", "3×1 column vector" or "1×3 row vector". */
export function describeShape({ rows, columns, form = "matrix" }: Shape): string {
  return `${rows}×${columns} ${form === "matrix" ? form : `${form} vector`}`;
}

/** Text that is short enough for a message. */
export function abridge(text: string): string {
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** A short rendering of any value, for the "got …" part of a message. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(abridge(value));
  if (typeof value === "bigint") return "a BigInt";
  if (typeof value === "function") return "a function";
  if (typeof value !== "object" || value === null) return String(value);
  if (Array.isArray(value)) {
    const isShort = value.length <= 4 && value.every((item) => typeof item === "number");
    return isShort ? `[${value.join(", ")}]` : `an array of ${value.length}`;
  }
  const { rows, columns } = value as Partial<Shape>;
  if (typeof rows === "number" && typeof columns === "number") return `a ${describeShape(value as Shape)}`;
  const type = Object.prototype.toString.call(value).slice(8, -1);
  return type === "Object" ? "an object" : `an object of type ${type}`;
}
