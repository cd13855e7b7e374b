import { extname } from "node:path";
import type { Command } from "commander";
import { InputError, listed } from "../errors.ts";
import { isStdout, type Target } from "../io/output.ts";
import { repeated } from "./values.ts";

export interface OutputFlags {
  readonly json?: boolean;
  readonly output?: readonly string[];
}

/** Formats are named by their extensions. The first is the default, and `json` is what `--json` selects. */
export interface Formats<Format extends string> {
  readonly all: readonly Format[];
  readonly json: Format;
}

export function addOutputOptions(command: Command, extensions: string): Command {
  return command
    .option("--json", "print JSON")
    .option(
      "-o, --output <file>",
      `write a file in the format of its extension: ${extensions}; may be repeated`,
      repeated,
    );
}

/** The format that one `-o`, or `--json`, asks for. */
export function chooseFormat<Format extends string>(
  output: string | undefined,
  json: boolean | undefined,
  formats: Formats<Format>,
): Format {
  const extension = extname(output ?? "")
    .slice(1)
    .toLowerCase();
  if (extension === "") return json ? formats.json : formats.all[0];
  const format = formats.all.find((name) => name === extension);
  if (format === undefined) {
    const known = listed(
      formats.all.map((name) => `.${name}`),
      "or",
    );
    throw new InputError(`${output}: this result cannot be written as .${extension}; use ${known}`);
  }
  if (json && !format.includes("json")) {
    throw new InputError(
      `${output}: --json asks for JSON, but the name asks for .${extension}; drop one of them`,
    );
  }
  return format;
}

/**
 * A target for each `-o`, or else standard output. A flag such as `--json` applies to the files that can take it,
 * and at least one must. `formatOf` is told whether to heed such flags, and throws if it cannot.
 */
export function targetsOf<Format extends string>(
  { output }: OutputFlags,
  formatOf: (path: string | undefined, heedsFlags: boolean) => Format,
): Target<Format>[] {
  const paths = output ?? [undefined];
  let refusals = 0;
  return paths.map((path) => {
    try {
      return { path, format: formatOf(path, true) };
    } catch (error) {
      if (!(error instanceof InputError) || ++refusals === paths.length) throw error;
      return { path, format: formatOf(path, false) };
    }
  });
}

/** The targets of a command whose only flag about formats is `--json`. */
export function chooseTargets<Format extends string>(
  flags: OutputFlags,
  formats: Formats<Format>,
): Target<Format>[] {
  return targetsOf(flags, (path, heedsFlags) => chooseFormat(path, heedsFlags && flags.json, formats));
}

export function hasFormat<Format extends string>(
  targets: readonly Target<Format>[],
  ...formats: NoInfer<Format>[]
): boolean {
  return targets.some(({ format }) => formats.includes(format));
}

/** Whether all results go to files, which leaves standard output free for a summary. */
export function isToFile({ output }: OutputFlags): boolean {
  return output !== undefined && !output.some(isStdout);
}
