"""Times SciPy's brentq in a loop on x*exp(x) = c, for the column c from standard input."""

import json
import sys
import time
from math import exp

import numpy as np
from scipy.optimize import brentq

column = np.frombuffer(sys.stdin.buffer.read()).tolist()
times = []
for _ in range(3):
    start = time.perf_counter()
    roots = [brentq(lambda x: x * exp(x) - c, 0, 10) for c in column]
    times.append(time.perf_counter() - start)
print(json.dumps({"time": 1e9 * min(times), "roots": roots}))
