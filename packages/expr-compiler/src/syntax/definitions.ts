// `f(x, y) := …;`

import { extract, instantiate, spend } from "../graph/template.ts";
import type { Overload } from "./functions.ts";
import { Lexer } from "./lexer.ts";
import type { Scope, Word } from "./scope.ts";
import type { SourceText } from "./source-text.ts";

/** The parameters of the definition whose bracket the lexer is at, and the `:=` or `=` after them. */
export function readHeader(
  source: SourceText,
  bracket: Lexer,
): [parameters: Word[], sign: Lexer] | undefined {
  const lexer = new Lexer(source, false);
  const parameters: Word[] = [];
  for (lexer.advance(bracket.end); lexer.kind === "name"; ) {
    parameters.push({ text: lexer.text, start: lexer.start, end: lexer.end });
    lexer.advance();
    if (!lexer.is(",")) break;
    lexer.advance();
  }
  if (!lexer.is(")")) return undefined;
  lexer.advance();
  return lexer.is(":=") || lexer.is("=") ? [parameters, lexer] : undefined;
}

/** Has `readBody` parse the body with the parameters in scope, and adds the function to the scope. */
export function defineFunction(
  scope: Scope,
  source: SourceText,
  name: Word,
  parameters: readonly Word[],
  readBody: () => number,
): void {
  const { graph } = scope;
  const firstOwnNode = graph.size;
  const seen = new Set<string>();
  const nodes = parameters.map((word) => {
    if (seen.has(word.text))
      throw source.error(
        `\`${source.quote(word.start, word.end)}\` is a parameter twice`,
        word.start,
        word.end,
      );
    seen.add(word.text);
    return scope.bind(word, source, false).node;
  });
  const define = scope.beginFunction(name, source);
  const root = readBody();
  scope.unbind(nodes.length);
  const isCaptured = (node: number): boolean => node < firstOwnNode || graph.isVariable(node);
  const [body, captured] = extract(graph, root, nodes, isCaptured);
  const lower: Overload["lower"] = (target, args) => {
    spend(target, body.graph.size);
    return instantiate(body, target, [...args, ...captured])[0];
  };
  define({ arity: nodes.length, isVariadic: false, lower });
}
