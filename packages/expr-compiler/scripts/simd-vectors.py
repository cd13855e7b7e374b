"""Writes MPFR values for the SIMD kernels' tests, at arguments that the kernels handle themselves.

    python3 scripts/simd-vectors.py [rows for each function] > test/vectors/simd.json

Needs gmpy2. A row is x, y, the double nearest the exact value, and the exact value's offset from it in ulps.
"""

import json
import math
import random
import sys

import gmpy2 as g

g.get_context().precision = 300
random.seed(1788)


def mixed(*kinds):
    return lambda: random.choice(kinds)()


def uniform(lo, hi):
    return lambda: random.uniform(lo, hi)


def binades(lo, hi):
    return lambda: math.ldexp(1 + random.random(), random.randrange(lo, hi))


def signed(kind):
    return lambda: random.choice([-1, 1]) * kind()


def near(centre, kind):
    return lambda: centre + kind()


def near_quarter_turn():
    turns = random.randrange(1, 2 ** random.randrange(1, 20))
    return turns * math.pi / 2 + turns * signed(binades(-58, -30))()


def unary(*kinds):
    return lambda: (mixed(*kinds)(), 0)


def both(first, second):
    return lambda: (first(), second())


def power_arguments():
    x = mixed(uniform(0.01, 10), binades(-1000, 1000), near(1, signed(binades(-12, -3))))()
    return x, random.uniform(-1, 1) * min(4095, random.choice([1, 30, 689]) / abs(math.log(x)))


small = signed(binades(-60, -1))
exponent = unary(small, uniform(-1, 1), uniform(-4, 4), uniform(-45, 45), uniform(-689, 689))
positive = unary(uniform(0.5, 2), near(1, small), near(1, uniform(-0.01, 0.01)), binades(-1022, 1023))
angle = unary(small, uniform(-1.6, 1.6), uniform(-7, 7), uniform(-1e6, 1e6), signed(near_quarter_turn))
unit = unary(small, uniform(-1, 1), signed(lambda: 1 - binades(-52, -1)()))
above_one = mixed(near(1, binades(-52, 0)), uniform(1, 5), binades(0, 500))
real = mixed(uniform(-3, 3), signed(binades(-30, 30)), signed(binades(-300, 300)))
base = mixed(uniform(-3, 3), signed(binades(-60, 60)))


def of_x(function):
    return lambda x, _: function(x)


def power(n):
    return (lambda x, _: x**n), unary(base)


def root(x, n):
    return g.rootn(x, int(n))


FUNCTIONS = {
    **{f"{name}(x)": (of_x(getattr(g, name)), arguments) for names, arguments in [
        ("exp expm1 sinh cosh tanh coth", exponent),
        ("log log2 log10", positive),
        ("log1p", unary(small, uniform(-1, 2), binades(0, 1000), near(-1, binades(-52, -1)))),
        ("sin cos tan cot", angle),
        ("asin acos atanh", unit),
        ("atan asinh cbrt", unary(real)),
        ("acosh", unary(above_one)),
    ] for name in names.split()},
    **{f"x^{n}": power(n) for n in [3, 4, 7, 12, -1, -2]},
    "sig(x)": (of_x(lambda x: 1 / (1 + g.exp(-x))), exponent),
    "acoth(x)": (of_x(lambda x: g.atanh(1 / x)), unary(signed(above_one))),
    "x^y": (pow, power_arguments),
    "root(x, y)": (root, both(binades(-1000, 1000), lambda: random.choice([2, 3, 5, 10, 1000, 60000001]))),
    "hypot(x, y)": (g.hypot, both(real, real)),
    "atan2(x, y)": (g.atan2, both(real, real)),
    "erf(x)": (of_x(g.erf), unary(small, uniform(-0.03, 0.03), uniform(-1, 1), uniform(-6, 6))),
    "erfc(x)": (of_x(g.erfc), unary(small, uniform(-6, 8), uniform(0, 8), uniform(7, 8))),
    "normcdf(x)": (of_x(lambda x: g.erfc(-x / g.sqrt(2)) / 2), unary(small, uniform(-11.3, 9), uniform(-11.3, -8))),
}


def row(function, x, y):
    exact = function(g.mpfr(x), g.mpfr(y))
    nearest = float(exact)
    offset = float((exact - nearest) / math.ulp(nearest))
    # Rounding must not hide which side the exact value is on.
    return [x, y, nearest, math.copysign(max(round(abs(offset), 3), 0.001), offset) if offset else 0]


count = int(sys.argv[1]) if len(sys.argv) > 1 else 80
lines = [
    f"{json.dumps(name)}:{json.dumps([row(function, *arguments()) for _ in range(count)], separators=(',', ':'))}"
    for name, (function, arguments) in FUNCTIONS.items()
]
print("{\n" + ",\n".join(lines) + "\n}")
