// Runs one statement in DuckDB, on one thread.
import { DuckDBInstance } from "@duckdb/node-api";

const instance = await DuckDBInstance.create(":memory:", { threads: "1" });
await (await instance.connect()).run(process.argv[2]);
