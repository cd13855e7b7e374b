import type { Command } from "commander";
import { chooseTargets, hasFormat, isToFile } from "../arguments/output-options.ts";
import { InputError } from "../errors.ts";
import { ExitStatus } from "../host.ts";
import { prepareOutput, writeStdout } from "../io/output.ts";
import type { Session } from "../io/session.ts";
import { followCourse } from "../ode/course.ts";
import { addOdeOptions, checkMethodOptions, type OdeFlags } from "../ode/flags.ts";
import { picture, readAxes } from "../ode/picture.ts";
import { readOdeProblem } from "../ode/problem.ts";
import { csvReport, jsonReport, textReport } from "../ode/report.ts";

const EXAMPLES = `
Initial values and parameters may be intervals. A span such as t=[10,0] runs backward.
Ctrl-C prints the bounds at the time reached.

Examples:
  tightbound ode "x'=y" "y'=(1-x^2)*y-x" x=2 y=0 "t=[0,10]"
  tightbound ode "x'=-k*x" x=1 "k=[0.9,1.1]" "t=[0,5]" -o decay.svg
  tightbound ode "x''=-sin(x)" x=1+-0.01 "x'=0" "t=[0,2*pi]" --axes "x,x'" -o pendulum.svg
  tightbound ode "y''=-9.81" y=0 "y'=10+-1" "t=[0,10]" --until "y<=0" --always "y<7"
  tightbound ode "y'=x*y" y=1 "x=[0,1]" --time x --method rk4 --step 0.1 -o steps.csv`;

export function define(command: Command): void {
  command
    .description(
      "Integrate ordinary differential equations, with bounds that hold every solution at every time.",
    )
    .argument(
      "<problem...>",
      `equations such as "x'=-k*x", values such as x=1 and k=[1,2], the span t=[0,10], or @FILE of those`,
    );
  addOdeOptions(command).addHelpText("after", EXAMPLES);
}

export async function run(
  operands: readonly string[],
  flags: OdeFlags,
  session: Session,
): Promise<ExitStatus> {
  const targets = chooseTargets(flags, { all: ["txt", "json", "csv", "svg"], json: "json" });
  if (flags.axes !== undefined && !hasFormat(targets, "svg"))
    throw new InputError("--axes needs a picture: add -o FILE.svg");
  checkMethodOptions(flags);
  const problem = await readOdeProblem(operands, session, flags);
  const axes = readAxes(flags.axes, flags.time, problem.states);
  const output = await prepareOutput(targets, session);

  const course = await followCourse(problem, flags, session);

  const reports = {
    txt: () => textReport(course),
    json: () => jsonReport(course),
    csv: () => csvReport(course),
    svg: () => picture(course, problem.equations, axes),
  };
  await output.write((format) => reports[format]());
  if (isToFile(flags) && hasFormat(targets, "svg", "csv")) await writeStdout(textReport(course), session);
  const { status, message } = course.outcome;
  const isOpen = course.event?.met === "unknown" || (course.always && course.always.verdict !== "proved");
  if (status === "complete") return isOpen ? ExitStatus.unproved : ExitStatus.answered;
  session.messages.error(`stopped at ${course.timeName} = ${course.timeText}: ${message}`);
  return ExitStatus.unproved;
}
