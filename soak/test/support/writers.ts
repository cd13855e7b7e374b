// Terms as a spreadsheet's formulas and as LaTeX, with only the brackets that each notation needs. No code is shared
// with the readers.

const isNegative = (term) => (term.kind === "number" ? term.text.startsWith("-") : term.name === "-#");

const SPREADSHEET_LEVELS = {
  "<": 0,
  "<=": 0,
  ">": 0,
  ">=": 0,
  "=": 0,
  "!=": 0,
  "+": 1,
  "-": 1,
  "*": 2,
  "/": 2,
  "^": 3,
};
const SPREADSHEET_NAMES = { floor: "INT", "&&": "AND", "||": "OR", pow: "POWER" };

/** A sign binds tighter than `^`, and every operator groups to the left. */
export function spreadsheetText(whole, isContinental) {
  const call = (name, ...args) => `${name}(${args.join(isContinental ? ";" : ",")})`;
  const operand = (term, least) => (SPREADSHEET_LEVELS[term.name] < least ? `(${write(term)})` : write(term));
  function write(term) {
    if (term.kind === "variable") return { x: "$A$1", y: "b2" }[term.name];
    if (term.kind === "number") {
      const text = term.text.replace(/^0\.3$/, "30%").toUpperCase();
      return isContinental ? text.replace(".", ",") : text;
    }
    const { name, args } = term;
    const level = SPREADSHEET_LEVELS[name];
    if (level !== undefined)
      return operand(args[0], Math.max(level, 1)) + name.replace("!=", "<>") + operand(args[1], level + 1);
    if (name === "-#") return `-${operand(args[0], 4)}`;
    if (name.includes("#")) {
      const [x, lo, hi] = (name.includes("[") ? args : [args[1], args[0], args[2]]).map((arg) =>
        operand(arg, 1),
      );
      const inside = call("AND", `${x}>=${lo}`, `${x}<=${hi}`);
      return name.includes("not") ? call("NOT", inside) : inside;
    }
    const written = args.map(write);
    if (name === "e") return "EXP(1)";
    if (name === "atan2") return call("ATAN2", written[1], written[0]);
    if (name === "round") return call("ROUND", written[0], "0");
    if (name === "ceil") return call("CEILING", written[0], "1");
    if (name === "log" && args.length === 1) return call("LN", ...written);
    if (name === "log10") return call("LOG", ...written);
    return call(SPREADSHEET_NAMES[name] ?? name.toUpperCase(), ...written);
  }
  return `=${isContinental ? call("SUM", write(whole), "0") : write(whole)}`;
}

const RELATIONS = { "<": "<", "<=": "\\le", ">": ">", ">=": "\\geq", "=": "=", "!=": "\\ne" };
const FENCES = { abs: ["|", "|"], floor: ["\\lfloor", "\\rfloor"], ceil: ["\\lceil", "\\rceil"] };
const COMMANDS = /^(?:sin|cos|tan|sinh|tanh|exp|min|max)$/;

const bracketed = (text) => `\\left(${text}\\right)`;
const isSum = (term) => term.name === "+" || term.name === "-";
const isLogic = (term) => term.name in RELATIONS || /^(?:&&|\|\||# .*)$/.test(term.name);
const isLetter = (term) => term.kind === "variable" || term.name === "pi";
const isDigits = (term) => term.kind === "number" && /^[\d.]+$/.test(term.text);

const side = (term) => (isLogic(term) ? bracketed(latexText(term)) : latexText(term));
const factor = (term) => (isSum(term) || isNegative(term) ? bracketed(latexText(term)) : side(term));

function condition(term) {
  return isLogic(term) ? latexText(term) : `${latexText(term)} \\ne 0`;
}

export function latexText(term) {
  if (term.kind === "variable") return { x: "x_{1}", y: "\\alpha " }[term.name];
  if (term.kind === "number") return term.text.replace(/e(.*)/, "\\times 10^{$1}");
  const { name, args } = term;
  const [a, b, c] = args;
  if (name in RELATIONS) return `${side(a)} ${RELATIONS[name]} ${side(b)}`;
  if (name in FENCES) return `\\left${FENCES[name][0]} ${latexText(a)}\\right${FENCES[name][1]} `;
  switch (name) {
    case "pi":
      return "\\pi ";
    case "e":
      return "\\mathrm{e}";
    case "+":
    case "-":
      return `${side(a)} ${name} ${factor(b)}`;
    case "-#":
      return `-${factor(a)}`;
    case "*":
      return factor(a) + ((isDigits(a) || isLetter(a)) && isLetter(b) ? " " : " \\cdot ") + factor(b);
    case "/":
      return isLetter(a)
        ? `{${latexText(a)} \\over ${latexText(b)}}`
        : `\\frac{${latexText(a)}}{${latexText(b)}}`;
    case "^":
    case "pow":
      return `${isLetter(a) || isDigits(a) ? latexText(a) : bracketed(latexText(a))}^{${latexText(b)}}`;
    case "sqrt":
      return `\\sqrt{${latexText(a)}}`;
    case "root":
      return `\\sqrt[${latexText(b)}]{${latexText(a)}}`;
    case "log":
      return (b ? `\\log_{${latexText(b)}}` : "\\ln") + bracketed(latexText(a));
    case "log10":
      return `\\log_{10}${bracketed(latexText(a))}`;
    case "atan":
      return `\\tan^{-1}${bracketed(latexText(a))}`;
    case "not":
      return bracketed(`${side(a)} = 0`);
    case "&&":
    case "||":
      return `${side(a)} ${name === "&&" ? "\\land" : "\\lor"} ${side(b)}`;
    case "# <= # <= #":
      return args.map(side).join(" \\le ");
    case "# in [#, #]":
    case "# not in [#, #]":
      return `${side(a)} \\${name.includes("not") ? "notin" : "in"} [${side(b)}, ${side(c)}]`;
    case "if": {
      const other = a.name === "<" ? latexText({ ...a, name: ">=" }) : "\\text{otherwise}";
      return `\\begin{cases} ${latexText(b)}, & \\text{if } ${condition(a)} \\\\ ${latexText(c)} & ${other} \\end{cases}`;
    }
    default:
      return (
        (COMMANDS.test(name) ? `\\${name}` : `\\operatorname{${name}}`) +
        bracketed(args.map(latexText).join(", "))
      );
  }
}
