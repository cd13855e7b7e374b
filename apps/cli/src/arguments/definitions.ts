// Text that is nothing but definitions. It is no formula, since a formula ends with its result.

export interface Definition {
  readonly name: string;
  /** What follows `:=`, or for a function the whole definition. */
  readonly text: string;
  readonly isFunction: boolean;
}

const COMMENT = /#[^\r\n]*|"[^"]*"?|[“„][^“”]*[“”]?|\/\*.*?(?:\*\/|$)/gs;
const DEFINITION =
  /(?<=^|[;\r\n])[^\S\r\n]*([\p{L}_][\p{L}\p{N}\p{M}_]*(?:\[\d+\])*)\s*(\([^();]*\)\s*)?:=/gu;
const CALLED = /(?<![\p{L}_]\p{N}*)[\p{L}_][\p{L}\p{N}\p{M}_]*(?=\s*\()/gu;

/** Whether a `;` outside brackets has something after it. */
function hasResult(code: string): boolean {
  let depth = 0;
  for (const { 0: mark, index } of code.matchAll(/\\.|[;()[\]{}]/g)) {
    if (mark === ";" && depth === 0) return code.slice(index + 1).trim() !== "";
    if (mark.length === 1 && mark !== ";") depth += "([{".includes(mark) ? 1 : -1;
  }
  return false;
}

/** Undefined if a result follows the definitions, which makes them parts of one formula. */
export function definitionsIn(text: string): Definition[] | undefined {
  if (!text.includes(":=")) return undefined;
  const code = text.replace(COMMENT, (comment) => " ".repeat(comment.length));
  let heads = [...code.matchAll(DEFINITION)];
  if (heads.length === 0 || code.slice(0, heads[0].index).trim() !== "") return undefined;
  // In `a := s := x + 1; s*s`, the formula that is named has parts of its own.
  const hasParts = code.slice(heads[0].index + heads[0][0].length).search(DEFINITION) === 0;
  if (hasParts) heads = heads.slice(0, 1);
  else if (hasResult(code.slice(heads[heads.length - 1].index))) return undefined;
  return heads.map(({ 0: head, 1: name, 2: parameters, index }, k) => {
    const start = index + (parameters ? 0 : head.length);
    const end = start + code.slice(start, heads[k + 1]?.index).trimEnd().length;
    return {
      name,
      text: text.slice(start, end).replace(/;$/, "").trim(),
      isFunction: parameters !== undefined,
    };
  });
}

/** The formula after the functions that it calls, directly or not. Any other might bring in variables that it does not need. */
export function withFunctions(formula: string, functions: readonly Definition[]): string {
  const needed = [formula];
  const called = new Set(functions.length > 0 ? formula.match(CALLED) : []);
  for (const { name, text } of [...functions].reverse()) {
    if (!called.has(name)) continue;
    needed.push(text);
    for (const callee of text.match(CALLED) ?? []) called.add(callee);
  }
  return needed.reverse().join(";\n");
}

/** The functions of a text that defines functions and nothing else. */
export function functionsIn(text: string): Definition[] | undefined {
  const definitions = definitionsIn(text);
  return definitions?.every(({ isFunction }) => isFunction) ? definitions : undefined;
}

/** Sets apart the operands, or lines of a file, that only define functions. */
export function splitFunctions(texts: readonly string[]): { functions: Definition[]; rest: string[] } {
  const found = texts.map(functionsIn);
  return {
    functions: found.flatMap((functions) => functions ?? []),
    rest: texts.filter((_, k) => found[k] === undefined),
  };
}

/** A formula after the definitions of another, if it calls one of that one's functions. */
export function withDefinitionsOf(other: string, formula: string): string {
  const end = other
    .replace(COMMENT, (comment) => " ".repeat(comment.length))
    .replace(/[\s;]+$/, "")
    .lastIndexOf(";");
  const head = other.slice(0, end + 1);
  const functions = definitionsIn(head)?.filter(({ isFunction }) => isFunction) ?? [];
  return withFunctions(formula, functions) === formula ? formula : `${head}\n${formula}`;
}
