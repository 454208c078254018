"""Fits SEIRD to cumulative deaths from each start on standard input, as a SciPy user would.

Nobody is vaccinated, so it solves four equations in place of seird-v's nine. Each step of beta
is integrated apart, which spares odeint the jumps.
"""
import json
import sys
import time

import numpy as np
import scipy
from scipy.integrate import odeint
from scipy.optimize import least_squares

POPULATION, ONSET, RECOVERY, DEATH = 1e7, 1 / 5.79, 1 / 3.31, 0.00142

task = json.load(sys.stdin)
deaths = np.array(task["deaths"])
edges = [0, 22, 35, len(deaths) - 1]
stretches = [np.arange(first, last + 1.0) for first, last in zip(edges, edges[1:])]


def rates(state, _time, beta):
    s, e, i, d = state.tolist()
    infection = beta * s * i / (POPULATION - d)
    return -infection, infection - ONSET * e, ONSET * e - (RECOVERY + DEATH) * i, DEATH * i


def residuals(values):
    *betas, exposed = values.tolist()
    state = [POPULATION - exposed - 1, exposed, 1, 0]
    dead = [[0.0]]
    for beta, days in zip(betas, stretches):
        rows = odeint(rates, state, days, args=(beta,))
        state = rows[-1]
        dead.append(rows[1:, 3])
    return np.concatenate(dead) - deaths


began = time.process_time()
losses = [
    2 * least_squares(residuals, start, bounds=task["bounds"], x_scale="jac", diff_step=1e-6).cost
    for start in task["starts"]
]
seconds = time.process_time() - began
json.dump({"version": scipy.__version__, "seconds": seconds, "losses": losses}, sys.stdout)
