import { lu, Matrix, Vector } from "@tightbound/linalg-dense";
import { verifiedSolve } from "@tightbound/linalg-dense/verified";
import type { Answer, Job, Recipe } from "../compute/answer.ts";
import { boundColumns, planesOf } from "../compute/geometry.ts";
import { type Cell, isBlank, readSystem } from "../compute/matrices.ts";
import { enclosureRow, floatRow } from "../compute/numbers.ts";
import { command, literal, program, withInput } from "../compute/recipe.ts";
import { readingWords } from "../compute/table-options.ts";

const MAX_LISTED = 25;

function recipeFor(job: Job, a: string[][], b: string[]): Recipe {
  const { fields, files = {} } = job;
  const sides = isBlank(job, "b") ? ["a"] : ["a", "b"];
  const typed = sides.filter((side) => !files[side]);
  const texts = typed.map((side) => fields[side]);
  const operands = sides.map((side) =>
    files[side] ? `./${files[side].name}` : ["-", "/dev/fd/3"][typed.indexOf(side)],
  );
  return {
    command: withInput(command("linsolve", operands, readingWords(fields)), ...texts),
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
  const { a, b, unknowns } = await readSystem(job);
  const exact = (cells: Cell[]): string[] => cells.map(({ text }) => text);
  const recipe = recipeFor(job, a.map(exact), exact(b));
  const result = verifiedSolve(Matrix.from(a.map(exact)), Vector.from(exact(b)));
  if (!result.verified)
    return {
      verdict: "partial",
      summary: `No solution is proved: ${result.message}`,
      rows: [],
      data: [],
      recipe,
    };
  const x = result.x.toArray();
  const notes =
    x.length > MAX_LISTED ? [`The first ${MAX_LISTED} unknowns are listed. The export has all.`] : [];
  const floats = inFloatingPoint(a, b);
  return {
    verdict: "proved",
    summary: "The system has exactly one solution, and it is within these bounds.",
    rows: x
      .slice(0, MAX_LISTED)
      .flatMap((bounds, at) => [
        floatRow(`Floating point ${unknowns[at]}`, floats[at], bounds),
        enclosureRow(`Proved ${unknowns[at]}`, bounds),
      ]),
    notes,
    data: boundColumns("x", planesOf(x)),
    recipe,
  };
}
