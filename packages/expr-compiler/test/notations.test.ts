import { parseInterval } from "@tightbound/interval";
import { describe, expect, it } from "vitest";
import { encloses, fromDecimal } from "../../../tooling/testing/rational.ts";
import { compile, compileConstraints, derivative, encloseValue, FormulaSyntaxError } from "../src/index.ts";
import { formulaText, plainText } from "../src/internal/index.ts";

const { sin, cos, sqrt, exp, log, PI } = Math;
const [x, y] = [0.75, -2];
const VALUES = {
  x,
  y,
  A1: 200,
  A2: 3,
  B1: 5,
  B2: 7,
  "x[0]": 3,
  "x[1][2]": 4,
  alpha: 3,
  x_1: 5,
  v_max: 7,
  Delta_x: 9,
};

/** The rows of a template: raw text, and the value after it. */
const rows = ({ raw }, ...values) => raw.slice(0, -1).map((text, k) => [text.trim(), values[k]]);

function expectValue(text, value) {
  const f = compile(text);
  expect(f.warnings).toEqual([]);
  expect(f.evaluate(VALUES)).toBeCloseTo(value, 12);
  expect(compile(plainText(f)).evaluate(VALUES)).toBeCloseTo(value, 12);
}

/** The error is at `part`, and any suggestion compiles. */
function expectRefusal(text, part) {
  let error: FormulaSyntaxError;
  try {
    compile(text);
  } catch (thrown) {
    error = thrown;
  }
  expect(error).toBeInstanceOf(FormulaSyntaxError);
  const { start, end } = error.location;
  expect(text.slice(start, end)).toBe(part);
  if (error.suggestion) compile(text.slice(0, start) + error.suggestion + text.slice(end));
}

describe("the plain notation", () => {
  it.each(rows`
    x^3*Sin[x]  ${x ** 3 * sin(x)}
    2 Sin[x] Cos[x]  ${sin(2 * x)}
    Log[2, 8] + Log[x]  ${3 + log(x)}
    ArcTan[1, 2]  ${Math.atan2(2, 1)}
    Round[2.5] + Ceiling[x] + Max[x, y, Pi]  ${3 + PI}
    |x-3|  ${2.25}
    ||y|-3|  ${1}
    |x-|y||  ${1.25}
    |x||y| + 2|y|-1  ${4.5}
    |y|^3 - |y|x  ${6.5}
    |x| > 1 || |y| > 1  ${1}
    x > 0 and |y| - 2  ${0}
    sin(30°)  ${0.5}
    1.5*^-3 + sin⁡(x) ∕ 2 ‐ (x ⩽ 1)  ${sin(x) / 2 - 0.9985}
    cos((x+59.25)°)  ${0.5}
    x[0]^2 + 2x[1][2] + x[ 00 ]  ${20}
    b[0] := 2; b[0]*x  ${1.5}
  `)("reads %s", expectValue);

  it.each([
    ["|a|b|c|", "|"],
    ["|x|<1||y>2", "||"],
    ["|x", "|"],
    ["Sin[x)", ")"],
    ["log[2, 8]", "log[2, 8]"],
    ["ArcCot[1]", "ArcCot[1]"],
    ["x[i]", "["],
    ["sind(30°)", "°"],
    ["20°C", "°"],
    ["sin x + 1", "sin x"],
    ["sin²(x)", "sin²(x)"],
    ["sin 2 x", "sin"],
    ["{x+1}*2", "{x+1}"],
    ["1 000 000", "000"],
    ["200/10%", "10%"],
    ["1+470±5%", "%"],
    ["470±5%*2", "%"],
  ])("refuses %s", expectRefusal);

  it.each([
    ["470±5%", "446.5", "493.5"],
    ["-5+-3%", "-5.15", "-4.85"],
    ["-5 +/- 3 %", "-5.15", "-4.85"],
    ["2*(-5+/-3%)", "-10.3", "-9.7"],
    ["2*235 ± 0.5%", "467.65", "472.35"],
  ])("reads the value %s", (text, lo, hi) => {
    for (const range of [encloseValue(text), compile(text.replace("+-", "±")).enclose()]) {
      expect([lo, hi].map((end) => encloses(range, fromDecimal(end)))).toEqual([true, true]);
      expect(range.hi - range.lo).toBeCloseTo(hi - lo, 11);
    }
  });

  it("reads a relative radius in a literal exactly, and refuses a negative one", () => {
    expect(parseInterval("-5+-3%")).toEqual(parseInterval("[-5.15,-4.85]"));
    expect(() => encloseValue("470±-5%")).toThrow(FormulaSyntaxError);
    expect(
      compile("x in 100±5%")
        .evaluateMany({ x: [94, 96] })
        .join(),
    ).toBe("0,1");
  });

  it("reads a percentage that is a whole value", () => {
    expect(encloseValue("-1.1 %")).toEqual(parseInterval("-0.011"));
    expect(compile("200*x").evaluate({ x: "5%" })).toBe(10);
  });

  it("writes an indexed variable as text again", () => {
    expect(compile(formulaText(derivative("x[0]^2"))).evaluate(VALUES)).toBe(6);
  });
});

describe("a spreadsheet's formula", () => {
  it.each(rows`
    =LOG(100)+INT(-2.5)*PI()  ${2 - 3 * PI}
    =-2^2  ${4}
    =1-2^2  ${-3}
    =2^3^2  ${64}
    =2^-1^2  ${0.25}
    =5%*A1  ${10}
    =4^50%  ${2}
    =+$B$2+b$2+$A1%  ${16}
    =ATAN2(1,2)  ${Math.atan2(2, 1)}
    =log(8;2)+SUM(1,5;2)  ${6.5}
    =SUM(1,5,2)+AVERAGE(A1:B2)  ${8 + 53.75}
    =IF(A1<>200,1/0,IF(AND(x>0,y<=0),5))+IF(FALSE,1)  ${5}
    =MOD(-3,2)+QUOTIENT(-7,2)+FACT(3.9)  ${4}
    =ROUNDUP(-2.51,1)+ROUNDDOWN(2.59,1)+ROUND(A1+55,-A2+1)  ${299.9}
    =CEILING(2.1,0.5)+FLOOR(-2.5,2)+MIN(x)+SUMSQ(1,2)  ${4.25}
    =a1*A1  ${40_000}
    =CEILING(2,0)+MROUND(5,0)+CEILING(x,y+2)+MROUND(x,y+2)  ${0}
    =CEILING(x)+FLOOR(x)+CEILING.MATH(-5.5,-2)+FLOOR.MATH(-5.5,2)  ${-9}
    =IFS(x>1,1,x>0,2,TRUE,3)+POW(2,3)×2  ${18}
    =SQRTPI(2)+SECH(x)+CSCH(x)  ${sqrt(2 * PI) + 1 / Math.cosh(x) + 1 / Math.sinh(x)}
    =STDEV(A2,B1,B2)+VAR.P(B1:B2)+STDEV.P(1,5)+VAR(1,5)  ${13}
    =PMT(100%,2,3)+PMT(0,4,8,4)  ${-4 - 3}
    =FV(100%,2,-1,-1,1)+PV(100%,2,4,8)  ${10 - 5}
    =A1*1,19  ${238}
    =WURZEL(6,25)+SUMME(1,5)+WENN(WAHR;1;2)  ${5}
    =RACINE(6,25)+ARRONDI(x;1)  ${3.3}
  `)("reads %s", expectValue);

  it.each([
    ["=ROUND(2.567,2)", "2.57"],
    ["=ROUND(2.675,2)", "2.68"],
    ["=ROUND(-1.005,2)", "-1.01"],
    ["=TRUNC(4.35,2)", "4.35"],
    ["=ROUND(1250,-2)", "1300"],
    ["=1.1%", "0.011"],
  ])("gives %s its decimal meaning", (text, value) => {
    expect(compile(text).enclose()).toEqual(parseInterval(value));
    expect(compile(text).evaluate()).toBe(Number(value));
  });

  it.each([
    ["=2x", "x"],
    ["=SQRTT(4)", "SQRTT"],
    ["=SUM(1", "("],
    ["=SUM(1,)", ")"],
    ["=PI(1)", "PI(1)"],
    ["=1<2<3", "<"],
    ["=1,500*A1", ","],
    ["=IFS(x<1,2,3)", "IFS(x<1,2,3)"],
    ["=SUMME(A1,A2)", ","],
    ["=SUM(1.000;2,5)", "1.000"],
    ["=SUM(A1:A3*2)", ":"],
    ["=SUM(A1:ZZ99999)", "A1:ZZ99999"],
    ["=Sheet1!A1", "!"],
    ['=IF(A1,"a",1)', '"'],
  ])("refuses %s", expectRefusal);
});

describe("LaTeX", () => {
  it.each(rows`
    \frac{1}{\sqrt{x}}  ${1 / sqrt(x)}
    $\dfrac12 x^2y$  ${0.5 * x * x * y}
    \[ \sqrt[3]{4y} \]  ${-2}
    2\pi x_1 v_{\text{max}} \alpha  ${210 * PI}
    x\left(y+1\right)^{2}\cdot 3  ${3 * x}
    e^{-x^2/2}  ${exp((-x * x) / 2)}
    x^\frac{1}{2} + x^2_1  ${sqrt(x) + 25}
    \sin 2x \cos y + 1  ${sin(2 * x) * cos(y) + 1}
    \sin^2 x + \cos^{2}{\left(x \right)}  ${1}
    \sin^{-1}(x) + \sin 30^\circ  ${Math.asin(x) + 0.5}
    \log_2 8 + \log_{10}(100) + \ln|y|  ${5 + log(2)}
    \max\{x, y\} + \operatorname{atan2}{\left(y, x \right)}  ${x + Math.atan2(y, x)}
    \left|y\right| + 2|y| + \lfloor x \rfloor + \lceil x \rceil  ${7}
    1.5\times10^{-3} \Delta x  ${0.0135}
    0 \le x \leq 1 \land y \in [-3, \infty]  ${1}
    3! \, \left[x + 1\right] \cdot 10\%  ${1.05}
    {\displaystyle {x \over y+1}+{\rm e}^{x}\,.}  ${exp(x) - x}
    \begin{equation} \boxed{x^2}, \label{eq:a} \end{equation}  ${x * x}
    \begin{align*} x &= 1 \nonumber \\ &\quad - \frac14 \\ \end{align*}  ${1}
    y²⋅\sqrt{4} – 1  ${7}
    \begin{cases} y & y \ge 0 \\ -y & y < 0 \end{cases}  ${2}
    {\begin{cases}x^{2},&{\text{if }}x>1,\\[4pt]2x,&{\text{otherwise.}}\end{cases}}  ${1.5}
    2\left\{\begin{array}{ll} 1 & \mbox{if $x<0$} \\ \sin x & \text{for } 0 \le x < 1 \\ \end{array}\right.  ${2 * sin(x)}
    \begin{cases} 1 & x > 0 \text{ and } y < 0 \\ 2 & x > 0 \end{cases} + 1  ${2}
    -y^{2} + sin(x)  ${-4 + sin(x)}
    1{,}5x + 0{,}125 + 5\%  ${1.3}
    12\,000\,x - 1{,}000{,}000 + 1{,}000.5  ${-989_999.5}
    6.674\,30 + 1\,000{,}5 - 1000  ${7.1743}
    10(2)^{y} + e^\sin(x)  ${2.5 + exp(sin(x))}
    x^{2} > 0 and y in [-3, 0]  ${1}
    pow(x^{2}, 2) + x(2y)^{2}  ${x ** 4 + 12}
    (1.5 \pm 0.1)\times 10^{3} + 2\times10^{2} \pm 1\times10^{1}  ${1700}
  `)("reads %s", expectValue);

  it.each(rows`
    1\left< x \right> 2  ${"\\left<"}
    \int x  ${"\\int"}
    \frac{dy}{dx}  ${"\\frac"}
    \frac{1}{x  ${"{"}
    \frac{1}  ${""}
    \pi x^23  ${"23"}
    \pi x_12  ${"_12"}
    1/2\pi  ${"\\pi"}
    2\frac{1}{2}  ${"2"}
    \sin x/2  ${"/"}
    \sin x (1+x)  ${"("}
    \pi y(0)  ${"("}
    1e-3\pi  ${"1e-3"}
    -b \pm \sqrt{x}  ${"\\pm"}
    1 + \sin(x, y)  ${"\\sin(x, y)"}
    6.67430(15) \times 10^{-11}  ${"6.67430(15)"}
    6.674\,30\left(15\right)  ${"6.674\\,30\\left(15\\right)"}
    1{,}000\pi  ${"1{,}000"}
    1.5\mathrm{e}{-3}  ${"1.5\\mathrm{e}{-3}"}
    2\,\frac{1}{2}  ${"2"}
    1.5 \pm 0.1 \times 10^{3}  ${"\\pm"}
    x \pm 2\pi  ${"\\pm"}
    x^{2} = 1 \qquad (3.1)  ${"("}
    x^{2}+1 \quad x>0  ${"x"}
    x^{2}^{3}  ${"}^"}
    2^{3}!  ${"}!"}
    e^\sin x + 1  ${"\\sin"}
    y^{(4)}  ${"^"}
    20^{\circ}\mathrm{C}  ${"^{\\circ}"}
    \sin(30)^\circ  ${"^\\circ"}
    \frac{d(x+1)}{dx}  ${"\\frac"}
    \pi J_0(x + 2)  ${"("}
    {\frac {\mathrm {d} y}{\mathrm {d} x}}  ${"\\mathrm {d}"}
    \frac{dv_{x}}{dt}  ${"\\frac"}
    {dy \over dx}  ${"\\over"}
    2{1 \over 2}  ${"2"}
    x^2 \quad -1<x<1  ${"-"}
    \pi x^2 % + 1  ${"%"}
    f(x) = x^{2}  ${"f(x) ="}
    \begin{cases} x+y &= 1 \\ x-y &= 0 \end{cases}  ${"\\\\"}
    \begin{cases} 1 & \text{else} \\ 2 & x<0 \end{cases}  ${"\\\\"}
    \begin{cases} 1 & n \text{ even} \end{cases}  ${"\\end"}
    \begin{align} x &= 1 \\ -y &= 2 \end{align}  ${"\\\\"}
    \begin{equation}x\end{equation} \begin{equation}-y\end{equation}  ${"\\end"}
  `)("refuses %s", expectRefusal);

  it.each([
    ["xsin(x)^{2}", "x\\sin "],
    ["2pir^{2}", "\\pi r"],
    ["x1^{2}", "_{1}"],
    ["1.23(4)\\pi", "(1.23 \\pm 0.04)"],
    ["1\\,00\\pi", undefined],
  ])("suggests for %s what was meant", (text, suggestion) => {
    expect(() => compile(text)).toThrow(expect.objectContaining({ suggestion }));
  });

  it.each([
    [["x < 0", "0 \\le x < 1", "x \\ge 1"], true],
    [["x \\ne 0", "0 = x"], true],
    [["|x| \\le 1", "|x| > 1"], true],
    [["x < 0", "x > 0"], false],
    [["(x < 0)", "(x > 0)"], false],
    [["x < 0", "0 \\le x < 1", "x > 1"], false],
    [["x \\le 0", "0 > x"], false],
    [["x < 0", "-x \\ge 0"], false],
  ])("knows whether the cases %j leave a gap", (conditions, isTotal) => {
    const f = compile(
      `\\begin{cases}${conditions.map((each, k) => `${k} & ${each}`).join("\\\\")}\\end{cases}`,
    );
    expect(f.inspect({ x: [-2, 2] }).defined).toBe(isTotal);
    expect(f.evaluateMany({ x: [-1, 0, 1] }).includes(NaN)).toBe(!isTotal);
  });

  it("reads an accent as part of a name, and passes over a comment line", () => {
    expect(compile("% means\n\\bar{x}_1 - \\hat\\theta").variables).toEqual(["x_bar_1", "theta_hat"]);
  });

  it("reads Δ with any letter as one name", () => {
    expect(compile("\\Delta\\rho + \\Delta ρ + \\Delta\\mu").variables).toEqual(["Delta_rho", "Delta_mu"]);
  });

  it("refuses a product across lines", () => expectRefusal("\\frac{x}{2}-1\n\\frac{y}{2}-3", "\\frac"));

  it("takes a Greek letter as the variables spell it, and is not found in a comment", () => {
    expect(compile("2\\alpha + α", { variables: ["α"] }).evaluate([1])).toBe(3);
    expect(compile('xy "\\frac" # x^{2}').variables).toEqual(["xy"]);
  });
});

it.each([
  ["=1+SQRT(A1-300)", "SQRT(A1-300)"],
  ["1+\\frac{1}{y+2}", "\\frac{1}{y+2}"],
])("finds the part of %s that has no value", (text, part) => {
  const { location, message } = compile(["x", text]).inspect(VALUES)[1].cause;
  expect([location.formula, text.slice(location.start, location.end)]).toEqual([1, part]);
  expect(message).toContain(part);
});

it("gives a name one variable in all the notations of a system", () => {
  const f = compile(["=x1+T", "\\alpha t", "x1+α"]);
  expect(f.variables).toEqual(["x1", "α", "t"]);
  expect([...f.evaluate([1, 2, 3])]).toEqual([4, 6, 3]);
  expect(compile("=t1-T1", { variables: ["t1", "T1"] }).evaluate([1, 3])).toBe(-2);
});

it("takes a spreadsheet's names in any case after it is compiled, but never joins two variables", () => {
  const f = compile("=x1^2+rate");
  expect(f.evaluate({ x1: 3, RATE: 1 })).toBe(10);
  expect(f.evaluateMany({ x1: [3], Rate: 1 })[0]).toBe(10);
  expect(compile(f, { variables: ["Rate", "x1"] }).evaluate([1, 3])).toBe(10);
  expect(() => compile(["=A1", "T"]).evaluate({ A1: 1, t: 2 })).toThrow(/T/);
  expect(() => compile(["=A1", "\\pi t T"]).evaluate({ A1: 1, t: 2 })).toThrow(/T/);
});

it("reads constraints in every notation", () => {
  const { relations } = compileConstraints(["=A1^2=2", "\\sqrt{x} \\geq 1", "=A1-1", "|x| < 2"]);
  expect(relations.map(({ operator }) => operator)).toEqual(["=", ">=", "=", "<"]);
});

it.each([
  ["=", "ABS(-", ")"],
  ["", "\\sqrt{", "}"],
  ["", "\\frac{1}{", "}"],
  ["", "\\sqrt ", ""],
  ["", "\\begin{cases}", "&x>0\\end{cases}"],
  ["", "|", "|"],
  ["", "Abs[", "]"],
])("takes 30,000 levels of %s%s", (start, opening, closing) => {
  expect(compile(`${start}${opening.repeat(30_000)}x${closing.repeat(30_000)}`).evaluate([1])).toBe(1);
});
