"""Writes test/vectors/limits.tsv: formulas just beside their singular points and far out, by mpmath at 2,200 digits.

Run from the package's folder with a Python that has mpmath: python3 scripts/limit-vectors.py
Columns: formula, point ("far" for infinity), side, and the values to 30 digits at the distances 9e-3, 1e-5, 1e-30 and
1e-300. Far out, those are the distances of 1/x from 0. Each formula has a finite limit.
"""

import re

import mpmath as mp

mp.mp.dps = 2200
DISTANCES = ["9e-3", "1e-5", "1e-30", "1e-300"]

CASES = {
    ("0", (1, -1)): """sin(x)/x; (1-cos(x))/x^2; (x-sin(x))/x^3; (exp(0.1*x)-1-0.1*x)/x^2; 1/x-1/sin(x); cot(x)^2-1/x^2
        (sin(tan(x))-tan(sin(x)))/x^7; coth(x)/x-1/x^2; (1+x)^(1/x); ((1+x)^(1/x)-e)/x; cos(x)^(1/x^2); (3^x-2^x)/x
        (1-(1+x)^-10)/x; ((1+x/12)^360-1)/x; x/expm1(x); x^2*exp(x)/expm1(x)^2; (sqrt(2+x)-sqrt(2))/x; x*sin(1/x)
        exp(-1/x^2)/x^9; x*gamma(x); gamma(x)-1/x; digamma(x)+1/x; erf(x)/x; (asin(x)-atan(x))/x^3; abs(x)/x; atan(1/x)
        besselj(1, x)/x; (1-besselj(0, x))/x^2; log1p(x)/x; 1/log(1+x)-1/x; lambertw(x)/x; tanh(1/x)""",
    ("0", (1,)): """x*log(x); x^x; sin(x)*log(x); sin(x)^tan(x); sqrt(x)*log(x)^3; acos(1-x)/sqrt(x); acosh(1+x)/sqrt(x)
        log(sin(x))-log(x); x^(1/log(x)); 1/(x^5*(exp(1/x)-1)); x^12*(1/x^12-1/x^6); x^0.3/(x^0.1)^3; (x^x-1)/(x*log(x))""",
    ("1", (1, -1)): "log(x)/(x-1); (x^7-1)/(x^3-1); (2^x-2)/(x-1); x^(1/(1-x)); (atan(x)-pi/4)/(x-1); sin(pi*x)/(x-1)",
    ("1", (-1,)): "acos(x)^2/(1-x); (1-x)*atanh(x); log(x)*log(1-x); (pi/2-asin(x))/sqrt(1-x)",
    ("-2", (1, -1)): "(x+2)*gamma(x); (x^3+8)/(x+2)",
    ("8", (1, -1)): "(x^(1/3)-2)/(x-8); (log(x)-log(8))/(x-8); (sin(x)-sin(8))/(x-8)",
    ("0.1", (1, -1)): "(x^2-0.01)/(x-0.1); (x^3-0.001)/(x^2-0.01); log(10*x)/(x-0.1)",
    ("1/3", (1, -1)): "(9*x^2-1)/(3*x-1); sin(3*pi*x)/(x-1/3)",
    ("pi", (1, -1)): "sin(x)/(x-pi); (1+cos(x))/sin(x)^2",
    ("pi/2", (1, -1)): "(x-pi/2)*tan(x); tan(x)-1/cos(x)",
    ("e", (1, -1)): "(log(x)-1)/(x-e)",
    ("sqrt(2)", (1, -1)): "(x^2-2)/(x-sqrt(2)); (x^4-4)/(x^2-2)",
    ("far", (1, -1)): "(1+1/x)^x; x*sin(1/x); sin(x)/x; (2*x^2+1)/(x^2-x); sqrt(x^2+x)-abs(x); asinh(x)-sign(x)*log(abs(x))",
    ("far", (1,)): """sqrt(x+1)-sqrt(x); x^(1/x); log(x)/x^0.9; x*(log(x+1)-log(x)); x*(pi/2-atan(x)); x*((1+1/x)^x-e)
        x^3/expm1(x); x-log(cosh(x)); x*(digamma(x)-log(x)); lgamma(x)-(x-1/2)*log(x)+x; floor(x)/x; log(log(x))/x""",
}


def value(formula, x):
    text = re.sub(r"(\d+\.?\d*)", r"mpf('\1')", formula.replace("^", "**")).replace("logmpf('1')p", "log1p")
    names = {**vars(mp), "abs": abs, "lgamma": mp.loggamma, "x": x}
    return mp.re(eval(text.replace("expmmpf('1')", "expm1"), names))


with open("test/vectors/limits.tsv", "w") as file:
    for (point, sides), formulas in CASES.items():
        for formula in re.split(r"\s*[;\n]\s*", formulas):
            for side in sides:
                steps = [side * mp.mpf(distance) for distance in DISTANCES]
                xs = [1 / step if point == "far" else value(point, 0) + step for step in steps]
                values = [value(formula, x) for x in xs]
                # Beyond the doubles, any tiny number of the same sign tells as much.
                tiny = mp.mpf("1e-400")
                shown = [mp.nstr(y if abs(y) > tiny else mp.sign(y) * tiny, 30) for y in values]
                print(formula, point, side, *shown, sep="\t", file=file)
