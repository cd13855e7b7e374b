import { Op } from "../operations/opcodes.ts";

/** What stands before, between and after the operands. */
export type Spelling = readonly [opening: string, separator: string, closing: string];

const INFIX: Readonly<Record<string, string>> = {
  Add: "+",
  Sub: "-",
  Mul: "*",
  Div: "/",
  Pown: "^",
  Pow: "^",
  Less: "<",
  LessEqual: "<=",
  Equal: "=",
  NotEqual: "!=",
};

/** How an operation is written. */
export function spellingOf(op: number): Spelling {
  const name = Object.keys(Op).find((key) => Op[key as keyof typeof Op] === op) as string;
  if (name in INFIX) return ["(", ` ${INFIX[name]} `, ")"];
  if (op === Op.Neg) return ["(-", "", ")"];
  return [`${op === Op.Select ? "if" : op === Op.Hull ? "_hull" : name.toLowerCase()}(`, ", ", ")"];
}
