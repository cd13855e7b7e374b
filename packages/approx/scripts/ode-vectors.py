"""Writes test/vectors/ode.json: solutions of differential equations by mpmath's Taylor method, to 25 digits.

Run it from the package's folder. Each case has bounds for its values, and solutions from points within them.
"""

import json
from itertools import product

from mpmath import atan, cos, exp, log, mp, mpf, odefun, sin, sqrt, tanh

mp.dps = 32

# Equations, values, [first, last] time, the field in the order of the values, and points within the values.
CASES = {
    "forced Duffing": (
        ["x'' = x - x^3 - 0.2*x' + 0.3*cos(1.2*t)"],
        {"x": "0.1", "x'": "0"},
        ["0.1", "8.1"],
        lambda t, x, v: [v, x - x**3 - v / 5 + 3 * cos(6 * t / 5) / 10],
        [["0.1", "0"]],
    ),
    "Lorenz": (
        ["x' = 10*(y-x)", "y' = x*(28-z)-y", "z' = x*y-8/3*z"],
        {"x": "1", "y": "1", "z": "1"},
        ["0", "2"],
        lambda t, x, y, z: [10 * (y - x), x * (28 - z) - y, x * y - 8 * z / 3],
        [["1", "1", "1"]],
    ),
    "elementary functions, backward": (
        ["x' = atan(y) - tanh(x*t)", "y' = log(2+x^2)/sqrt(1+y^2) - exp(-x)/3"],
        {"x": "0.3", "y": "-0.7"},
        ["1.3", "-0.7"],
        lambda t, x, y: [atan(y) - tanh(x * t), log(2 + x**2) / sqrt(1 + y**2) - exp(-x) / 3],
        [["0.3", "-0.7"]],
    ),
    "pendulum of uncertain length": (
        ["x'' = -g*sin(x)"],
        {"x": "[0.9, 1.1]", "x'": "[-0.05, 0.05]", "g": "[0.95, 1.05]"},
        ["0", "4"],
        lambda t, x, v, g: [v, -g * sin(x), 0],
        [*product(["0.9", "1.1"], ["-0.05", "0.05"], ["0.95", "1.05"]), ["0.97", "0.01", "1.02"]],
    ),
    "Van der Pol from a box": (
        ["x' = y", "y' = (1-x^2)*y - x"],
        {"x": "[1.99, 2.01]", "y": "[-0.01, 0.01]"},
        ["0", "8"],
        lambda t, x, y: [y, (1 - x**2) * y - x],
        [["1.99", "-0.01"], ["2.01", "0.01"], ["1.99", "0.01"], ["2.01", "-0.01"]],
    ),
    "predator and prey at uncertain rates": (
        ["x' = a*x*(1-y)", "y' = b*y*(x-1)"],
        {"x": "[1.17, 1.23]", "y": "1.1", "a": "[2.91, 3.09]", "b": "[0.97, 1.03]"},
        ["0", "6.4"],
        lambda t, x, y, a, b: [a * x * (1 - y), b * y * (x - 1), 0, 0],
        [*product(["1.17", "1.23"], ["1.1"], ["2.91", "3.09"], ["0.97", "1.03"])],
    ),
    "a projectile with drag": (
        ["u' = -k*u*sqrt(u^2+v^2)", "v' = -9.81 - k*v*sqrt(u^2+v^2)"],
        {"u": "[19, 21]", "v": "[19, 21]", "k": "[0.018, 0.022]"},
        ["0", "4"],
        lambda t, u, v, k: [-k * u * sqrt(u**2 + v**2), -mpf("9.81") - k * v * sqrt(u**2 + v**2), 0],
        [*product(["19", "21"], ["19", "21"], ["0.018", "0.022"])],
    ),
    "saturated enzyme kinetics": (
        ["s' = -v*s/(k+s)"],
        {"s": "[9.5, 10.5]", "v": "[0.95, 1.05]", "k": "[1.9, 2.1]"},
        ["0", "16"],
        lambda t, s, v, k: [-v * s / (k + s), 0, 0],
        [["9.5", "1.05", "1.9"], ["10.5", "0.95", "2.1"], ["10", "1", "2"]],
    ),
}
SAMPLES = 8


def solve(field, span, point):
    """The states at the ends of SAMPLES equal stretches of the span. mpmath only runs forward, so s is |t - first|."""
    first, last = map(mpf, span)
    sign = 1 if last > first else -1
    flow = odefun(lambda s, x: [sign * rate for rate in field(first + sign * s, *x)], 0, list(map(mpf, point)))
    stretch = abs(last - first) / SAMPLES
    return [
        {"time": mp.nstr(first + sign * k * stretch, 20), "states": [mp.nstr(x, 25) for x in flow(k * stretch)]}
        for k in range(1, SAMPLES + 1)
    ]


vectors = [
    {
        "name": name,
        "equations": equations,
        "values": values,
        "from": span[0],
        "to": span[1],
        "solutions": [solve(field, span, point) for point in points],
    }
    for name, (equations, values, span, field, points) in CASES.items()
]
with open("test/vectors/ode.json", "w") as file:
    json.dump(vectors, file)
    file.write("\n")
