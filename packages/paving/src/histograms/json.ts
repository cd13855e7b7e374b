// The saved form of a histogram. The shape, counts and sums are the data; the rest is derived, for readers.

import { Accumulator, InvalidArgumentError, interval, TightboundError } from "@tightbound/interval";
import { refuse, requireInteger, requireRecord } from "@tightbound/interval/internal";
import { type Box, toBox } from "../boxes/box.ts";
import { heightOf } from "./scores.ts";
import { CountTree } from "./tree/count-tree.ts";
import { byName, type Frame, makeFrame, type PerVariable } from "./tree/frame.ts";
import { meanOf } from "./tree/moments.ts";
import { nameOf, treeOfShape } from "./tree/shape.ts";
import { logOf, toDouble, volumeOf } from "./wide.ts";

const FORMAT = "tightbound-histogram";
const VERSION = 1;

interface LeafJSON {
  readonly name: string;
  readonly count: number;
  readonly volume: number | "Infinity";
  readonly logVolume: number;
  readonly height: number | "Infinity";
  readonly box: Box;
  /** Exact, in hexadecimal: the sums, then the lower triangle of products by rows. Absent in an empty leaf. */
  readonly sums?: readonly string[];
}

/** What `Histogram.toJSON` writes. */
export interface HistogramJSON {
  readonly format: typeof FORMAT;
  readonly version: typeof VERSION;
  readonly variables: readonly string[];
  readonly root: Box;
  readonly units: PerVariable;
  readonly resolution: PerVariable;
  readonly countsOnly: boolean;
  readonly n: number;
  readonly outside: number;
  readonly leaves: readonly LeafJSON[];
}

export function writeHistogram(data: CountTree): HistogramJSON {
  const { tree, counts, countsOnly, total, outside } = data;
  const { variables, root, units, resolution } = data.frame;
  const finite = (x: number): number | "Infinity" => (x === Infinity ? "Infinity" : x);
  const leaves: LeafJSON[] = [];
  tree.walk((node, box) => {
    if (!tree.isLeaf(node)) return;
    const volume = volumeOf(box);
    const sums = data.savedSums(node);
    leaves.push({
      name: nameOf(tree, node),
      count: counts[node],
      volume: finite(toDouble(volume)),
      logVolume: logOf(volume),
      height: finite(toDouble(heightOf(counts[node], total, volume))),
      box: toBox(variables, box),
      ...(sums && { sums }),
    });
  });
  const rule = { units: byName(variables, units), resolution: byName(variables, resolution) };
  const head = { format: FORMAT, version: VERSION, variables, root: toBox(variables, root) } as const;
  return { ...head, ...rule, countsOnly, n: total, outside, leaves };
}

function readFrame({ variables, root, units, resolution }: HistogramJSON): Frame {
  const isNames = Array.isArray(variables) && variables.every((name) => typeof name === "string");
  if (!isNames || new Set(variables).size < variables.length)
    refuse("variables", "different names", variables);
  const sides = Object.entries(requireRecord("root", root)).map(([name, side]) => {
    if (!Number.isFinite(side?.lo) || !Number.isFinite(side.hi))
      refuse(`root.${name}`, "finite lo and hi", side);
    return [name, interval(side.lo, side.hi)];
  });
  const rule = { units: requireRecord("units", units), resolution: requireRecord("resolution", resolution) };
  return makeFrame(Object.fromEntries(sides), rule, variables);
}

function readSums({ name, count, sums }: LeafJSON, box: Float64Array): string[] {
  const dimension = box.length / 2;
  const length = (dimension * (dimension + 3)) / 2;
  if (!Array.isArray(sums) || sums.length !== length) refuse(`the sums of ${name}`, `${length} texts`, sums);
  return sums.map((text, k) => {
    const sum = Accumulator.fromJSON(text);
    if (!text.includes("0x")) refuse(`each sum of ${name}`, "finite", text);
    const mean = k < dimension ? meanOf(count, sum) : NaN;
    if (mean < box[2 * k] || mean > box[2 * k + 1]) refuse(`the mean of ${name}`, "in its box", mean);
    return text;
  });
}

function readContents(json: HistogramJSON): CountTree {
  const { leaves, countsOnly } = json;
  const frame = readFrame(json);
  if (typeof countsOnly !== "boolean") refuse("countsOnly", "true or false", countsOnly);
  if (!Array.isArray(leaves) || leaves.length === 0) refuse("leaves", "an array with a leaf", leaves);
  const depths = leaves.map((leaf, k) =>
    typeof leaf?.name === "string"
      ? leaf.name.length - 1
      : refuse(`the name of leaf ${k}`, "text", leaf?.name),
  );
  const tree = treeOfShape(frame, depths.join(","));
  const data = new CountTree(frame, countsOnly, tree);
  data.hasPoints = false;
  let next = 0;
  tree.walk((node, box) => {
    if (!tree.isLeaf(node)) return;
    const leaf: LeafJSON = leaves[next++];
    if (leaf.name !== nameOf(tree, node))
      refuse(`the name of leaf ${next - 1}`, nameOf(tree, node), leaf.name);
    for (const [axis, name] of frame.variables.entries()) {
      if (leaf.box?.[name]?.lo === box[2 * axis] && leaf.box[name].hi === box[2 * axis + 1]) continue;
      throw new InvalidArgumentError(
        `the range of ${name} in ${leaf.name} is not what its name and the root give`,
      );
    }
    data.counts[node] = requireInteger(`the count of ${leaf.name}`, leaf.count);
    data.contents[node] = countsOnly || leaf.count === 0 ? undefined : readSums(leaf, box);
  });
  data.recount();
  if (requireInteger("n", json.n) !== data.total) refuse("n", `the sum of the counts, ${data.total}`, json.n);
  data.outside = requireInteger("outside", json.outside);
  return data;
}

export function readHistogram(value: unknown): CountTree {
  const json = requireRecord("a saved histogram", value) as HistogramJSON;
  if (json.format !== FORMAT) refuse("the format of a saved histogram", `"${FORMAT}"`, json.format);
  if (json.version !== VERSION) refuse("the version of a saved histogram", `${VERSION}`, json.version);
  try {
    return readContents(json);
  } catch (error) {
    if (!(error instanceof TightboundError)) throw error;
    throw new InvalidArgumentError(`the saved histogram is damaged: ${error.message}`);
  }
}
