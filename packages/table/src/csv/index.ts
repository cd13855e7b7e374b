// For commands that write tables and read none, so that they need not set up the readers.
export { csvCell } from "../csv-output.ts";
