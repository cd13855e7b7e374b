"""Writes test/vectors/special/incomplete.txt: the regularised incomplete gamma and beta functions, by mpmath.

Its own functions do not converge for large parameters. There the density is integrated over the far tail.
"""

import math

import mpmath as mp
from special_vectors import spread, uniform, write


def tail(log_density, x, mean, deviation, last):
    """The integral from x away from the mean, and whether that is the upper tail. What is cut off is below e^-150 of it."""
    side = 1 if x > mean else -1
    scale = deviation / max(1, abs(x - mean) / deviation)
    reach = min((last - x if side > 0 else x) / scale, 200)
    start, bits = log_density(x), mp.mp.prec

    def relative(s):
        with mp.workprec(bits):
            exponent = log_density(x + side * s * scale) - start
        return mp.exp(exponent)

    with mp.workprec(190):
        integral = mp.quad(relative, [s for s in (0, 4, 16, 60) if s < reach] + [reach], method="gauss-legendre")
    return integral * scale * mp.exp(start), side > 0


def gamma_tail(is_upper):
    def function(a, x):
        if a < 2000:
            return mp.gammainc(a, *((x, mp.inf) if is_upper else (0, x)), regularized=True)
        constant = mp.loggamma(a)
        value, side = tail(lambda t: (a - 1) * mp.log(t) - t - constant, x, a, mp.sqrt(a), mp.inf)
        return value if side == is_upper else 1 - value

    return function


def ibeta(a, b, x):
    if min(a, b) < 2000:
        return mp.betainc(a, b, 0, x, regularized=True)
    constant = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)
    log_density = lambda t: (a - 1) * mp.log(t) + (b - 1) * mp.log1p(-t) - constant
    value, is_upper = tail(log_density, x, a / (a + b), mp.sqrt(a * b / (a + b) ** 3), 1)
    return 1 - value if is_upper else value


def near_mean(a, b, z):
    return a, b, a / (a + b) + z * math.sqrt(a * b / (a + b) ** 3)


GAMMA = [(1, 0), (0.5, 5e-324), (5e-324, 1), (1e-100, 1e-100), (1e-9, 3), (2, 740), (3, 1e300), (170, 1), (456, 456), (457, 457)]
GAMMA += [*zip(spread(0.01, 100, 14), spread(0.01, 100, 14)), (1e300, 1e300)]
GAMMA += [(a, a + z * math.sqrt(a)) for a in (900, 1e5, 1e12, 1e25) for z in (-25, -4, 0.3, 3.9)]

BETA = [(2, 3, 0), (2, 3, 1), (0.5, 0.5, 5e-324), (1e-300, 1, 0.5), (2, 1e-100, 0.75), (1e-20, 1e-30, 0.3), (3, 0.1, 1 - 2**-53)]
BETA += [(500, 0.5, 0.999), (500, 0.5, 0.98), (0.5, 1e6, 1e-5), (1e12, 2.5, 1 - 1e-11), (3, 1e200, 2e-200), (700, 40, 0.4), (1e200, 1e200, 0.5)]
BETA += [*zip(spread(0.01, 300, 20), spread(0.01, 300, 20), uniform(0, 1, 20))]
BETA += [near_mean(a, b, z) for a, b in ((500, 700), (300, 1500), (1e5, 3e7), (4e18, 1e18)) for z in (-12, -1, 0.1, 4.2)]

write("incomplete", [("gammap", gamma_tail(False), GAMMA), ("gammaq", gamma_tail(True), GAMMA), ("ibeta", ibeta, BETA)])
