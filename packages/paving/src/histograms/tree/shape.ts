// Trees as text: the names of nodes, and shapes as the depths of leaves from left to right.

import { InvalidArgumentError, InvalidTextError } from "@tightbound/interval";
import { refuse, requireInteger, requireRecord, seededRandom } from "@tightbound/interval/internal";
import { BoxTree, ROOT } from "../../boxes/box-tree.ts";
import type { SeedOptions } from "../../seed-options.ts";
import { cutOf, type Frame } from "./frame.ts";

export const MAX_LEAVES = 10_000_000;

export function nameOf(tree: BoxTree, node: number): string {
  const turns: string[] = [];
  for (let at = node; at !== ROOT; at = tree.parent(at))
    turns.push(at === tree.left(tree.parent(at)) ? "L" : "R");
  return `X${turns.reverse().join("")}`;
}

export function nodeNamed(tree: BoxTree, name: string): number {
  if (typeof name !== "string" || !/^X[LR]*$/.test(name)) refuse("a node's name", "like X, XL or XLR", name);
  let node = ROOT;
  for (let k = 1; k < name.length; k++) {
    if (tree.isLeaf(node))
      throw new InvalidArgumentError(`there is no node ${name}: ${name.slice(0, k)} is a leaf`);
    node = name[k] === "L" ? tree.left(node) : tree.right(node);
  }
  return node;
}

/** The leaves at or under a node, from left to right. */
export function leavesOf(tree: BoxTree, from: number = ROOT): number[] {
  const leaves: number[] = [];
  for (const pending = [from]; pending.length > 0; ) {
    const node = pending.pop() as number;
    if (tree.isLeaf(node)) leaves.push(node);
    else pending.push(tree.right(node), tree.left(node));
  }
  return leaves;
}

export function isCherry(tree: BoxTree, node: number): boolean {
  return !tree.isLeaf(node) && tree.isLeaf(tree.left(node)) && tree.isLeaf(tree.right(node));
}

/** The shape of a tree, or of the top of it that ends at the nodes where `isLast` holds. */
export function shapeOf(tree: BoxTree, isLast = (node: number): boolean => tree.isLeaf(node)): string {
  const depths: number[] = [];
  tree.walk((node, _, depth) => {
    if (!isLast(node)) return true;
    depths.push(depth);
    return false;
  });
  return depths.join(",");
}

export function treeOfShape(frame: Frame, shape: string): BoxTree {
  const depths = shape
    .split(",", MAX_LEAVES + 1)
    .map((text) => (/^\s*\d+\s*$/.test(text) ? Number(text) : NaN));
  const fault = (cause: string): Error =>
    new InvalidTextError(`expected leaf depths such as 2,2,1, but ${cause}`);
  if (depths.length > MAX_LEAVES) throw fault(`there are more than ${MAX_LEAVES}`);
  const tree = new BoxTree(frame.root, depths.length);
  let next = 0;
  tree.walk((node, box, depth) => {
    if (depths[next] === depth) return next++;
    if (next < depths.length && !(depths[next] > depth))
      throw fault(`entry ${next + 1} is not a whole number from ${depth}`);
    if (next === depths.length || tree.leafCount === depths.length) throw fault("they do not cover the root");
    const cut = cutOf(frame, box);
    if (!cut) throw fault(`the box at depth ${depth} above leaf ${next + 1} is too small to split`);
    return tree.split(node, cut.axis, cut.at);
  });
  if (next < depths.length) throw fault(`the root is covered after entry ${next}`);
  return tree;
}

/** A shape with so many leaves, each such shape being equally likely (Rémy's algorithm). */
export function randomShape(leaves: number, options: SeedOptions = {}): string {
  requireInteger("leaves", leaves, 1, MAX_LEAVES);
  const random = seededRandom(requireRecord("options", options).seed);
  // Slot 0 holds the root, and slots 2k − 1 and 2k the children of inner node k. A leaf is 0.
  const slots = new Int32Array(2 * leaves - 1);
  for (let inner = 1; inner < leaves; inner++) {
    const slot = Math.floor(random() * (2 * inner - 1));
    slots[2 * inner - Number(random() < 0.5)] = slots[slot];
    slots[slot] = inner;
  }
  const depths: number[] = [];
  for (const pending = [[slots[0], 0]]; pending.length > 0; ) {
    const [node, depth] = pending.pop() as number[];
    if (node === 0) depths.push(depth);
    else pending.push([slots[2 * node], depth + 1], [slots[2 * node - 1], depth + 1]);
  }
  return depths.join(",");
}
