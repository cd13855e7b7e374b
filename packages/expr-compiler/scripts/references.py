"""What each function and operator means, in mpmath's terms. None stands for no value.

A function that mpmath has under the same name, with the same meaning, needs no entry.
"""

import operator

import mpmath as mp


def root(x, n):
    if n == 0 or (x < 0 and n % 2 != 1):
        return None
    return (-1 if x < 0 else 1) * mp.power(abs(x), 1 / n)


def logarithm(x, base=mp.e):
    return mp.log(x) / mp.log(base) if x > 0 and base > 0 else None


def elliptic_derivative(a, n, m):
    """Of (π/2)·F(a, ½; 1; m), which is K for a = ½ and E for a = −½."""
    # Pfaff's transformation spares mpmath a slow limit below −1.
    series = mp.hyp2f1(a + n, 0.5, 1 + n, m / (m - 1)) / (1 - m) ** (a + n) if m < 0 else mp.hyp2f1(a + n, 0.5 + n, 1 + n, m)
    return mp.pi / 2 * mp.rf(a, n) * mp.rf(0.5, n) / mp.factorial(n) * series


def besselk(n, x):
    """∫ exp(−x·cosh t)·cosh(nt) dt by trapezoids, to 60 digits. mpmath's own is slow at the precision of `taylor`."""
    return (mp.exp(-x) / 2 + mp.fsum(mp.exp(-x * mp.cosh(k / 32)) * mp.cosh(n * k / 32) for k in range(1, 256))) / 32


# Each key lists names, of which the catalogue's first one is enough.
REFERENCES = {
    "+": lambda x, y=0: x + y,
    "-": lambda x, y=None: -x if y is None else x - y,
    "*": operator.mul,
    "/": operator.truediv,
    "//": lambda x, y: mp.floor(x / y),
    "^ pow": mp.power,
    "√": mp.sqrt,
    "sqr": lambda x: x * x,
    "cbrt": lambda x: root(x, mp.mpf(3)),
    "root": root,
    "exp2": lambda x: 2**x,
    "exp10": lambda x: 10**x,
    "log": logarithm,
    "lg": mp.log10,
    "log2": lambda x: mp.log(x, 2),
    "sigmoid sig": lambda x: 1 / (1 + mp.exp(-x)),
    "acot": lambda x: mp.pi / 2 - mp.atan(x),
    "atan2": lambda y, x: mp.atan2(y, x) if x or y else None,
    "sind": lambda x: mp.sinpi(x / 180),
    "cosd": lambda x: mp.cospi(x / 180),
    "tand": lambda x: mp.sinpi(x / 180) / mp.cospi(x / 180),
    "asind": lambda x: mp.degrees(mp.asin(x)),
    "acosd": lambda x: mp.degrees(mp.acos(x)),
    "atand": lambda x: mp.degrees(mp.atan(x)),
    "arsinh": mp.asinh,
    "arcosh": mp.acosh,
    "artanh": mp.atanh,
    "acoth arcoth": lambda x: mp.acoth(x) if abs(x) > 1 else None,
    "abs": abs,
    "min": min,
    "max": max,
    "clip": lambda x, a, b: min(max(x, a), b),
    "sgn": mp.sign,
    "trunc": lambda x: mp.sign(x) * mp.floor(abs(x)),
    "round": lambda x: mp.sign(x) * mp.floor(abs(x) + 0.5),
    "Math.round": lambda x: mp.floor(x + 0.5),
    "np.round": mp.nint,
    "rem %": lambda x, y: mp.sign(x) * (abs(x) % abs(y)),
    "mod": lambda x, y: x - y * mp.floor(x / y),
    "factorial fac postfix!": lambda x: mp.factorial(x) if x >= 0 and mp.isint(x) else None,
    "lgamma": lambda x: mp.loggamma(x).real,
    "polygamma": lambda n, x: mp.psi(int(n), x),
    "gammap": lambda a, x: mp.gammainc(a, 0, x, regularized=True),
    "gammaq": lambda a, x: mp.gammainc(a, x, regularized=True),
    "ibeta": lambda a, b, x: mp.betainc(a, b, 0, x, regularized=True),
    "besseli": lambda n, x: mp.besseli(int(n), x).real,
    "besselk": besselk,
    "expi": mp.ei,
    "sinint": mp.si,
    "cosint": mp.ci,
    "lambertw": lambda x, k=0: mp.lambertw(x, int(k)).real,
    "dsinc": lambda n, x: (1j ** int(n) * mp.hyp1f1(n + 1, n + 2, 1j * x)).real / (n + 1),
    "dzeta": lambda n, x: mp.zeta(x, 1, int(n)),
    "dellipk": lambda n, m: elliptic_derivative(0.5, n, m),
    "dellipe": lambda n, m: elliptic_derivative(-0.5, n, m),
    "normcdf": mp.ncdf,
    "normpdf": mp.npdf,
    "norminv": lambda p, mu=0, sigma=1: mu + sigma * mp.sqrt(2) * mp.erfinv(2 * p - 1),
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "= in": operator.eq,
    "!= notin": operator.ne,
    "ispos": lambda x: x > 0,
    "isposq": lambda x: x >= 0,
    "isneg": lambda x: x < 0,
    "isnegq": lambda x: x <= 0,
    "isnull not ! ~": lambda x: x == 0,
    "and &&": lambda x, y: x != 0 and y != 0,
    "or ||": lambda x, y: x != 0 or y != 0,
    "xor": lambda x, y: (x != 0) != (y != 0),
    "nand": lambda x, y: x == 0 or y == 0,
    "nor": lambda x, y: x == 0 and y == 0,
    "xnor": lambda x, y: (x != 0) == (y != 0),
    "if": lambda c, a, b: a if c != 0 else b,
    "chi": lambda x, a, b: a if x <= 0 else b,
}


def reference(name):
    found = [function for names, function in REFERENCES.items() if name in names.split()]
    return found[0] if found else getattr(mp, name)
