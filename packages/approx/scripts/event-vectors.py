"""Writes test/vectors/events.json: landings of a ball with drag by mpmath, and stiff systems by SciPy's Radau.

Run it from the package's folder.
"""

import json
from itertools import product

from mpmath import cos, findroot, mp, mpf, odefun, radians, sin
from scipy.integrate import solve_ivp

mp.dps = 28


def landing(speed, degrees):
    g, k = mpf("9.81"), mpf("0.02")

    def field(_, state):
        v, a = state[2:]
        return [v * cos(a), v * sin(a), -g * sin(a) - k * v**2, -g * cos(a) / v]

    flight = odefun(field, 0, [mpf(0), mpf(0), mpf(speed), radians(degrees)])
    time = findroot(lambda t: flight(t)[1], 3.2)
    return {"speed": speed, "degrees": degrees, "time": mp.nstr(time, 22), "distance": mp.nstr(flight(time)[0], 22)}


# The right-hand sides are valid in Python, with ** for ^.
STIFF = {
    "Robertson's reactions": (
        {"a": "-0.04*a + 1e4*b*c", "b": "0.04*a - 1e4*b*c - 3e7*b^2", "c": "3e7*b^2"},
        [1, 0, 0],
        [0.001, 40, 1e5, 1e9],
    ),
    "van der Pol's oscillator with mu = 1000": (
        {"x": "y", "y": "1000*(1 - x^2)*y - x"},
        [2, 0],
        [500, 1000, 2000],
    ),
    "HIRES": (
        {
            "y1": "-1.71*y1 + 0.43*y2 + 8.32*y3 + 0.0007",
            "y2": "1.71*y1 - 8.75*y2",
            "y3": "-10.03*y3 + 0.43*y4 + 0.035*y5",
            "y4": "8.32*y2 + 1.71*y3 - 1.12*y4",
            "y5": "-1.745*y5 + 0.43*y6 + 0.43*y7",
            "y6": "-280*y6*y8 + 0.69*y4 + 1.71*y5 - 0.43*y6 + 0.69*y7",
            "y7": "280*y6*y8 - 1.81*y7",
            "y8": "-280*y6*y8 + 1.81*y7",
        },
        [1, 0, 0, 0, 0, 0, 0, 0.0057],
        [1, 100, 321.8122],
    ),
}


def stiff_case(name, rates, initial, times):
    """`steps` are SciPy's at the tolerances of the test. The rows come from far finer ones."""
    field = eval(f"lambda t, s: (lambda {', '.join(rates)}: [{', '.join(rates.values())}])(*s)".replace("^", "**"))
    span = [0, times[-1]]
    fine = solve_ivp(field, span, initial, method="Radau", rtol=1e-11, atol=1e-15, t_eval=times)
    return {
        "name": name,
        "equations": [f"{state}' = {rate}" for state, rate in rates.items()],
        "values": dict(zip(rates, initial)),
        "steps": len(solve_ivp(field, span, initial, method="Radau", rtol=1e-8, atol=1e-12).t) - 1,
        "rows": [{"time": time, "states": list(states)} for time, states in zip(times, fine.y.T)],
    }


with open("test/vectors/events.json", "w") as file:
    throws = [landing(*throw) for throw in product([29, 31], [40, 45])]
    json.dump({"throws": throws, "stiff": [stiff_case(name, *case) for name, case in STIFF.items()]}, file)
    file.write("\n")
