"""What the generators of test/vectors/special share. Run them from the package's folder.

A line holds a function's name, its arguments, which are doubles, and its value to 45 digits, with tabs between.
"""

import math
import random

import mpmath as mp

DIGITS = 45
generator = random.Random(18)


def uniform(lo, hi, count):
    return [generator.uniform(lo, hi) for _ in range(count)]


def spread(lo, hi, count):
    """Positive doubles whose logarithms are uniform."""
    return [math.exp(x) for x in uniform(math.log(lo), math.log(hi), count)]


def both_signs(points):
    return [x * (-1) ** k for k, x in enumerate(points)]


def around(x):
    """The double nearest to x, and its two neighbours."""
    return [math.nextafter(float(x), -math.inf), float(x), math.nextafter(float(x), math.inf)]


def settled(function, arguments):
    """The value, once two precisions agree on it. The first covers what the sizes of the arguments may cancel."""
    bits = 250 + 2 * max((abs(math.frexp(x)[1]) for x in arguments), default=0)
    before = None
    while bits < 50_000:
        with mp.workprec(bits):
            value = mp.mpf(function(*map(mp.mpf, arguments)))
            if before is not None and abs(value - before) <= abs(value) * mp.mpf(10) ** -(DIGITS + 5):
                return value
        before, bits = value, bits + bits // 2
    raise ArithmeticError(f"no two precisions agree at {arguments}")


def write(family, cases):
    """`cases` lists (name, function, points). A point is a double or a tuple of them."""
    with open(f"test/vectors/special/{family}.txt", "w", encoding="utf-8") as out:
        for name, function, points in cases:
            for point in points:
                arguments = point if isinstance(point, tuple) else (point,)
                value = mp.nstr(settled(function, arguments), DIGITS, min_fixed=0, max_fixed=0)
                print(name, ",".join(map(repr, arguments)), value, sep="\t", file=out)
