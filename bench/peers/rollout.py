"""The rollout model with a NumPy right-hand side, solved by SciPy's odeint.

Reads a case as JSON on standard input, and prints the deaths and the least processor time.
"""
import json
import sys
import time

import numpy as np
from scipy.integrate import odeint

case = json.load(sys.stdin)
sizes, contacts, ages = (np.array(case[key]) for key in ("sizes", "contacts", "ages"))
days, count = case["days"], len(sizes)
LATENT, INFECTIOUS, HOSPITAL, SEEDS = 3, 5, 10, 0.0025
S, E, I, H, R, D = range(6)
WILLING, UNWILLING, VACCINATED = range(3)
ELIGIBLE = [S, E, R]

fatality = 10 ** (-3.27 + 0.0524 * ages) / 100
severe = np.maximum(10 ** (-2.8 + 0.027 * ages), fatality)
dying = fatality / severe
transmission = contacts * case["r0"] / INFECTIOUS / max(abs(np.linalg.eigvals(contacts)))
exposure = np.array([1, 1, 1 - case["efficacy"]])[:, None]
daily_doses = case["daily_share"] * sizes.sum()

start = np.zeros((6, 3, count))
people = np.outer([case["uptake"], 1 - case["uptake"], 0], sizes)
start[S], start[E], start[I] = people * (1 - 2 * SEEDS), people * SEEDS, people * SEEDS


def disease(y):
    force = transmission @ (y[I].sum(0) / (sizes - y[D].sum(0)))
    infection, onset = exposure * force * y[S], y[E] / LATENT
    ending, leaving = y[I] / INFECTIOUS, y[H] / HOSPITAL
    admission, death = severe * ending, dying * leaving
    recovery = ending - admission + leaving - death
    return np.array([-infection, infection - onset, onset - ending, admission - leaving, recovery, death])


def vaccinate(y):
    """Gives one day's doses, oldest first."""
    waiting = y[ELIGIBLE, WILLING]
    arms = waiting.sum(0)
    older = arms[::-1].cumsum()[::-1] - arms
    moved = waiting * np.clip((daily_doses - older) / np.maximum(arms, 1e-9), 0, 1)
    y[ELIGIBLE, WILLING] -= moved
    y[ELIGIBLE, VACCINATED] += moved


def slope(y, _):
    return disease(y.reshape(start.shape)).ravel()


def run():
    y = start.copy()
    for _ in range(days):
        vaccinate(y)
        y = odeint(slope, y.ravel(), [0, 1], rtol=1e-6, atol=1e-3)[-1].reshape(start.shape)
    return y[D].sum()


seconds = []
for _ in range(5):
    began = time.process_time()
    deaths = run()
    seconds.append(time.process_time() - began)
print(json.dumps({"deaths": deaths, "seconds": min(seconds)}))
