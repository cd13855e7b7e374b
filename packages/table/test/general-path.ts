import { vi } from "vitest";
import * as indexing from "../src/blocks/cell-index.ts";
import { RunFinder } from "../src/text/run-finder.ts";

/** Does work with the tables' kernels switched off. Those of formulas stay, as their bounds are not the interpreter's. */
export async function onGeneralPath(work) {
  const spies = [vi.spyOn(RunFinder, "create"), vi.spyOn(indexing, "cellIndex")];
  for (const spy of spies) spy.mockReturnValue(undefined);
  try {
    return await work();
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}
