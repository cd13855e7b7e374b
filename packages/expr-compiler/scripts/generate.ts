// Writes all that follows from the definitions of the functions: the opcodes, and mpmath's values at their samples.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { opcodeFiles } from "./opcodes.ts";

for (const [path, text] of Object.entries(opcodeFiles())) writeFileSync(path, text);

// The catalogue needs the new opcodes, which this process has already loaded without.
const listing = `import { catalogue } from "./src/syntax/catalogue.ts"; console.log(JSON.stringify(catalogue()));`;
const input = execFileSync(process.execPath, [...process.execArgv, "--input-type=module", "--eval", listing]);
execFileSync(process.env.PYTHON ?? "python3", ["-B", "scripts/catalogue-vectors.py"], {
  input,
  stdio: ["pipe", "inherit", "inherit"],
});
