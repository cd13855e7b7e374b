// Contractors and separators of every kind, combined at random and used again after calls that failed, threw,
// were aborted, or used them from within.

import { compile } from "@tightbound/expr-compiler";
import { sqr } from "@tightbound/interval";
import fc from "fast-check";
import { expect, it } from "vitest";
import { tickClock } from "../../../../tooling/testing/clock.ts";
import { answersAsFresh, historyOf } from "../../../../tooling/testing/history.ts";
import { runs } from "../../../../tooling/testing/soak.ts";
import { ellipsoid, separatorOf, symmetries } from "../../src/geometry/index.ts";
import { contractors, pave, paveAsync, separators } from "../../src/index.ts";
import { boxAround, coordinate } from "./random-boxes.ts";

const TEXTS = [
  "sq(x) <= 2",
  "sq(x) + sq(y) - x*y <= 1",
  "sq(x) - x*y = 1",
  "x*x - x + y*y*y > 0.5",
  "sqrt(x) + sq(y) < 1.5",
  "sq(x - y) < 0.5 or x*y > 1",
  "if(x < 0, sq(x) - y, sin(x) + y*y - y) <= 1",
  "if(sq(y) < 1, x > y, x + x*y < 0)",
];
const SYSTEM = {
  a: [
    ["[2, 3]", 1],
    [1, "[-4, -3]"],
  ],
  b: ["[-1, 2]", "[0, 3]"],
  variables: ["x", "y"],
};
const FEW_PIECES = [{ t: "[-1, 1]" }, { maxSteps: 4 }];

/** A recipe is the name of a maker and its arguments, which are texts, numbers or further recipes. */
const MAKERS = {
  from: (library, { functions }, ...texts) => library.from(texts, { functions }),
  relaxed: (library, _, outliers, ...parts) => library.relaxed(parts, outliers),
  union: (library, _, ...parts) => library.union(parts),
  twice: (library, _, part) => library.union([part, library.inverseImage(part, { x: "-x" })]),
  product: (library, _, part) => library.product([library.inverseImage(part, { y: 0.5 }), "y < 1"]),
  inverseImage: (library, { functions }, part) =>
    library.inverseImage(part, { y: compile("sq(y) - x", { functions }) }),
  projection: (library, _, part) =>
    library.projection(library.inverseImage(part, { x: "x + t/2" }), ...FEW_PIECES),
  byUser:
    (_, { interrupt }, part) =>
    (box) => {
      interrupt();
      return part(box);
    },
  newton: (_, { functions }) => contractors.newton(["sq(x) + sq(y) = 2", "x = y"], { functions }),
  polar: () => contractors.polar({ rho: "[1, 2]", theta: "[0, 4]" }),
  distance: () => contractors.distance(["x", "y"], [0.5, 0], "[1, 1.5]"),
  gaussSeidel: () => contractors.gaussSeidel(SYSTEM),
  gaussElimination: () => contractors.gaussElimination(SYSTEM),
  shave: (_, __, part) => contractors.shave(part, { slices: 3, variables: ["x", "y"] }),
  fixpoint: (_, __, part) => contractors.fixpoint(part, { ratio: 0.2 }),
  insideOf: (_, __, separator) => (box) => separator(box).inside,
  complement: (_, __, part) => separators.complement(part),
  chi: (_, __, ...parts) => separators.chi(...parts),
  fromContractors: (_, __, ...parts) => separators.fromContractors(...parts),
  ellipse: () =>
    separatorOf(
      ellipsoid(
        [0, 0],
        [
          [2, 1],
          [0, 1],
        ],
      ),
      ["x", "y"],
    ),
  mirrored: (_, __, part) => symmetries.separator([2, -1], part, ["x", "y"]),
};

const recipes = fc.letrec((tie) => {
  const kindOf = (kind, leaves, branches) => {
    const recipe = ([name, ...parts]) => fc.tuple(...parts).map((args) => ({ kind, name, args }));
    const [part, text] = [tie(kind), fc.constantFrom(...TEXTS)];
    const common = [
      ["relaxed", fc.nat(2), part, part, part],
      ["union", part, part],
      ...["twice", "product", "inverseImage", "projection", "byUser"].map((name) => [name, part]),
    ];
    const fromTexts = fc.oneof(recipe(["from", text]), recipe(["from", text, text]));
    const leaf = fc.oneof(fromTexts, fromTexts, fc.oneof(...leaves.map((name) => recipe([name]))));
    return fc.oneof({ maxDepth: 3, depthIdentifier: "set" }, leaf, ...[...common, ...branches].map(recipe));
  };
  const [contractor, separator] = [tie("contractor"), tie("separator")];
  return {
    contractor: kindOf(
      "contractor",
      ["newton", "polar", "distance", "gaussSeidel", "gaussElimination"],
      [
        ["shave", contractor],
        ["fixpoint", contractor],
        ["insideOf", separator],
      ],
    ),
    separator: kindOf(
      "separator",
      ["ellipse"],
      [
        ["complement", separator],
        ["mirrored", separator],
        ["chi", separator, separator, separator],
        ["fromContractors", contractor, contractor],
      ],
    ),
  };
});
const recipe = fc.oneof(recipes.contractor, recipes.separator);

/** All the sets of a recipe, the whole first. Each of their callbacks runs `hook.onCallback`. */
function build(whole) {
  const hook = { onCallback: undefined };
  const interrupt = () => hook.onCallback?.();
  const rule = (x) => {
    interrupt();
    return sqr(x);
  };
  const sq = { point: (x) => x * x, interval: rule, continuous: true, partials: [compile("2*u")] };
  const sets = [];
  const make = ({ kind, name, args }) => {
    const library = kind === "contractor" ? contractors : separators;
    const parts = args.map((each) => (each.kind ? make(each) : each));
    const set = MAKERS[name](library, { functions: { sq }, interrupt }, ...parts);
    sets.unshift(library.intersection([set]));
    if (kind === "separator") sets.push(separators.complement(set));
    return set;
  };
  make(whole);
  return { sets, hook };
}

const margin = fc.constantFrom(0, 0.01, 0.02, 0.1, 0.5, 3);
const box = fc
  .tuple(coordinate, coordinate, fc.tuple(margin, margin, margin, margin), fc.nat(5))
  .map(([x, y, margins, shape]) => {
    const sides = boxAround({ x, y }, margins);
    return [{ y: sides.y, x: sides.x }, { x: sides.x }][shape] ?? sides;
  });
const use = fc.record({
  which: fc.oneof(fc.constant(0), fc.nat()),
  /** Most uses are of the history's own box or a part of it, which is where stale bounds would pass for fresh. */
  where: fc.oneof(box, fc.constantFrom(1, 1, 0.5)),
  paveSteps: fc.option(fc.nat(4), { freq: 2, nil: undefined }),
  isAborted: fc.constantFrom(false, false, false, true),
});

function perform({ sets }, { which, where, paveSteps, isAborted }, home) {
  const shrunk = ([name, { lo, hi }]) => [name, { lo, hi: Math.min(hi, lo + where * (hi - lo)) }];
  const sides = typeof where === "number" ? Object.fromEntries(Object.entries(home).map(shrunk)) : where;
  const set = sets[which % sets.length];
  if (paveSteps === undefined) return set(sides);
  const signal = isAborted ? AbortSignal.abort() : undefined;
  return pave(set, sides, { maxSteps: paveSteps, signal }).paving.toJSON();
}

/** A use during which, at one of the callbacks, something else happens. */
function performWith(subject, outer, home, { at, throws, inner }) {
  let count = 0;
  subject.hook.onCallback = () => {
    if (count++ !== at) return;
    if (inner) attempt(() => perform(subject, inner, home));
    if (throws) throw new Error("cancelled");
  };
  try {
    return perform(subject, outer, home);
  } finally {
    subject.hook.onCallback = undefined;
  }
}

function attempt(call) {
  try {
    return call();
  } catch (error) {
    if (error.code === undefined) throw error;
    return error.message;
  }
}

const event = fc.record({ at: fc.nat(6), throws: fc.boolean(), inner: fc.option(use, { freq: 2 }) });

it("a set answers as a fresh one after any history", () => {
  const property = fc.property(recipe, box, historyOf(fc.tuple(use, event)), (whole, home, steps) =>
    answersAsFresh({
      create: () => build(whole),
      calls: steps.map(
        ([outer, happening]) =>
          (subject) =>
            performWith(subject, outer, home, happening),
      ),
    }),
  );
  fc.assert(property, runs(60));
});

it("a nested use changes neither the outer answer nor its own", () => {
  let nestings = 0;
  const property = fc.property(
    recipe,
    box,
    use,
    use,
    fc.integer({ min: 1, max: 9 }),
    (whole, home, outer, inner, period) => {
      const alone = [outer, inner].map((each) => attempt(() => perform(build(whole), each, home)));
      const subject = build(whole);
      let [count, left] = [0, 5];
      const nest = () => {
        if (++count % period !== 0 || left-- <= 0) return;
        subject.hook.onCallback = undefined;
        expect(attempt(() => perform(subject, inner, home))).toEqual(alone[1]);
        subject.hook.onCallback = nest;
        nestings++;
      };
      subject.hook.onCallback = nest;
      expect(attempt(() => perform(subject, outer, home))).toEqual(alone[0]);
    },
  );
  fc.assert(property, runs(150));
  expect(nestings).toBeGreaterThan(50);
});

it.each([
  ["newton", []],
  ["from", ["sq(x - y) < 0.001 or x*y > 3", "sq(x) + sq(y) = 2"]],
])("%s may be used from each of its own callbacks", (name, args) => {
  const [here, there] = [
    { x: "[0.9, 1.2]", y: "[0.8, 1.1]" },
    { x: "[-1.1, -0.9]", y: "[-1.1, -0.9]" },
  ];
  const { sets, hook } = build({ kind: "contractor", name, args });
  const alone = sets[0](here);
  const nest = () => {
    hook.onCallback = undefined;
    sets[0](there);
    hook.onCallback = nest;
  };
  hook.onCallback = nest;
  expect(sets[0](here)).toEqual(alone);
});

it("what only the outside of a box has learnt does not serve the inside of the next", () => {
  const calls = [
    (set) => set({ x: "[1.38, 1.45]", y: "[-3, 10]" }),
    (set) => set({ x: "[1.41, 1.42]", y: "[1, 2]" }),
  ];
  answersAsFresh({ create: () => separators.union(["sin(y) <= 0", "x*x*x - x <= 1.414"]), calls });
});

it.each(TEXTS.filter((text) => text.includes("sq(")))(
  "%s keeps nothing from a call that threw, at whichever callback",
  (text) => {
    const create = () => build({ kind: "separator", name: "from", args: [text] });
    const { paving } = pave(create().sets[0], { x: "[-2, 2]", y: "[-2, 2]" }, { maxSteps: 30 });
    const border = Array.from(paving.boxes("boundary"), ({ box }) => box);
    const [here, there] = [border[0], border.at(-1)];
    for (const at of [0, 1, 2, 3, 4, 5]) {
      const calls = [
        // This asks the set for just one of its sides, and so leaves it expecting to be asked for the other.
        ({ sets }) => separators.intersection(["sin(z) <= 0", sets[0]])({ ...here, z: "[-10, 9]" }),
        (subject) => performWith(subject, { which: 0, where: there }, here, { at, throws: true }),
        ({ sets }) => sets[1](here),
      ];
      answersAsFresh({ create, calls });
    }
  },
);

it("pavings of one set that take turns are as those that run alone", async () => {
  // Each look at this clock ends a turn soon after.
  tickClock(15);
  const domains = [
    { x: "[-2, 2]", y: "[-2, 2]" },
    { y: "[-1, 2]", x: "[-2, 2]" },
  ];
  const options = { maxSteps: 12 };
  const property = fc.asyncProperty(recipe, async (whole) => {
    const [set] = build(whole).sets;
    const together = await Promise.all(domains.map((domain) => paveAsync(set, domain, options)));
    expect(together.map(({ paving }) => paving.toJSON())).toEqual(
      domains.map((domain) => pave(build(whole).sets[0], domain, options).paving.toJSON()),
    );
  });
  await fc.assert(property, runs(15));
});
