"""Writes test/vectors/special/gamma.txt: the gamma function and its relatives, by mpmath."""

import mpmath as mp
from special_vectors import around, both_signs, spread, uniform, write

mp.mp.prec = 200
lgamma = lambda x: mp.loggamma(x).real
beside = lambda pole: around(pole)[::2]

LINE = [5e-324, -1e-300, 0.5, -2.5, *around(1), *around(2), *around(40), *beside(-1), *beside(-57), -(2.0**51) - 0.5]
LINE += [*uniform(-12, 12, 16), *uniform(-190, 175, 8), *both_signs(spread(1e-70, 1, 6))]
HUGE = [1e5, 1e17, 1e100, 2.5e305, 1.7e308]

write(
    "gamma",
    [
        ("gamma", mp.gamma, LINE + [23, 171, *around(171.6243769563027), -177.5, 1e5]),
        ("lgamma", lgamma, LINE + HUGE + [x for start in (-2.457, -2.7477, -3.1436) for x in around(mp.findroot(lgamma, start))]),
        ("digamma", mp.digamma, LINE + HUGE + [x for start in (1.46, -0.5, -20.76) for x in around(mp.findroot(mp.digamma, start))]),
        (
            "polygamma",
            lambda n, x: mp.psi(int(n), x),
            [(n, x) for n in (1, 2, 5, 30) for x in (-3.5, 1e-9, 1e9, *uniform(-20, 20, 3))] + [(200, 80.5), (3, 1e-200), (1, 1e300)],
        ),
        (
            "beta",
            mp.beta,
            [(1, 2), (-0.5, 0.5), (-2.5, 1.5), (1e300, 0.5), (5e-324, 3), (1e-200, 1e-100), (1e15, 17.5), (500, 520), (1e20, 1e20)]
            + [*zip(spread(1e-3, 1e3, 12), spread(1e-3, 1e3, 12)), *zip(uniform(-9, 9, 10), uniform(-9, 9, 10))],
        ),
        (
            "binomial",
            mp.binomial,
            [(5, 2), (5, 7), (5, -1), (0, 0), (56, 28), (1000, 500), (1030, 515), (-1, 3), (-7, 100), (0.5, 4), (2.5, 4.5), (1e300, 1)]
            + [(1e100, 2.5), (1e17, 1e17 - 16), (1e-300, 5), (1e300, 5e299), (3, 1e-300), (-2.5, 200), (0.5, 1e15)]
            + [*zip(uniform(-9, 30, 14), uniform(-9, 20, 14))],
        ),
    ],
)
