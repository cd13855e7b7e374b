import fc from "fast-check";
import { expect, test } from "vitest";
import { EXAMPLES } from "../src/state/examples.ts";
import { FORMS } from "../src/state/forms.ts";
import { LinkError, MAX_LINK_LENGTH, readLink, writeLink } from "../src/state/link.ts";
import { problemOf } from "../src/state/problem.ts";
import links from "./fixtures/links-v1.json" with { type: "json" };

test.each(links)("a version 1 link to $view keeps its meaning", ({ link, view, fields, values }) => {
  // The fields that say how a table is read came later, and are blank in these links.
  const blanks = Object.fromEntries(
    FORMS[view].fields.filter(({ option }) => option).map(({ name }) => [name, ""]),
  );
  expect(readLink(link)).toEqual({
    view,
    fields: { ...blanks, ...fields },
    values: new Map(Object.entries(values)),
    hasFirstDefaults: "table" in fields || undefined,
  });
  expect(writeLink(readLink(link))).toBe(link);
});

test("any text survives a link and a URL parser", () => {
  const text = fc.string({ unit: "grapheme" });
  const name = fc.oneof(text, fc.constantFrom("__proto__", "view"));
  fc.assert(
    fc.property(text, name, text, (formula, variable, value) => {
      const problem = { ...problemOf("plot", { formula }), values: new Map([[variable, value]]) };
      expect(readLink(new URL(`http://localhost/#${writeLink(problem)}`).hash.slice(1))).toEqual(problem);
    }),
  );
});

test("every example has a link", () => {
  for (const { problem } of EXAMPLES) expect(readLink(writeLink(problem))).toEqual(problem);
});

test("a file, or too much text, has none", () => {
  expect(writeLink({ ...problemOf("fit"), files: { table: new File([""], "a.csv") } })).toBeUndefined();
  expect(writeLink(problemOf("fit", { table: "\n".repeat(MAX_LINK_LENGTH / 2) }))).toBeUndefined();
});

test.each([
  ["v=3&view=surface&camera=1", /newer Tightbound \(format 3/],
  ["view=plot", /no version/],
  ["v=1&view=constructor", /no view “constructor”/],
  ["v=1&view=plot&__proto__=1", /no field “__proto__”/],
  ["v=1&view=plot&compare=toString", /no choice/],
  ["v=1&view=plot&formula=x&formula=y", /“formula” twice/],
  ["v=1&view=plot&formula=x%2", /damaged/],
  [`v=1&view=plot&formula=${"x".repeat(MAX_LINK_LENGTH)}`, /longer than/],
])("bad link %# is refused with its cause", (link, cause) => {
  expect(() => readLink(link)).toThrow(cause);
  expect(() => readLink(link)).toThrow(LinkError);
});
