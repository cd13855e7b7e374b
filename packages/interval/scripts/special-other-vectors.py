"""Writes test/vectors/special/others.txt: the integrals, Lambert's W, zeta, sinc, sech and csch, by mpmath."""

import math

import mpmath as mp
from special_vectors import around, both_signs, spread, uniform, write

TINY = [5e-324, 1e-300, *spread(1e-40, 1, 3)]
HUGE = [1e22, 1e300, *spread(100, 1e18, 3)]
LINE = [1, 32.1, 32.3, 36, 40, 63.999, 64, *uniform(0, 70, 10)]
PARAMETERS = [0, 5e-324, 0.5, 1 - 2**-53, -1e300, *uniform(-3, 1, 6), *(1 - x for x in spread(1e-15, 1e15, 6))]
BRANCH_POINT = math.nextafter(-1 / math.e, 0)
NEAR_BRANCH = [BRANCH_POINT, *(BRANCH_POINT + x for x in spread(1e-16, 0.1, 8)), *uniform(-0.36, 0, 5)]


def zeros(function, starts):
    with mp.workprec(120):
        return [x for start in starts for x in around(mp.findroot(function, start))[1:]]


write(
    "others",
    [
        ("expi", mp.ei, [*both_signs(TINY + LINE), -4.7, -4.8, 53, 53.3, 716, 717, -738, -1e4, 1e5, *zeros(mp.ei, [0.37])]),
        ("sinint", mp.si, [0, *both_signs(TINY + LINE + HUGE)]),
        ("cosint", mp.ci, TINY + LINE + HUGE + zeros(mp.ci, [0.6, 3.4, 34.6, 1000 * math.pi])),
        ("ellipk", mp.ellipk, PARAMETERS),
        ("ellipe", mp.ellipe, [1, *PARAMETERS]),
        (
            "lambertw",
            lambda x, k: mp.lambertw(x, int(k)).real,
            [(x, 0) for x in [0, 1, 2.99, 3, 1.7976931348623157e308, *NEAR_BRANCH, *both_signs(TINY[:3]), *HUGE, *uniform(0, 10, 4)]]
            + [(x, -1) for x in [*NEAR_BRANCH, *(-x / 3 for x in TINY[1:]), -5e-324]],
        ),
        (
            "zeta",
            mp.zeta,
            [0, 2, 3, 0.5, -1, -2, -100, -0.25, -0.26, 53, 60, 1e6, -171.5, -259.5, -261, -1e5 - 0.5]
            + [1 + 2**-52, 1 - 2**-53, *around(-2)[::2], *around(-200)[::2], *both_signs(TINY), *uniform(-30, 30, 14)],
        ),
        ("sinc", mp.sinc, [0, *around(math.pi), *both_signs(TINY + LINE[6:] + HUGE), 1.7976931348623157e308]),
        ("sech", mp.sech, [0, 1e-300, 710.5, -740, 1e4, *uniform(-20, 20, 4)]),
        ("csch", mp.csch, [5e-324, -1e-300, 710.5, -740, 1e4, *uniform(-20, 20, 4)]),
    ],
)
