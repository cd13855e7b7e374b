"""Writes test/vectors/catalogue.tsv: each function and operator at its samples, by mpmath.

`npm run generate` runs it, with the catalogue as JSON on standard input.
Columns: form, name, arguments, and the Taylor coefficients in t to 40 digits. Argument k, counted from 1, moves by
t/2^k + t^2/4, so that every term of a recurrence takes part. An integer, a set or a parameter
without a derivative stays where it is.
"""

import json
import sys

import mpmath as mp
from references import reference

mp.mp.dps = 50
ORDER = 4


def coefficients(entry, sample):
    name = entry["names"][0].replace(" ", "")
    function = reference("postfix" + name if entry["form"] == "postfix" else name)
    held = entry["integers"] + entry["withoutDerivative"]
    moves = [p not in held and not (k > 0 and entry["takesSet"]) for k, p in enumerate(entry["parameters"])]

    def along(t):
        return mp.mpf(function(*(mp.mpf(x) + moves[k] * (t / 2 ** (k + 1) + t * t / 4) for k, x in enumerate(sample))))

    return [mp.nstr(mp.chop(c, 1e-90), 40) for c in mp.taylor(along, 0, ORDER)]


lines = [
    "\t".join([entry["form"], entry["names"][0], ",".join(map(repr, sample)), *coefficients(entry, sample)])
    for entry in json.load(sys.stdin)
    if not entry["isUncertain"]
    for sample in entry["samples"]
]
with open("test/vectors/catalogue.tsv", "w", encoding="utf-8") as out:
    print(*lines, sep="\n", file=out)
