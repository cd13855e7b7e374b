import fc from "fast-check";
import { expect, test } from "vitest";
import { damagedText } from "../../../tooling/testing/damage.ts";
import { runs } from "../../../tooling/testing/soak.ts";
import { LinkError, readLink, writeLink } from "../src/state/link.ts";
import { outcomeOf } from "./answers.ts";
import links from "./fixtures/links-v1.json" with { type: "json" };

const WORDS = ["&", "=", "%", "%0D", "%F0", "value.", "__proto__", "&view=", "e999", "%2F0", "-"];

function opened(link) {
  try {
    return readLink(link);
  } catch (error) {
    if (!(error instanceof LinkError)) throw error;
  }
}

test.each(links)(
  "a damaged link to $view is refused, or has an answer or a named fault",
  async ({ link }) => {
    await fc.assert(
      fc.asyncProperty(damagedText(link, WORDS), async (text) => {
        const problem = opened(text);
        if (problem === undefined) return;
        expect(readLink(writeLink(problem))).toEqual(problem);
        // The searches stop before their first step, which bounds the work.
        const { fault } = await outcomeOf(problem, AbortSignal.abort());
        expect(fault?.message ?? "").not.toMatch(/A fault in Tightbound/);
      }),
      runs(100),
    );
  },
);
