"""Writes test/vectors/special/error.txt: the error function and its relatives, by mpmath."""

import mpmath as mp
from special_vectors import around, both_signs, spread, uniform, write


def erfcinv(q):
    """mpmath's erfinv would need q subtracted from 1, at a thousand more bits."""
    if q > 1:
        return -erfcinv(2 - q)
    if q > 0.1:
        return mp.erfinv(1 - q)
    return mp.findroot(lambda y: mp.log(mp.erfc(y) / q), mp.sqrt(-mp.log(q)))


LINE = [0, 5e-324, 1e-300, 1 / 128, *around(6), -6, -8, *uniform(-7, 7, 24), *both_signs(spread(1e-60, 1, 10))]
TAILS = [10, 26.5, 27.2, -37.5, -38.4, 40, -1e4, 1e4, *both_signs(uniform(5, 39, 12))]
NEAR_ONE = [1 - 2**-53, *(1 - x for x in spread(1e-16, 0.5, 10))]

write(
    "error",
    [
        ("erf", mp.erf, LINE + TAILS[:8]),
        ("erfc", mp.erfc, LINE + TAILS),
        ("normcdf", mp.ncdf, LINE + TAILS),
        ("normpdf", mp.npdf, LINE[:14] + TAILS),
        ("erfinv", mp.erfinv, [0, 5e-324, *around(0.5), *both_signs(NEAR_ONE + spread(1e-300, 1, 6)), *uniform(-1, 1, 10)]),
        (
            "norminv",
            lambda p: -mp.sqrt(2) * erfcinv(2 * p),
            [5e-324, 0.25, 0.975, *around(0.5), *NEAR_ONE, *spread(1e-300, 0.1, 10), *uniform(0, 1, 10)],
        ),
    ],
)
