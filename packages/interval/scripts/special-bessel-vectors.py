"""Writes test/vectors/special/bessel.txt: the Bessel functions of integer order, by mpmath."""

import mpmath as mp
from special_vectors import around, generator, spread, uniform, write

LIMITS = {"maxprec": 40_000, "maxterms": 10**6}


def first_kind(function):
    return lambda n, x: function(int(n), x, **LIMITS).real


def second_kind(function, sign):
    """mpmath takes a limit at integer orders, which is slow at high ones. There the recurrence climbs from 0 and 1."""

    def value(n, x):
        n = int(n)
        if abs(n) < 10:
            return function(n, x)
        low, high = function(0, x), function(1, x)
        for k in range(1, abs(n) + 1):
            low, high = high, 2 * k / x * high + sign * low
        return low * (sign if n < 0 and n % 2 else 1)

    return value


def with_orders(lo, hi, points):
    return [(generator.randint(lo, hi), x) for x in points]


def ordinary():
    """The tables, the series and the expansions, and where they meet."""
    seams = [5e-324, 1e-300, 1, 3.01, 26.5, 26.7, 63.999, 64]
    return with_orders(-3, 3, seams + uniform(0, 70, 10) + spread(1e-20, 1, 3)) + with_orders(-60, 60, spread(0.1, 700, 10))


def zeros(zero):
    return [(n, x) for n, k in [(0, 1), (1, 3), (5, 9), (30, 2), (0, 1000)] for x in around(zero(n, k))[1:]]


FAR = [(0, 1e300), (1, 1.7976931348623157e308), (-7, 1e22), *with_orders(0, 9, spread(100, 1e18, 5))]
TURNING = [(100, 100), (100, 99.5), (100, 1), (200, 4), (1000, 990.25), (1000, 1000), (-1001, 1500), (3000, 2500)]
MODIFIED = [(0, 713), (1, 714), (0, 745), (2, 1e4), (100, 1), (150, 1), (100, 100), (1000, 600), (3000, 2000.5), (300, 5e4)]

write(
    "bessel",
    [
        ("besselj", first_kind(mp.besselj), [(0, 0), (3, 0), (3, -2.5), (-2, -40), (10**6, 1)] + ordinary() + zeros(mp.besseljzero) + FAR + TURNING),
        ("bessely", second_kind(mp.bessely, -1), ordinary() + zeros(mp.besselyzero) + FAR + TURNING + [(30_000, 30_100), (30_000, 1e5)]),
        ("besseli", first_kind(mp.besseli), [(0, 0), (3, -2.5), (-2, -40)] + ordinary() + MODIFIED),
        ("besselk", second_kind(mp.besselk, 1), ordinary() + MODIFIED + [(30_000, 20_000)]),
    ],
)
