// What the threads of all commands on rows share.

import { move, transferableSymbol, valueSymbol } from "piscina";
import { type BatchOutput, type BatchTask, textBuffers } from "./batch.ts";

export interface ThreadOutput extends BatchOutput {
  /** The buffers that brought the bytes, which go back to bring more. */
  readonly spent: readonly ArrayBuffer[];
}

/** Without a task it only gets ready. The output is moved to the other thread, not copied. */
export function threadWork(
  prepare: () => (...task: BatchTask) => BatchOutput,
): (task?: BatchTask) => unknown {
  let evaluate: ReturnType<typeof prepare> | undefined;
  return (task) => {
    evaluate ??= prepare();
    if (!task) return undefined;
    const output: ThreadOutput = { ...evaluate(...task), spent: textBuffers(task[0]) };
    const buffers = [...output.pieces.map(({ buffer }) => buffer), ...output.spent];
    return move({ [valueSymbol]: output, [transferableSymbol]: buffers } as never);
  };
}
