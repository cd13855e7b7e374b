// What a script can rely on in the command of a built checkout.
import { workspaceRoot } from "../../tooling/workspace.ts";
import { documentedCommands, pages } from "../test/markdown.ts";
import { runCommand, scratchFolder } from "../test/reader.ts";

/** Each flag of each command's help, with `=` after it if it takes a value. */
export async function flagsOf(checkout) {
  const help = async (command) =>
    (await runCommand(`tightbound ${command} --help`, workspaceRoot, checkout)).stdout;
  const commands = /^Commands:\n(.*?)\n\n/ms.exec(await help(""))[1].match(/(?<=^ {2})(?!help)\w+/gm);
  const flags = {};
  for (const command of ["", ...commands]) {
    const options = (await help(command)).matchAll(/^ {2}(-[\w-]+(?:, -[\w-]+)*)( [<[])?/gm);
    flags[`tightbound ${command}`.trim()] = [...options]
      .flatMap(([, names, value]) => names.split(", ").map((name) => (value ? `${name}=` : name)))
      .sort();
  }
  return flags;
}

/** The exit status of each command in one checkout's manual, when another checkout's command runs it. */
export async function statusesOf(manual, checkout) {
  const statuses = {};
  for (const { path, text } of pages(manual)) {
    const folder = scratchFolder(`released-${path}`, manual);
    for (const { command } of documentedCommands(text))
      statuses[`${path}: ${command}`] = (await runCommand(command, folder, checkout)).status;
  }
  return statuses;
}
