import { compile } from "@tightbound/expr-compiler";
import { derivativeText } from "@tightbound/expr-compiler/internal";
import type { Command } from "commander";
import { readFormula } from "../arguments/formula.ts";
import { addOutputOptions, chooseTargets, type OutputFlags } from "../arguments/output-options.ts";
import { wholeNumber } from "../arguments/values.ts";
import { InputError, listed, quoted } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput } from "../io/output.ts";
import type { Session } from "../io/session.ts";

const MAX_ORDER = 20;
const NAME = /^[\p{L}_][\p{L}\p{N}\p{M}_]*(?:\[\d+\])*$/u;

const EXAMPLES = `
Examples:
  tightbound diff "x^2*sin(x)" x
  tightbound diff "exp(-x*y)" x y
  tightbound diff "tan(x)" x --order 3
  tightbound diff @model.txt t -o slope.txt`;

export function define(command: Command): void {
  command
    .description("Print the derivative of a formula, as a formula that every command reads.")
    .argument("<formula>", "a formula, or @FILE to read one")
    .argument("[variables...]", "differentiate by each in turn (default: the formula's only variable)")
    .option("--order <n>", "differentiate this many times by each", wholeNumber(1, MAX_ORDER));
  addOutputOptions(command, ".txt or .json").addHelpText("after", EXAMPLES);
}

export async function run(
  [source, ...given]: readonly string[],
  flags: OutputFlags & { readonly order?: number },
  session: Session,
): Promise<ExitStatus> {
  const odd = given.find((name) => !NAME.test(name));
  if (odd !== undefined) {
    const hint = /^\d+$/.test(odd) ? `; for a higher derivative, write --order ${odd}` : "";
    throw new InputError(`expected the name of a variable, got ${quoted(odd)}${hint}`);
  }
  const targets = chooseTargets(flags, { all: ["txt", "json"], json: "json" });
  const formula = await readFormula(source, session, { given });
  const { variables } = formula;
  if (given.length === 0 && variables.length !== 1) {
    const found = variables.length === 0 ? "none" : listed(variables);
    throw new InputError(`name the variable to differentiate by, after the formula; it has ${found}`);
  }
  for (const name of new Set(given)) {
    if (!variables.includes(name))
      session.messages.warn("unused value", `the formula has no variable ${name}, so the derivative is 0`);
  }
  const by = (given.length > 0 ? given : variables).flatMap((name) =>
    Array<string>(flags.order ?? 1).fill(name),
  );
  const output = await prepareOutput(targets, session);
  const text = derivativeText(formula.source, variables, by);
  // What is printed must compile, so a derivative past the compiler's limits is refused here.
  compile(text, { variables });
  await output.write((format) =>
    format === "json" ? `${JSON.stringify({ formula: text, variables, by })}\n` : `${text}\n`,
  );
  return ExitStatus.answered;
}
