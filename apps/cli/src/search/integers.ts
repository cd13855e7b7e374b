import { Option } from "commander";
import { nameList } from "../arguments/values.ts";

export interface IntegerFlags {
  readonly integer?: string[];
}

export function integerOption(): Option {
  return new Option("--integer <names>", "variables that take only integer values, such as a,b").argParser(
    nameList,
  );
}
