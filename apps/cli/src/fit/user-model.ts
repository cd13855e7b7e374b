// `fit --model`: the parameters of the user's own formula.

import { fitModelAsync, type ModelFit, paveParametersAsync } from "@tightbound/approx";
import { encloseEnds, encloseValue, type Formula } from "@tightbound/expr-compiler";
import { isCommonInterval, mid } from "@tightbound/interval";
import { readBindings } from "../arguments/bindings.ts";
import { constantsAmong, readFormula } from "../arguments/formula.ts";
import { isToFile } from "../arguments/output-options.ts";
import { InputError, located, quoted } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput, writeStdout } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { describeStop, type SearchFlags, withSearchLimits } from "../search/limits.ts";
import { chooseModelTargets } from "./model-output.ts";
import { chosenColumns, type ModelTable, readModelTable } from "./user-model-data.ts";
import type { UserModelFlags } from "./user-model-flags.ts";
import {
  codeFile,
  formulaFile,
  jsonReport,
  type ModelOutcome,
  picture,
  residualTable,
  summaryOf,
} from "./user-model-report.ts";

/** E from `±E`, `+-E` or `E`. */
function readError(text: string): string {
  const size = text.replace(/^\s*(±|\+\/?-)/, "").trim();
  try {
    const { lo, hi } = encloseValue(size);
    if (lo > 0 && hi < Infinity && encloseEnds(size).isPoint) return size;
  } catch (error) {
    throw located("--error", error);
  }
  throw new InputError(`--error: expected a size above 0 such as ±0.5, got ${quoted(text)}`);
}

function startOf(name: string, text: string): number {
  const range = encloseValue(text);
  if (isCommonInterval(range)) return mid(range);
  throw new InputError(`the start of ${name} must be finite, got ${quoted(text)}`);
}

async function readModel(
  flags: UserModelFlags,
  starts: readonly string[],
  session: Session,
): Promise<Formula> {
  const [, left] = /^\s*([\p{L}_][\p{L}\p{N}_]*)\s*[=~](?!=)/u.exec(flags.model) ?? [];
  if (left)
    throw new InputError(`--model takes only the right-hand side: drop "${left} =", and write --y ${left}`);
  const given = [...starts, ...chosenColumns(flags).keys()];
  const model = await readFormula(flags.model, session, { encoding: flags.encoding, given, hasTable: true });
  const { variables, source } = model;
  if (
    variables.includes("d") &&
    !variables.includes("e") &&
    constantsAmong(["e"], source).length > 0 &&
    !/\be\s*(\^|\*\*)/.test(source)
  )
    session.messages.warn("constant", "e is the constant 2.718…; a start such as e=1 makes it a parameter");
  return model;
}

async function agreementOf(
  model: Formula,
  table: ModelTable,
  fit: ModelFit,
  error: string,
  bindings: ReadonlyMap<string, string>,
  flags: SearchFlags,
  session: Session,
): Promise<ModelOutcome["agreement"]> {
  const ranges = Object.fromEntries([...bindings].filter(([, text]) => !encloseEnds(text).isPoint));
  const near = Object.fromEntries(Object.entries(fit.parameters).map(([name, { value }]) => [name, value]));
  const describe = ({ boxes }: { boxes: number }): { label: string } => ({
    label: `${boxes} boxes of parameters`,
  });
  const paved = await withSearchLimits(flags, session, describe, (limits) =>
    paveParametersAsync(model, table.data, { ...limits, error, ranges, near }),
  );
  session.messages.pass(paved);
  return { ...paved, error };
}

/** Says what is not proved. */
function statusOf({ table, fit, agreement }: ModelOutcome, { messages }: Session): ExitStatus {
  if (!fit.verified)
    messages.error(
      fit.row === undefined
        ? fit.message
        : `${table.name}: ${table.noun} ${table.lines[fit.row]}: ${fit.message}`,
    );
  if (agreement?.status === "stopped") {
    const reason = agreement.reason === "max-boxes" ? "max-steps" : agreement.reason;
    messages.error(`${describeStop(reason)}: the bounds on the set of parameters hold, but are coarse`);
  }
  const isCutOff = agreement !== undefined && agreement.cutOff.length > 0;
  if (isCutOff)
    messages.error(
      `the set of parameters reaches the box searched; give a range such as "${agreement.cutOff[0]}=[a,b]"`,
    );
  return fit.verified && agreement?.status !== "stopped" && !isCutOff
    ? ExitStatus.answered
    : ExitStatus.unproved;
}

export async function fitUserModel(
  path: string,
  operands: readonly string[],
  flags: UserModelFlags,
  session: Session,
): Promise<ExitStatus> {
  const targets = chooseModelTargets(flags);
  if (flags.export === "paceval")
    throw new InputError("--export paceval is a form for pieces; with --model use formula, js or c");
  const error = flags.error === undefined ? undefined : readError(flags.error);
  const bindings = readBindings(operands);
  const start = Object.fromEntries([...bindings].map(([name, text]) => [name, startOf(name, text)]));
  const model = await readModel(flags, [...bindings.keys()], session);
  const output = await prepareOutput(targets, session);
  const table = await readModelTable(path, model, [...bindings.keys()], flags, session);

  const fit = await withSearchLimits(
    flags,
    session,
    ({ stage }: { stage: string }) => ({ label: stage }),
    (limits) => fitModelAsync(model, table.data, { ...limits, start }),
  );
  session.messages.pass(fit);
  const isInterrupted = !fit.verified && (fit.reason === "aborted" || fit.reason === "timeout");
  const agreement =
    error === undefined || isInterrupted
      ? undefined
      : await agreementOf(model, table, fit, error, bindings, flags, session);
  const outcome = { model, table, fit, agreement };

  const reports = {
    formula: formulaFile,
    javascript: () => codeFile(outcome, "javascript"),
    c: () => codeFile(outcome, "c"),
    json: jsonReport,
    svg: picture,
    csv: residualTable,
  };
  await output.write((format, isFile) => reports[format as keyof typeof reports](outcome, isFile));
  if (isToFile(flags)) await writeStdout(`${summaryOf(outcome).join("\n")}\n`, session);
  return statusOf(outcome, session);
}
