// Ordinary correct input gets no warning.
import { readdirSync, readFileSync } from "node:fs";
import { compile, FormulaSyntaxError } from "@tightbound/expr-compiler";
import { minimize, solve } from "@tightbound/paving";
import { parseMinibex } from "@tightbound/paving/minibex";
import { describe, expect, it } from "vitest";
import { hasReferenceData, referencePath } from "../../tooling/testing/reference-data.ts";
import { codeBlocks, pages } from "./markdown.ts";

const messages = ({ warnings = [] }) => warnings.map(({ message }) => message);

/** The warnings of each text that is a formula. */
function warningsOf(texts) {
  return texts.flatMap((text) => {
    try {
      return [messages(compile(text))];
    } catch (error) {
      if (error instanceof FormulaSyntaxError) return [];
      throw error;
    }
  });
}

it("has none for the formulas of the manual", () => {
  const texts = pages().flatMap(({ path, text }) => {
    const ordinary = text.replace(/^## Warnings\n.*?(?=^## )/ms, "");
    const code = ["ts", "console", "sh"].flatMap((language) => codeBlocks(ordinary, language));
    const quoted = code.flatMap(({ code }) => [...code.matchAll(/"([^"\n]*)"|String\.raw`([^`]*)`/g)]);
    const prose = /(?:formulas|notations)\.md$/.test(path) ? ordinary.replaceAll(/```.*?```/gs, "") : "";
    const inline = Array.from(prose.matchAll(/`([^`\n]*)`/g), ([, span]) => span.replaceAll("\\|", "|"));
    // The page of notations also shows fragments, which lack the mark of their notation.
    const whole = inline.filter((span) => path.endsWith("formulas.md") || /^=|[\\{]/.test(span));
    return [...quoted.map(([, plain, raw]) => plain ?? raw), ...whole];
  });
  // The manual's dates are values for models and tables.
  const found = warningsOf(texts.filter((text) => !/^(?:\w+=)?\[?\d{4}-\d\d-\d\d/.test(text)));
  expect(found.length).toBeGreaterThan(300);
  expect(found.flat()).toEqual([]);
});

const STOP_AT_ONCE = { signal: AbortSignal.abort() };

function minibexWarnings(text) {
  const problem = parseMinibex(text);
  const { objective, constraints, domain } = problem;
  const result =
    objective === undefined
      ? solve(constraints, domain, STOP_AT_ONCE)
      : minimize(objective, domain, { ...STOP_AT_ONCE, subjectTo: constraints });
  // Some files declare a variable that they do not use.
  const warnings = result.warnings.filter(({ code }) => code !== "UNUSED_RANGE");
  return [...messages(problem), ...messages({ warnings })];
}

it.each(["", "Minimize E^x + xy;"])("has none for the variables of a Minibex file: %s", (goal) => {
  const text = `Variables x; y; xy; E; sinx; ${goal} Constraints x*y = xy; E^x = sinx; end`;
  expect(minibexWarnings(text)).toEqual([]);
});

describe.runIf(hasReferenceData)("public data", () => {
  const read = (...parts) => readFileSync(referencePath(...parts), "utf8");

  it.each(["all", "precedence", "weird"])("has none for the expressions of %s.tsv", (name) => {
    const lines = read("expressions", `${name}.tsv`).trim().split("\n");
    expect(lines.flatMap((line) => messages(compile(line.split("\t")[0])))).toEqual([]);
  });

  it("has none for the differential equations", () => {
    const sides = Array.from(read("reach.json").matchAll(/"\w+'\s*=([^"]*)"/g), ([, side]) => side);
    expect(sides.length).toBeGreaterThan(8);
    expect(sides.flatMap((side) => messages(compile(side)))).toEqual([]);
  });

  it.each(["minibex/solve", "minibex/minimize", "minibex-suite/solve", "minibex-suite/minimize"])(
    "has none for the problems of %s",
    (folder) => {
      const files = readdirSync(referencePath(folder), { recursive: true }).filter((file) =>
        /\.(?:bch|mbx)$/.test(file),
      );
      expect(files.length).toBeGreaterThan(4);
      for (const file of files) expect.soft(minibexWarnings(read(folder, file)), file).toEqual([]);
    },
  );
});
