// The saved form of a paving. JSON's shortest decimals give back every double exactly.

import { type IntervalJSON, InvalidArgumentError } from "@tightbound/interval";
import { describeValue } from "@tightbound/interval/internal";
import { PavingBuilder } from "./builder.ts";
import { BOUNDARY, INNER, type Label, type LabelledTree, OUTER } from "./labelled-tree.ts";

/** A paving as plain data. */
export interface PavingJSON {
  readonly format: "tightbound-paving";
  readonly version: 1;
  readonly variables: readonly string[];
  readonly root: readonly IntervalJSON[];
  /** A letter for each node, parents first and lower halves first: `s`plit, `i`nner, `b`oundary or `o`uter. */
  readonly nodes: string;
  /** For each split in that order: the index of its variable, and where it cuts. */
  readonly axes: readonly number[];
  readonly cuts: readonly number[];
}

const FIELDS = ["format", "version", "variables", "root", "nodes", "axes", "cuts"];
const LABELS: Readonly<Record<string, Label>> = { i: INNER, o: OUTER, b: BOUNDARY };
/** By label, with 0 for a split. */
const LETTERS = "siob";

export function writePaving({ variables, tree, labels }: LabelledTree): PavingJSON {
  const letters = new Uint8Array(2 * tree.leafCount - 1);
  const [axes, cuts]: number[][] = [[], []];
  let written = 0;
  tree.walk((node) => {
    letters[written++] = LETTERS.charCodeAt(tree.isLeaf(node) ? labels[node] : 0);
    if (tree.isLeaf(node)) return;
    axes.push(tree.axis(node));
    cuts.push(tree.cut(node));
  });
  const root = variables.map((_, axis): IntervalJSON => {
    const [lo, hi] = tree.root.subarray(2 * axis);
    return { lo: lo === -Infinity ? "-Infinity" : lo, hi: hi === Infinity ? "Infinity" : hi };
  });
  const nodes = new TextDecoder().decode(letters);
  return { format: "tightbound-paving", version: 1, variables: [...variables], root, nodes, axes, cuts };
}

function refuse(place: string, expected: string, got: unknown): never {
  throw new InvalidArgumentError(
    `in the saved paving, ${place}: expected ${expected}, got ${describeValue(got)}`,
  );
}

function readVariables(variables: unknown): string[] {
  if (!Array.isArray(variables) || variables.length === 0) refuse("variables", "some names", variables);
  const seen = new Set<string>();
  for (const [axis, name] of variables.entries()) {
    if (typeof name !== "string" || seen.has(name)) refuse(`variables[${axis}]`, "a new name", name);
    seen.add(name);
  }
  return variables;
}

function readRoot(root: unknown, dimension: number): Float64Array {
  if (!Array.isArray(root) || root.length !== dimension) refuse("root", `${dimension} intervals`, root);
  const bounds = new Float64Array(2 * dimension);
  for (const [axis, side] of root.entries()) {
    const { lo, hi } = side ?? {};
    if (lo !== "-Infinity" && !Number.isFinite(lo)) refuse(`root[${axis}].lo`, "a lower bound", lo);
    if (hi !== "Infinity" && !(Number.isFinite(hi) && hi >= Number(lo))) {
      refuse(`root[${axis}].hi`, `a bound of at least ${lo}`, hi);
    }
    bounds.set([Number(lo) + 0, Number(hi) + 0], 2 * axis);
  }
  return bounds;
}

export function readPaving(json: unknown): LabelledTree {
  if (typeof json !== "object" || json === null) refuse("the top level", "an object", json);
  const { format, version, variables, root, nodes, axes, cuts } = json as Record<string, unknown>;
  if (format !== "tightbound-paving") refuse("format", '"tightbound-paving"', format);
  if (version !== 1) refuse("version", "1", version);
  const stray = Object.keys(json).find((field) => !FIELDS.includes(field));
  if (stray !== undefined) refuse("the fields", FIELDS.join(", "), stray);
  const names = readVariables(variables);
  if (typeof nodes !== "string") refuse("nodes", "a string", nodes);
  if (!Array.isArray(axes)) refuse("axes", "an array", axes);
  if (!Array.isArray(cuts) || cuts.length !== axes.length) refuse("cuts", `${axes.length} numbers`, cuts);
  if (nodes.length !== 2 * cuts.length + 1) refuse("nodes", `${2 * cuts.length + 1} letters`, nodes.length);

  const builder = new PavingBuilder(names, readRoot(root, names.length));
  let [read, splits] = [0, 0];
  builder.tree.walk((node, box) => {
    const letter = nodes[read++];
    if (letter !== "s") {
      return builder.mark(node, LABELS[letter] ?? refuse(`nodes[${read - 1}]`, "s, i, b or o", letter));
    }
    const [axis, cut] = [axes[splits], cuts[splits]];
    if (!Number.isInteger(axis) || axis < 0 || axis >= names.length) {
      refuse(`axes[${splits}]`, `an integer from 0 to ${names.length - 1}`, axis);
    }
    if (!(Number.isFinite(cut) && box[2 * axis] <= cut && cut <= box[2 * axis + 1])) {
      refuse(`cuts[${splits}]`, `a number in [${box[2 * axis]}, ${box[2 * axis + 1]}]`, cut);
    }
    builder.split(node, axis, cut);
    splits++;
  });
  if (read < nodes.length) refuse(`nodes[${read}]`, "the end, since the tree is complete", nodes[read]);
  return builder;
}
