"""Writes test/vectors/spellings.tsv: Python's own value of each call, which a formula must read in the same way."""

import math
from pathlib import Path

import mpmath
import numpy
import scipy.special
import scipy.stats

CALLS = """
scipy.special.erf(0.3); special.erfcinv(0.3); sp.gamma(2.5); sc.gammaln(-2.5); special.loggamma(2.5); special.psi(2.5)
special.polygamma(2, 2.5); special.binom(4.5, 2); special.comb(7, 3); special.comb(3, 7); special.comb(-3, 2); math.comb(9, 2)
special.gammainc(2, 3.5); sp.gammainc(2, 3.5); special.gammaincc(2, 3.5); scipy.special.betainc(2, 3, 0.25); special.beta(2, 3.5)
special.ndtr(0.3); special.ndtri(0.3); special.expit(0.3); special.logit(0.3); math.lgamma(0.3); math.erfc(0.3)
special.jv(2, 1.5); special.jn(2, 1.5); special.yv(2, 1.5); special.yn(2, 1.5); special.iv(2, 1.5); special.kv(2, 1.5); special.kn(2, 1.5)
special.j0(1.5); special.j1(1.5); special.y0(1.5); special.y1(1.5); special.i0(1.5); special.i1(1.5); special.k0(1.5); special.k1(1.5)
np.i0(1.5); np.sinc(0.3); numpy.sinc(0.3); special.sinc(0.3); mpmath.sinc(0.3); special.expi(0.3); special.exp1(0.3)
special.ellipk(0.3); special.ellipe(0.3); special.zeta(2.5); special.lambertw(0.3); special.lambertw(-0.3, k=-1)
mp.ei(0.3); mp.si(0.3); mp.ci(0.3); mp.besselj(2, 1.5); mp.psi(1, 2.5)
norm.cdf(0.3); stats.norm.cdf(0.3, 1); scipy.stats.norm.cdf(0.3, 1, 2); norm.cdf(0.3, loc=1, scale=2); norm.cdf(0.3, scale=2)
norm.pdf(0.3, 1, scale = 2); norm.ppf(0.3, 1, 2); norm.sf(0.3, 1, 2); norm.isf(0.3, 1, 2)
beta.cdf(0.25, 2, 3); stats.beta.cdf(1.5, 2, 3); gamma.cdf(3.5, 2); chi2.cdf(3.5, 3)
"""

NAMES = {
    **vars(scipy.stats),
    **dict.fromkeys(["special", "sp", "sc"], scipy.special),
    **dict.fromkeys(["np", "numpy"], numpy),
    **dict.fromkeys(["mp", "mpmath"], mpmath),
    "math": math,
    "scipy": scipy,
    "stats": scipy.stats,
}

calls = [call.strip() for call in CALLS.strip().replace("\n", ";").split(";")]
rows = [f"{call}\t{complex(eval(call, NAMES)).real!r}\n" for call in calls]
(Path(__file__).parent.parent / "test/vectors/spellings.tsv").write_text("".join(rows))
