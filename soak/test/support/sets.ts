// Random sets in x and y: constraints, combined in all the ways that contractors and separators can be.

import { contractors, separators } from "@tightbound/paving";
import fc from "fast-check";
import { constraints, formulas, textOf, truthAt, valueAt } from "../../../tooling/testing/formulas/index.ts";
import { isNumber } from "./check.ts";

const setsOf = fc.memo((depth) => {
  const leaf = constraints().map((constraint) => ({ constraint }));
  if (depth <= 1) return leaf;
  return fc.oneof(
    { withCrossShrink: true },
    { weight: 4, arbitrary: leaf },
    fc
      .tuple(fc.array(setsOf(), { maxLength: 5 }), fc.nat(3))
      .map(([relaxed, outliers]) => ({ relaxed, outliers })),
    fc.array(setsOf(), { minLength: 1, maxLength: 3 }).map((union) => ({ union })),
    fc.array(setsOf(), { minLength: 1, maxLength: 3 }).map((intersection) => ({ intersection })),
    setsOf().map((complement) => ({ complement })),
    fc.tuple(setsOf(), setsOf(), setsOf()).map((chi) => ({ chi })),
    fc.tuple(setsOf(), formulas({ depth: 2 })).map(([inverseImage, x]) => ({ inverseImage, x })),
  );
});

export const randomSet = setsOf(3);

/** `library` is `contractors` or `separators`. What only separators can do, a contractor borrows from one. */
export function build(set, library) {
  const all = (parts, from = library) => parts.map((part) => build(part, from));
  if (set.constraint) return library.from(textOf(set.constraint), { variables: ["x", "y"] });
  if (set.relaxed) return library.relaxed(all(set.relaxed), set.outliers);
  if (set.union) return library.union(all(set.union));
  if (set.intersection) return library.intersection(all(set.intersection));
  if (set.inverseImage) return library.inverseImage(build(set.inverseImage, library), { x: textOf(set.x) });
  const separator = set.chi
    ? separators.chi(...all(set.chi, separators))
    : separators.complement(build(set.complement, separators));
  return library === contractors ? (box) => separator(box).inside : separator;
}

/** True, false, "undefined" or "unsure". */
export function membership(set, point) {
  if (set.constraint) return truthAt(set.constraint, point);
  if (set.inverseImage) {
    const x = valueAt(set.x, point);
    return isNumber(x) ? membership(set.inverseImage, { ...point, x }) : x;
  }
  if (set.chi || set.complement) {
    const truth = membership(set.complement ?? set.chi[0], point);
    if (typeof truth === "string") return truth;
    return set.chi ? membership(set.chi[truth ? 1 : 2], point) : !truth;
  }
  const truths = (set.relaxed ?? set.union ?? set.intersection).map((part) => membership(part, point));
  const outliers = set.outliers ?? (set.union ? truths.length - 1 : 0);
  if (truths.filter((truth) => truth !== true).length <= outliers) return true;
  if (truths.filter((truth) => truth === false).length > outliers) return false;
  return truths.includes("unsure") ? "unsure" : "undefined";
}
