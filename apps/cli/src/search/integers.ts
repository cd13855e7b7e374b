import { InvalidArgumentError, Option } from "commander";

export interface IntegerFlags {
  readonly integer?: string[];
}

function names(text: string, earlier: readonly string[] = []): string[] {
  const listed = text.split(",").map((name) => name.trim());
  if (listed.some((name) => name === "" || /[\s=<>[\]]/.test(name)))
    throw new InvalidArgumentError("Expected names with commas between them, such as a,b.");
  return [...earlier, ...listed];
}

export function integerOption(): Option {
  return new Option("--integer <names>", "variables that take only integer values, such as a,b").argParser(
    names,
  );
}
