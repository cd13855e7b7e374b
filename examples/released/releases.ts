import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { workspaceRoot } from "../../tooling/workspace.ts";

const records = join(workspaceRoot, "examples/released/records");

function checkOut(commit) {
  const checkout = join(workspaceRoot, ".cache/releases", commit);
  if (existsSync(checkout)) return checkout;
  const unfinished = `${checkout}-${process.pid}`;
  mkdirSync(unfinished, { recursive: true });
  const input = execFileSync("git", ["archive", commit], { cwd: workspaceRoot, maxBuffer: 2 ** 30 });
  execFileSync("tar", ["-x"], { cwd: unfinished, input });
  renameSync(unfinished, checkout);
  return checkout;
}

/** Each released commit: its files, and what record.ts saw of its command. */
export function releases() {
  return readdirSync(records).map((name) => {
    const commit = name.replace(".json", "");
    return { commit, checkout: checkOut(commit), ...JSON.parse(readFileSync(join(records, name), "utf8")) };
  });
}
