import { lu, Matrix, Vector } from "@tightbound/linalg-dense";
import { verifiedSolve } from "@tightbound/linalg-dense/verified";
import { numericColumn, openTable } from "@tightbound/table";
import type { Answer, Job, Recipe } from "../compute/answer.ts";
import { boundColumns, planesOf } from "../compute/geometry.ts";
import { blame, FieldError } from "../compute/inputs.ts";
import { counted, enclosureRow, floatRow } from "../compute/numbers.ts";
import { command, literal, program, withInput } from "../compute/recipe.ts";
import { readingOptions, readingWords } from "../compute/table-options.ts";

const MAX_ORDER = 500;
const MAX_LISTED = 25;

interface Cell {
  readonly text: string;
  readonly nearest: number;
}

/** Every cell must hold a number: an equation cannot be skipped. */
async function readRows({ fields }: Job, field: string, notes: string[]): Promise<Cell[][]> {
  if (fields[field].trim() === "")
    throw new FieldError(field, "expected rows of numbers, such as 1, 2/3, 4 ± 0.1");
  try {
    const table = await openTable(fields[field], {
      ...readingOptions(fields),
      header: false,
      onWarning: ({ message }) =>
        notes.length < MAX_LISTED && notes.push(`${field === "a" ? "A" : "b"}: ${message}`),
    });
    const rows: Cell[][] = [];
    for await (const batch of table.batches()) {
      if (Math.max(rows.length + batch.length, table.names.length) > MAX_ORDER)
        throw new FieldError(
          field,
          `the page takes up to ${MAX_ORDER} rows and columns; the command line takes more`,
        );
      const columns = table.names.map((_, column) => numericColumn(table, batch, column));
      for (const [at, row] of batch.entries()) {
        const bad = columns.findIndex(({ text }) => text[at] === undefined);
        if (bad >= 0) throw new FieldError(field, table.describeBadCell(row, bad));
        rows.push(columns.map(({ text, value }) => ({ text: text[at] as string, nearest: value[at] })));
      }
    }
    if (rows.length === 0) throw new FieldError(field, "expected rows of numbers, got none");
    return rows;
  } catch (error) {
    throw blame(field, error);
  }
}

function recipeFor({ fields }: Job, a: string[][], b: string[]): Recipe {
  return {
    command: withInput(command("linsolve", ["-", "/dev/fd/3"], readingWords(fields)), fields.a, fields.b),
    typescript: program(
      { "linalg-dense": "Matrix, Vector", "linalg-dense/verified": "verifiedSolve" },
      `const a = Matrix.from(${literal(a)});`,
      `const result = verifiedSolve(a, Vector.from(${literal(b)}));`,
      'console.log(result.verified ? result.x.toArray().join("\\n") : result.message);',
    ),
  };
}

/** Textbook elimination with partial pivoting. The library's `solve` would notice a bad condition, and refuse. */
function inFloatingPoint(a: Cell[][], b: Cell[]): number[] {
  const cells = a.map((row) => row.map(({ nearest }) => nearest));
  if (!cells.flat().every(Number.isFinite)) return b.map(() => NaN);
  const { lower, upper, permutation } = lu(Matrix.from(cells));
  const x = permutation.map((row) => b[row].nearest);
  for (let i = 0; i < x.length; i++) for (let j = 0; j < i; j++) x[i] -= lower.get(i, j) * x[j];
  for (let i = x.length - 1; i >= 0; i--) {
    for (let j = i + 1; j < x.length; j++) x[i] -= upper.get(i, j) * x[j];
    x[i] /= upper.get(i, i);
  }
  return x;
}

export async function linearView(job: Job): Promise<Answer> {
  const notes: string[] = [];
  const [a, sides] = [await readRows(job, "a", notes), await readRows(job, "b", notes)];
  if (a.length !== a[0].length)
    throw new FieldError("a", `expected a square matrix, got ${counted(a.length, "row")} of ${a[0].length}`);
  const b = sides.flat();
  if (b.length !== a.length || (sides.length > 1 && sides[0].length > 1))
    throw new FieldError(
      "b",
      `expected one row or column of ${counted(a.length, "number")}, got ${sides.length} × ${sides[0].length}`,
    );
  const exact = (cells: Cell[]): string[] => cells.map(({ text }) => text);
  const recipe = recipeFor(job, a.map(exact), exact(b));
  const result = verifiedSolve(Matrix.from(a.map(exact)), Vector.from(exact(b)));
  if (!result.verified)
    return {
      verdict: "partial",
      summary: `No solution is proved: ${result.message}`,
      rows: [],
      notes,
      data: [],
      recipe,
    };
  const x = result.x.toArray();
  if (x.length > MAX_LISTED) notes.push(`The first ${MAX_LISTED} unknowns are listed. The export has all.`);
  const floats = inFloatingPoint(a, b);
  return {
    verdict: "proved",
    summary: "The system has exactly one solution, and it is within these bounds.",
    rows: x
      .slice(0, MAX_LISTED)
      .flatMap((bounds, at) => [
        floatRow(`Floating point x${at + 1}`, floats[at], bounds),
        enclosureRow(`Proved x${at + 1}`, bounds),
      ]),
    notes,
    data: boundColumns("x", planesOf(x)),
    recipe,
  };
}
