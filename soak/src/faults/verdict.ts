import type { Outcome } from "../job.ts";

export type Verdict = "caught" | "survived" | "broken";

/** What an edit that is not valid code throws once it runs, and a test's complaint that it had too little to check. */
const ACCIDENT = /\b(ReferenceError|SyntaxError|TypeError)\b|the share of cases with/;

/** A fault is caught only by a test that ran and found a wrong answer. */
export function verdictOf({ failures, hasCrashed }: Pick<Outcome, "failures" | "hasCrashed">): Verdict {
  if (failures.length === 0) return "survived";
  return hasCrashed || failures.every((text) => ACCIDENT.test(text)) ? "broken" : "caught";
}
