"""Writes test/vectors/functions.tsv: functions at the edges of their domains, at jumps and at extremes, by mpmath.

Run from the package's folder with a Python that has mpmath: python3 scripts/function-vectors.py
Columns: formula, x, y, and the value to 60 digits, or "undefined".
"""

import mpmath as mp
from references import reference, root

mp.mp.dps = 400

NAMES = """
    sqr sqrt cbrt exp exp2 exp10 expm1 ln log lg log10 log2 log1p sig acot arsinh arcosh artanh arcoth abs sgn trunc
    round Math.round np.round fac ispos isposq isneg isnegq isnull
    sin cos tan cot sec csc asin acos atan sinh cosh tanh coth floor ceil
"""
UNARY = {name: reference(name) for name in NAMES.split()}

BINARY = {
    "x^y": mp.power,
    **{f"{name}(x,y)": reference(name) for name in ["root", "hypot", "atan2", "log"]},
    "x%y": reference("rem"),
    "x mod y": reference("mod"),
}

POINTS = [0.0, 2.0**-30, 0.49999999999999994, 0.5, 1.0, 1.0000000000000002, 1.5, 2.5, 3.0, 23.0, 100.7]
PAIRS = [-3.0, -2.0, -0.7, 0.0, 1.0, 2.0, 3.0, 7.3]


def show(function, *args):
    try:
        value = function(*map(mp.mpf, args))
    except ZeroDivisionError:
        return "undefined"
    if value is None or isinstance(value, mp.mpc) or not mp.isfinite(value):
        return "undefined"
    return mp.nstr(mp.mpf(value), 60)


with open("test/vectors/functions.tsv", "w") as out:
    for name, function in UNARY.items():
        for x in POINTS + [-x for x in POINTS[1:]]:
            print(f"{name}(x)", repr(x), 0, show(function, x), sep="\t", file=out)
    for formula, function in BINARY.items():
        for x, y in [(x, y) for x in PAIRS for y in PAIRS] + [(1e22, 3.0), (-1e22, 7.0), (-1.0, 1e22)]:
            print(formula, repr(x), repr(y), show(function, x, y), sep="\t", file=out)
    for x, y in [(1.7976931348623157e308, 20.0), (5e-324, 7.0), (1e300, -5.0)]:
        print("root(x,y)", repr(x), repr(y), show(root, x, y), sep="\t", file=out)
