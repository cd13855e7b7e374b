import { openTable, type Table, type TableOptions, type TableWarning } from "@tightbound/table";
import { counted, located } from "../errors.ts";
import { type Input, inputName, openInput } from "./input.ts";
import type { Session } from "./session.ts";

export interface TableInput extends Pick<Input, "fractionRead"> {
  readonly table: Table;
  /** What messages call the file. */
  readonly name: string;
  /** Shows a warning with the file's name before it. */
  onWarning(warning: TableWarning): void;
  /** Moves the progress bar. */
  showProgress(rows: number): void;
}

/** Opens a table, unless its file is `opened`, and hands it to `use`. Errors from reading it, early or late, get the file's name. */
export async function withTable<Result>(
  path: string,
  options: TableOptions,
  session: Session,
  use: (input: TableInput) => Promise<Result>,
  opened?: Input,
): Promise<Result> {
  const name = inputName(path);
  const onWarning = ({ kind, message }: TableWarning): void =>
    session.messages.warn(kind, `${name}: ${message}`);
  try {
    const { chunks, fractionRead, file } = opened ?? (await openInput(path, session));
    const table = await openTable(chunks, { ...options, file, onWarning, ownsChunks: true });
    const showProgress = (rows: number): void =>
      session.messages.progress(`${counted(rows, "row")} of ${name}`, fractionRead());
    return await use({ table, name, onWarning, showProgress, fractionRead });
  } catch (error) {
    throw located(name, error);
  }
}
