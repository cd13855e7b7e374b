"""Writes test/fixtures/roots.json: roots to 400 digits, from mpmath. Run it from the package's folder."""

import json

from mpmath import besselj, cos, erf, exp, findroot, gamma, mp, mpf, pi, sin, sqrt, tan

mp.dps = 500
# The constraints, the domain, the same equations for mpmath, and a start for each unknown.
PROBLEMS = [
    (["sqrt(x)+(x+1)*cos(x)"], {"x": "[2,3]"}, lambda x: sqrt(x) + (x + 1) * cos(x), {"x": 2.06}),
    (["tan(x)=k*x"], {"x": "[3,4]", "k": "0.1"}, lambda x: tan(x) - x / 10, {"x": 3.476}),
    (["x*exp(x)=c"], {"c": "pi/7"}, lambda x: x * exp(x) - pi / 7, {"x": 0.32}),
    (["gamma(x)=3"], {"x": "[2,5]"}, lambda x: gamma(x) - 3, {"x": 3.4}),
    (["erf(x)=0.3"], {}, lambda x: erf(x) - mpf("0.3"), {"x": 0.27}),
    (["besselj(0,x)"], {"x": "[2,3]"}, lambda x: besselj(0, x), {"x": 2.4}),
    (["exp(x)+sin(x)=1+1e-40"], {"x": "[-1,1]"}, lambda x: exp(x) + sin(x) - 1 - mpf("1e-40"), {"x": 5e-41}),
    (
        ["x^2+y^2=1.1", "y=sin(x)", "x>0"],
        {},
        lambda x, y: (x**2 + y**2 - mpf("1.1"), y - sin(x)),
        {"x": 0.78, "y": 0.7},
    ),
]

vectors = []
for constraints, domain, function, start in PROBLEMS:
    guess = [mpf(x) for x in start.values()]
    root = findroot(function, guess, maxsteps=100) if len(guess) > 1 else [findroot(function, guess[0], solver="newton")]
    digits = {name: mp.nstr(value, 400) for name, value in zip(start, root)}
    vectors.append({"constraints": constraints, "domain": domain, "root": digits})
with open("test/fixtures/roots.json", "w") as file:
    json.dump(vectors, file, indent=2)
    file.write("\n")
