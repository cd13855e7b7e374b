import { withPlace } from "../errors.ts";
import type { FormulaWarning } from "../types.ts";
import type { SourceText } from "./source-text.ts";

/** Finding a line takes time in proportion to the text, and more warnings of one kind would tell nothing new. */
const MOST_OF_A_KIND = 10;

/** A second reading of the text from `start` to `end`. */
export interface Finding extends Pick<FormulaWarning, "code" | "suggestion" | "variable"> {
  readonly problem: string;
  readonly start: number;
  readonly end: number;
}

/** The warnings about the formulas of one source. */
export class WarningList {
  readonly all: FormulaWarning[] = [];

  private hasRoomFor(code: string): boolean {
    return this.all.filter((warning) => warning.code === code).length < MOST_OF_A_KIND;
  }

  add(source: SourceText, finding: Finding | undefined): void {
    if (finding === undefined || !this.hasRoomFor(finding.code)) return;
    const { code, problem, start, end, ...more } = finding;
    const location = source.locate(start, end);
    this.all.push({ code, message: withPlace(problem, location, more.suggestion), location, ...more });
  }
}
