import { TightboundError } from "@tightbound/interval";
import { Command, CommanderError } from "commander";
import { version } from "../package.json";
import { operandsLast } from "./arguments/operands.ts";
import { watchRepeatedOptions } from "./arguments/repeated-options.ts";
import type { CommandDefinition } from "./commands/definition.ts";
import { COMMANDS, definitionFor, wantedCommand } from "./commands/list.ts";
import { ClosedPipeError, StoppedError } from "./errors.ts";
import { ExitStatus, type Host } from "./host.ts";
import { printable } from "./io/printable.ts";
import { Session } from "./io/session.ts";

const EXAMPLES = `
Examples:
  tightbound eval "-sin(x*cos(x))^(1/y)" x=0.5 y=2
  tightbound eval "m*g*h" g=9.81+-0.02 --data drops.csv -o energy.csv
  tightbound solve "x^2+y^2=1" "y=x^3"
  tightbound linsolve A.csv b.csv

"tightbound COMMAND --help" describes a command.
Exit status: 0 answered; 1 undefined, unproved or stopped at a limit; 2 bad input.`;

/** Gives the command of a name that `definitionFor` gives. */
type Loader = (name: string) => CommandDefinition | Promise<CommandDefinition>;

function createProgram({ stdout, stderr }: Host): Command {
  return new Command("tightbound")
    .description("Numerical answers with bounds that provably contain the exact result.")
    .version(version, "-V, --version", "print the version")
    .helpOption("-h, --help", "print this help")
    .helpCommand("help [command]", "describe a command")
    .addHelpText("after", EXAMPLES)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(printable(text)),
    });
}

/** Only the command that is asked for is loaded; the others are just names in the help. */
async function dispatch(
  args: readonly string[],
  host: Host,
  session: Session,
  load: Loader,
): Promise<ExitStatus> {
  const program = createProgram(host);
  const wanted = wantedCommand(args);
  let status: ExitStatus = ExitStatus.answered;
  let ordered = args;
  for (const { name, summary } of COMMANDS) {
    const command = program.command(name).summary(summary);
    if (name !== wanted) continue;
    const definition = await load(definitionFor(name, args));
    definition.define(command);
    watchRepeatedOptions(command, (message) => session.messages.warn("repeated option", message));
    command.action(async () => {
      status = await definition.run(command.args, command.opts(), session);
    });
    if (args[0] === name) ordered = [name, ...operandsLast(args.slice(1), command.options)];
  }
  await program.parseAsync(ordered, { from: "user" });
  return status;
}

function reportFailure(error: unknown, session: Session): ExitStatus {
  if (error instanceof ClosedPipeError) return ExitStatus.answered;
  if (error instanceof StoppedError) {
    session.messages.error(error.message);
    return ExitStatus.unproved;
  }
  // Commander has printed its own message, or the help.
  if (error instanceof CommanderError)
    return error.exitCode === 0 ? ExitStatus.answered : ExitStatus.badInput;
  if (error instanceof TightboundError) {
    session.messages.error(error.message);
    return ExitStatus.badInput;
  }
  const detail = error instanceof Error && process.env.TIGHTBOUND_DEBUG ? error.stack : error;
  session.messages.error(`a fault in Tightbound itself (TIGHTBOUND_DEBUG=1 shows where): ${detail}`);
  return ExitStatus.internalError;
}

/** Runs one command line. It never throws. */
export async function run(args: readonly string[], host: Host, load: Loader): Promise<ExitStatus> {
  const session = new Session(host);
  try {
    const status = await dispatch(args, host, session, load);
    session.messages.summarise();
    return status;
  } catch (error) {
    return reportFailure(error, session);
  } finally {
    await session.search?.close();
    session.close();
  }
}
