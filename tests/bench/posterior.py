"""Prints emcee's effective draws a second for outbreak.epi. It starts at the best fit, and its warm-up is not timed."""

import time

import emcee
import numpy as np
from scipy.integrate import odeint
from scipy.special import gammaln

COUNTS = np.loadtxt("solver/tests/models/outbreak.csv", delimiter=",", skiprows=1)[:, 1]
TIMES = 7.0 * np.arange(len(COUNTS) + 1)
WALKERS = 16


def slopes(state: np.ndarray, _: float, beta: float) -> list[float]:
    s, e, i, _ = state.tolist()
    infection = beta * s * i / 50000
    return [-infection, infection - 0.25 * e, 0.25 * e - 0.2 * i, 0.25 * e]


def log_posterior(point: np.ndarray) -> float:
    beta, seen, k = float(point[0]), point[1], np.exp(point[2])
    if not (0.1 < beta < 1 and 0.01 < seen < 1 and 0.1 < k < 1e4):
        return -np.inf
    mean = seen * np.diff(odeint(slopes, [49980, 0, 20, 0], TIMES, (beta,), rtol=1e-6)[:, 3])
    return np.sum(gammaln(COUNTS + k) - gammaln(k) + k * np.log(k / (k + mean)) + COUNTS * np.log(mean / (k + mean)))


np.random.seed(1)
sampler = emcee.EnsembleSampler(WALKERS, 3, log_posterior)
warm = sampler.run_mcmc([0.4233, 0.182, 2.4] + [0.004, 0.015, 0.4] * np.random.randn(WALKERS, 3), 100)
sampler.reset()
start = time.perf_counter()
sampler.run_mcmc(warm, 2500)
seconds = time.perf_counter() - start
print(WALKERS * 2500 / sampler.get_autocorr_time(quiet=True).max() / seconds)
