import type { Command } from "commander";
import { nameList, repeated } from "./values.ts";

/** Of an option that takes one value, only the last counts. The values are not shown, as a URL may hold a password. */
export function watchRepeatedOptions(command: Command, warn: (message: string) => void): void {
  for (const option of command.options) {
    if (!option.required || option.parseArg === repeated || option.parseArg === nameList) continue;
    const values = new Set<string>();
    const name = option.flags.replace(/ <.*/, "").replace(", ", " or ");
    command.on(`option:${option.name()}`, (value: string) => {
      if (values.has(value) || values.add(value).size !== 2) return;
      warn(`${name} is given more than once, and only its last value is used; give it once`);
    });
  }
}
