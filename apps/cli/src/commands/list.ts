interface CommandEntry {
  readonly name: string;
  readonly summary: string;
}

/** Every command, in the order of the help. The build makes a script of each, from the file of that name in this folder. */
export const COMMANDS: readonly CommandEntry[] = [
  {
    name: "eval",
    summary: "evaluate a formula at a point, on a box or for each row of a table",
  },
  {
    name: "diff",
    summary: "print the derivative of a formula, as a formula",
  },
  {
    name: "pave",
    summary: "bracket the set of all points that satisfy constraints, measure it and draw it",
  },
  {
    name: "solve",
    summary: "find every solution of equations, each with a proof",
  },
  {
    name: "roots",
    summary: "enclose every complex root of a polynomial, with proved counts",
  },
  {
    name: "minimize",
    summary: "enclose the global minimum or maximum under constraints",
  },
  {
    name: "linsolve",
    summary: "solve a linear system, with proved bounds on each unknown",
  },
  {
    name: "hist",
    summary: "estimate the density of a table's rows with an adaptive histogram",
  },
  {
    name: "fit",
    summary: "turn a table of measurements into a formula, with a proved bound on its residuals",
  },
  {
    name: "approx",
    summary: "replace a formula by a polynomial, with a proved bound on the error",
  },
  {
    name: "integrate",
    summary: "enclose an integral, also with singularities, infinite limits or several variables",
  },
  {
    name: "ode",
    summary: "integrate differential equations, with bounds that hold at every time",
  },
  {
    name: "worker",
    summary: "work on the searches that other machines send through Redis",
  },
  {
    name: "play",
    summary: "serve the playground, which does all of this in a browser",
  },
];

/** The name of the command that a command line runs or asks about, which may be none of ours. */
export function wantedCommand(args: readonly string[]): string | undefined {
  return args[0] === "help" ? args[1] : args[0];
}

/** An option that needs so much more code that the command has a second script for it, which small runs never load. */
const LARGE_FORMS = [{ name: "solve-data", command: "solve", option: /^--data(=|$)/ }];

/** The file in this folder that runs a command on a command line. */
export function definitionFor(command: string, args: readonly string[]): string {
  const form = LARGE_FORMS.find(
    (each) => each.command === command && args.some((arg) => each.option.test(arg)),
  );
  return form?.name ?? command;
}
