import { closestName } from "@tightbound/interval/internal";
import { namedConstant } from "../graph/constants.ts";
import type { Derive, Graph, NamedFunction } from "../graph/graph.ts";
import { truthValue } from "../graph/logic.ts";
import { builtInFunctions, type Overload } from "./functions.ts";
import { libraryConstant } from "./library-constants.ts";
import { builtInCallee } from "./other-spellings.ts";
import { abridge, type SourceText } from "./source-text.ts";
import { WarningList } from "./warnings.ts";

/** Words of the grammar, in any case. Nothing else may have such a name. */
export const KEYWORD = /^(?:and|or|not|xor|nand|nor|xnor|mod|min|max|if|else)$/i;

/**
 * The functions whose names are refused without brackets. Any other is a variable wherever it is not called.
 * This list must never grow, since a released formula may have a variable of any other name.
 */
const RESERVED =
  /* @__PURE__ */ `sin cos tan cot sqrt sqr cbrt nthroot pow hypot exp exp2 exp10 expm1 log log2 log10 log1p sigmoid
  csc asin arcsin acos arccos atan arctan acot arccot atan2 arctan2 deg2rad rad2deg sind cosd tand
  asind acosd atand sinh cosh tanh coth asinh arsinh arcsinh acosh arcosh arccosh atanh artanh arctanh
  acoth arcoth arccoth abs fabs sgn floor ceil trunc round factorial fmod ispos isposq isneg isnegq
  isnull where`.split(/\s+/);

/** A user's function reserves its name too, unless it is one of these, which are common for quantities. */
const EVERYDAY_WORD =
  /^(?:chi|sig|root|sign|power|fac|fix|rem|lg|ln|sec|minimum|maximum|radians|degrees|square|absolute|int|clip)$/;

const LIBRARY_PREFIX = /^[\w.]+\./;

/** What follows the name in `sin x + 1` and in `sin²(x)`. */
const BARE_ARGUMENT = /^(?: +([\p{L}\d.]+)(?= *(?:$|[-+)<>=]))|(\^\d|[²³])(\([^()]+\)))/u;

function bareFunction(source: SourceText, start: number, end: number): Error {
  const name = source.text.slice(start, end);
  const problem = `\`${abridge(name)}\` needs its argument in brackets`;
  const [rest, argument, power, bracketed] = BARE_ARGUMENT.exec(source.text.slice(end, end + 200)) ?? [];
  if (rest === undefined) return source.error(`${problem}, as in ${abridge(name)}(x)`, start, end);
  const suggestion = argument === undefined ? name + bracketed + power : `${name}(${argument})`;
  return source.error(problem, start, end + rest.length, suggestion);
}

/** What `diff`, `sum` and `prod` build, which takes higher layers. */
export interface Calculus {
  readonly derive: Derive;
  /** The arguments are the term, the parameter that is its index, and the limits. */
  readonly loop: (graph: Graph, isProduct: boolean, args: readonly number[]) => number;
}

/** A parameter or an index while it is in scope. It hides every other meaning of its name. */
interface Binding {
  readonly name: string;
  readonly node: number;
  readonly isIndex: boolean;
  readonly hidden: Binding | undefined;
  uses: number;
}

/** A name with its place. */
export interface Word {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** What the names in formulas mean. Variables and functions are shared; named parts belong to one formula. */
export class Scope {
  readonly graph: Graph;
  /** The constants in use, as they were spelled: a value given for `e` would be silently lost. */
  readonly constantNames = new Set<string>();
  private readonly parts = new Map<string, number>();
  readonly calculus: Calculus;
  private readonly bindings: Binding[] = [];
  private locals: Map<string, Binding | undefined> | undefined;
  /** The functions that the current formula has defined, and the one whose body is being read. */
  private ownFunctions: Set<string> | undefined;
  private unfinished: string | undefined;
  private readonly userFunctions = new Map<string, readonly Overload[]>();
  /** Whether the variables were listed, so that there are no others. */
  readonly isClosed: boolean;
  readonly warnings = new WarningList();
  /** The first `foldedCount` variables, by their names in upper case. */
  private folded: Map<string, string> | undefined;
  private foldedCount = 0;

  /** If `variables` is given, there are no others. */
  constructor(
    graph: Graph,
    variables: readonly string[] | undefined,
    functions: readonly NamedFunction[],
    calculus: Calculus,
  ) {
    this.calculus = calculus;
    this.graph = graph;
    this.isClosed = variables !== undefined;
    for (const name of variables ?? []) graph.addVariable(name);
    for (const callee of functions) {
      const lower: Overload["lower"] = (target, args) => target.call(callee, args);
      this.userFunctions.set(callee.name, [{ arity: callee.arity, isVariadic: false, lower }]);
    }
  }

  forgetParts(): void {
    this.parts.clear();
    this.ownFunctions = undefined;
  }

  bind({ text: name, start, end }: Word, source: SourceText, isIndex: boolean): Binding {
    if (KEYWORD.test(name) || name.includes("."))
      throw source.error(
        `\`${abridge(name)}\` is reserved, so it cannot name a parameter or an index`,
        start,
        end,
      );
    source.place(this.graph, start, end);
    const binding = {
      name,
      node: this.graph.addParameter(),
      isIndex,
      hidden: this.locals?.get(name),
      uses: 0,
    };
    this.bindings.push(binding);
    this.locals ??= new Map();
    this.locals.set(name, binding);
    return binding;
  }

  /** Ends the scope of the last `count` bindings. */
  unbind(count: number): void {
    for (const { name, hidden } of this.bindings.splice(this.bindings.length - count))
      this.locals?.set(name, hidden);
  }

  /** Starts a definition, and returns what completes it. Later formulas of the source can call it too. */
  beginFunction({ text: name, start, end }: Word, source: SourceText): (overload: Overload) => void {
    const refuse = (why: string): Error => source.error(`\`${abridge(name)}\` ${why}`, start, end);
    if (this.ownFunctions?.has(name)) throw refuse("is defined twice");
    if (KEYWORD.test(name) || name.includes(".") || this.isPi(name))
      throw refuse("is reserved, so it cannot name a function");
    this.unfinished = name;
    return (overload) => {
      this.unfinished = undefined;
      this.ownFunctions ??= new Set();
      this.ownFunctions.add(name);
      this.userFunctions.set(name, [overload]);
    };
  }

  refuseRecursion(name: string, source: SourceText, start: number, end: number): void {
    if (name === this.unfinished)
      throw source.error(
        `\`${abridge(name)}\` refers to itself; use \`sum\` or \`prod\` to repeat`,
        start,
        end,
      );
  }

  /** Whether the name stands for a value at this point. */
  isValue(name: string): boolean {
    return (
      this.parts.has(name) ||
      this.graph.findVariable(name) !== undefined ||
      this.locals?.get(name) !== undefined
    );
  }

  definePart(name: string, source: SourceText, start: number, end: number, node: number): void {
    const refuse = (why: string): Error => source.error(`\`${abridge(name)}\` ${why}`, start, end);
    if (this.parts.has(name)) throw refuse("is defined twice");
    if (this.graph.findVariable(name) !== undefined)
      throw refuse("is a variable, so it cannot also name a part");
    if (KEYWORD.test(name) || name.includes(".")) throw refuse("is reserved, so it cannot name a part");
    this.parts.set(name, node);
  }

  findUserFunction(name: string): readonly Overload[] | undefined {
    return this.userFunctions.get(name);
  }

  /** The variable of this name, or else the first that differs from it only in case. */
  spellingOf(name: string): string | undefined {
    const { graph } = this;
    if (graph.findVariable(name) !== undefined) return name;
    this.folded ??= new Map();
    for (; this.foldedCount < graph.variables.length; this.foldedCount++) {
      const variable = graph.variables[this.foldedCount];
      if (!this.folded.has(variable.toUpperCase())) this.folded.set(variable.toUpperCase(), variable);
    }
    return this.folded.get(name.toUpperCase());
  }

  findFunction(name: string): readonly Overload[] | undefined {
    return this.userFunctions.get(name) ?? builtInCallee(name);
  }

  /** Whether the name is π, which multiplies what follows it just as a number does. */
  isPi(name: string): boolean {
    return !this.isValue(name) && /^(?:π|(?:\w+\.)?(?:pi|PI|Pi))$/.test(name);
  }

  unknownFunction(source: SourceText, start: number, end: number): Error {
    const name = source.text.slice(start, end);
    if (/^rand(om)?$/i.test(name.replace(LIBRARY_PREFIX, ""))) {
      return source.error(
        "a formula has no random numbers: pass one in as a variable, or use [0, 1]",
        start,
        end,
      );
    }
    const isValue = this.isValue(name) || name.length === 1;
    const names = [...this.userFunctions.keys(), ...builtInFunctions().keys(), "sum", "prod", "diff"].filter(
      (known) => known !== "_hull",
    );
    const suggestion = isValue
      ? `${abridge(name)}*`
      : closestName(name.replace(LIBRARY_PREFIX, "").normalize("NFKC"), names);
    const hint = /^[A-Z.]{3,}$/.test(name) ? "; a spreadsheet's formula must start with `=`" : "";
    return source.error(`there is no function \`${abridge(name)}\`${hint}`, start, end, suggestion);
  }

  /** The node of a name that is not called. */
  resolve(name: string, source: SourceText, start: number, end: number): number {
    const { graph } = this;
    const local = this.bindings.length > 0 ? this.findLocal(name, source, start, end) : undefined;
    if (local !== undefined) return local;
    const part = this.parts.get(name);
    if (part !== undefined) return part;
    const variable = graph.findVariable(name);
    if (variable !== undefined) {
      graph.placeVariable(variable);
      return variable;
    }
    const constant = this.findConstant(name);
    if (constant !== undefined) {
      this.constantNames.add(name);
      return constant;
    }

    const refuse = (why: string, suggestion?: string): Error =>
      source.error(`\`${abridge(name)}\` ${why}`, start, end, suggestion);
    const isFunction = this.userFunctions.has(name)
      ? !EVERYDAY_WORD.test(name)
      : builtInFunctions().has(name.replace(LIBRARY_PREFIX, "")) &&
        (name.includes(".") || RESERVED.includes(name));
    if (KEYWORD.test(name)) throw refuse("needs a value before it");
    if (isFunction) throw bareFunction(source, start, end);
    if (/^(?:\w+\.)?(?:inf|Inf|Infinity|nan|NaN)$/.test(name)) {
      throw refuse("is not a real number; infinity may only be a bound, as in [0, inf]");
    }
    if (name.includes(".")) throw refuse("is not a known constant");
    return this.variable(name, source, start, end);
  }

  /** The node of a name that can only be a variable. */
  variable(name: string, source: SourceText, start: number, end: number): number {
    const { graph } = this;
    const known = graph.findVariable(name);
    if (known !== undefined) {
      graph.placeVariable(known);
      return known;
    }
    if (!this.isClosed) return graph.addVariable(name);
    const why =
      graph.variables.length === 0
        ? "is not a constant, and there are no variables here"
        : "is not one of the variables";
    throw source.error(`\`${abridge(name)}\` ${why}`, start, end, closestName(name, graph.variables));
  }

  /** It refuses `a_k` and `a_2k` in a sum over k: they would be one variable for all terms. */
  private findLocal(name: string, source: SourceText, start: number, end: number): number | undefined {
    const local = this.locals?.get(name);
    if (local !== undefined) {
      local.uses++;
      return local.node;
    }
    const isIndex = (word: string): boolean => this.locals?.get(word)?.isIndex === true;
    const [, ...subscripts] = name.split(/_\d*/);
    if (!subscripts.some((word) => isIndex(word) || (word !== "" && [...word].every(isIndex))))
      return undefined;
    const problem = `\`${abridge(name)}\` is one name, which does not change with the index. Use a function of the index, or rename the index`;
    throw source.error(problem, start, end);
  }

  private findConstant(name: string): number | undefined {
    if (this.isPi(name)) return namedConstant(this.graph, "pi");
    if (/^(?:e|\w+\.[eE])$/.test(name)) return namedConstant(this.graph, "e");
    if (/^(?:true|false)$/i.test(name)) return truthValue(this.graph, name.length === 4);
    return libraryConstant(this.graph, name);
  }
}
