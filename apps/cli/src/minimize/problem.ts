import { compileConstraints } from "@tightbound/expr-compiler";
import { readBindings } from "../arguments/bindings.ts";
import { splitFunctions, withDefinitionsOf, withFunctions } from "../arguments/definitions.ts";
import { readFormulaWithValues } from "../arguments/formula-values.ts";
import { InputError, located, quoted } from "../errors.ts";
import type { Session } from "../io/session.ts";
import { isMinibexOperand, type ProblemText, readProblem } from "../search/problem.ts";

/** The objective, with the ranges and constraints of the files and then those of the command line. */
export async function readOptimisation(
  operands: readonly string[],
  { subjectTo = [], encoding }: { subjectTo?: readonly string[]; encoding?: string },
  session: Session,
): Promise<ProblemText & { readonly objective: string }> {
  const { functions, rest } = splitFunctions(operands);
  const [first = operands[0], ...ranges] = rest;
  const stray = ranges.find((operand) => /[<>≤≥≠∈]/.test(operand));
  if (stray !== undefined)
    throw new InputError(`${quoted(stray)} is no range; put --subject-to before a constraint`);
  const given = isMinibexOperand(first)
    ? undefined
    : await readFormulaWithValues(operands[0], operands.slice(1), session, { encoding });
  const bindings = given?.bindings ?? readBindings(ranges);
  const main: ProblemText = given
    ? { objective: given.formula.source, constraints: [], domain: {} }
    : await readProblem([first], session, encoding);
  if (main.objective === undefined)
    throw new InputError(
      `${first}: the file has nothing to minimize; \`tightbound solve\` finds its solutions`,
    );

  const parts = [main];
  const { objective } = main;
  const withCalled = (text: string): string =>
    functions.length > 0 ? withFunctions(text, functions) : withDefinitionsOf(objective, text);
  for (const text of subjectTo) {
    const part = text.startsWith("@")
      ? await readProblem([...functions.map((each) => each.text), text], session, encoding)
      : { constraints: [withCalled(text)], domain: {} };
    for (const name of Object.keys(part.domain)) {
      if (parts.slice(1).some(({ domain }) => Object.hasOwn(domain, name)))
        session.messages.warn(
          "repeated range",
          `${text} replaces an earlier file's range of ${name}; keep one of them`,
        );
    }
    parts.push(part);
    try {
      await session.compute(() => compileConstraints(part.constraints));
    } catch (error) {
      throw located("--subject-to", error);
    }
  }
  const declared = Object.fromEntries(parts.flatMap(({ domain }) => Object.entries(domain)));
  return {
    objective: main.objective,
    constraints: parts.flatMap(({ constraints }) => constraints),
    domain: { ...declared, ...Object.fromEntries(bindings) },
  };
}
