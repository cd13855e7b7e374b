// Records a release, from a built checkout of it: `npx tsx examples/released/record.ts CHECKOUT`.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { flagsOf, statusesOf } from "./command.ts";

const checkout = resolve(process.argv[2]);
const commit = execFileSync("git", ["rev-parse", "--short=7", "HEAD"], { cwd: checkout, encoding: "utf8" });
const record = { flags: await flagsOf(checkout), statuses: await statusesOf(checkout, checkout) };
writeFileSync(new URL(`records/${commit.trim()}.json`, import.meta.url), JSON.stringify(record, null, 2));
