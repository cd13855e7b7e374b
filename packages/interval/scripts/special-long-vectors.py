"""Writes test/vectors/special-long.txt: values, derivatives and extrema to 300 digits, by mpmath.

A line holds the name of a range, its arguments, the bound that is meant (or "both"), and the digits.
An argument is a double, or two with ".." between for an interval.
"""

import mpmath as mp

mp.mp.dps = 330


def turn(slope, start):
    return mp.findroot(slope, start)


def elliptic_derivative(a, n, m):
    return mp.pi / 2 * mp.rf(a, n) * mp.rf(0.5, n) / mp.factorial(n) * mp.hyp2f1(a + n, 0.5 + n, 1 + n, m)


def dsinc(n, x):
    return (1j**n * mp.hyp1f1(n + 1, n + 2, 1j * x)).real / (n + 1)


VALUES = {
    "besselj": (mp.besselj, [(0, 2.5), (-7, 300), (3, 1e5), (700, 690)]),
    "bessely": (mp.bessely, [(1, 2.5), (40, 1000)]),
    "besseli": (mp.besseli, [(2, 2.5), (100, 600), (0, 1000)]),
    "besselk": (mp.besselk, [(0, 2.5), (3, 1000)]),
    "expi": (mp.ei, [(2.5,), (-100,), (1000,)]),
    "sinint": (mp.si, [(2.5,), (800,)]),
    "cosint": (mp.ci, [(2.5,), (800,)]),
    "ellipk": (mp.ellipk, [(0.75,)]),
    "ellipe": (mp.ellipe, [(-2.5,)]),
    "lambertw": (lambda x, k: mp.lambertw(x, k).real, [(1, 0), (-0.3678794411714423, -1)]),
    "zeta": (mp.zeta, [(3,), (0.5,), (-7.5,)]),
    "dzeta": (lambda n, x: mp.zeta(x, 1, n), [(1, -2), (4, 0), (3, -2.5)]),
    "dsinc": (dsinc, [(9, 1.5), (9, -20)]),
    "dellipk": (lambda n, m: elliptic_derivative(0.5, n, m), [(6, 0.125), (6, 0.625)]),
    "dellipe": (lambda n, m: elliptic_derivative(-0.5, n, m), [(5, 0), (5, -0.5)]),
}

EXTREMA = [
    ("besselj", "0,0..Infinity", "lo", mp.besselj(0, turn(lambda x: mp.besselj(1, x), 3.83))),
    ("besselj", "20,-5..100", "hi", mp.besselj(20, turn(lambda x: mp.besselj(20, x, 1), 22.2))),
    ("sinint", "-1..1e300", "hi", mp.si(mp.pi)),
    ("cosint", "2..20", "lo", mp.ci(1.5 * mp.pi)),
    ("sinc", "-Infinity..Infinity", "lo", mp.cos(turn(lambda x: mp.tan(x) - x, 4.49))),
    ("zeta", "-4..0", "hi", mp.zeta(turn(lambda x: mp.zeta(x, 1, 1), -2.717))),
]

rows = [(name, ",".join(map(repr, x)), "both", f(*x)) for name, (f, points) in VALUES.items() for x in points]
with open("test/vectors/special-long.txt", "w", encoding="utf-8") as out:
    for *fields, value in rows + EXTREMA:
        print(*fields, mp.nstr(value, 300, min_fixed=0, max_fixed=0), sep="\t", file=out)
