"""The error of the 50-year response from 200 runs, on simulators that the fit was not tuned on.

Usage: campaigns.py [CAMPAIGNS]. The truth is a sum over a fine grid of normal scores.
"""

import sys
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

import buffered_contours as bc

Numbers = NDArray[np.float64]
# P(the largest response in a run > x | Hs, T)
Survival = Callable[[Numbers, Numbers, Numbers], Numbers]
PE = 3 / (50 * 8766)


def poisson(crossings: Numbers) -> Numbers:
    return -np.expm1(-crossings)


def gumbel(x: Numbers, location: Numbers, spread: float) -> Numbers:
    return poisson(np.exp(np.minimum((1 - x / location) / spread, 50)))


def heavy(x: Numbers, location: Numbers) -> Numbers:
    return poisson(np.maximum(1 + 0.2 * (x / location - 1) / 0.12, 1e-9) ** -5)


SIMULATORS: dict[str, Survival] = {
    "roll": lambda x, h, t: poisson(10800 / t * np.exp(-2 * (x * np.hypot(1 - (12 / t) ** 2, 3 / t) / h) ** 2)),
    "drag": lambda x, h, t: poisson(900 * np.exp(-x / (h**2 * 8 / t))),
    "jump": lambda x, h, t: gumbel(x, (30 + h**1.5) * np.where(t > 13.5, 0.6, 1), 0.07),
    "two peaks": lambda x, h, t: gumbel(
        x, h * (0.5 + 1.6 * np.exp(-((t - 7) ** 2)) + 0.4 * np.exp(-((t - 14) ** 2) / 4)), 0.07
    ),
    "two kinds": lambda x, h, t: 0.8 * gumbel(x, 5 * h, 0.06) + 0.2 * gumbel(x, 7.5 * h, 0.06),
    "deck impact": lambda x, h, t: poisson(10800 / t * np.exp(-8 * ((12 + np.sqrt(x)) / h) ** 2)),
    "chance zeros": lambda x, h, t: 0.3 * gumbel(x, h**2 / np.sqrt(t), 0.12),
    "heavy tail": lambda x, h, t: heavy(x, h**2),
}


def truth(survival: Survival) -> float:
    first, second = np.meshgrid(np.arange(-6, 7.5, 0.02), np.arange(-6, 6, 0.02))
    h = 0.8888 + 2.776 * (-special.log_ndtr(-first)) ** (1 / 1.471)
    t = np.exp(0.1 + 1.489 * h**0.1901 + (0.04 + 0.1748 * np.exp(-0.2243 * h)) * second)
    weights = np.exp(-(first**2 + second**2) / 2) * 0.02**2 / (2 * np.pi)
    root = optimize.brentq(lambda x: np.log((weights * survival(np.exp(x), h, t)).sum() / PE + 1e-30), 0, 9, xtol=1e-4)
    return float(np.exp(root))


def campaign(sea: bc.Model, survival: Survival, seed: int) -> list[float]:
    """The value, its band, and whether it was warned of."""
    random = np.random.default_rng(seed)

    def simulator(hs: Numbers, t: Numbers) -> Numbers:
        chance, low, high = random.uniform(size=len(hs)), np.full(len(hs), -20.0), np.full(len(hs), 20.0)
        for _ in range(40):
            middle = (low + high) / 2
            is_above = survival(np.exp(middle), hs, t) > chance
            low, high = np.where(is_above, middle, low), np.where(is_above, high, middle)
        return np.where(low == -20, 0, np.exp(low))

    runs = bc.run_simulator(sea, simulator, return_period=50, runs=200, seed=seed)
    found = bc.response(sea, results=runs, return_period=50, kind="iform", force=True)
    return [
        *found.responses.loc[0, ["by_states", "lower", "upper"]],
        any(d.severity != "note" for d in found.diagnostics),
    ]


def main(count: int) -> None:
    warnings.simplefilter("ignore", bc.DiagnosticWarning)
    sea = bc.read_model(Path(__file__).parent.parent / "tests/reference/models/north_atlantic.toml")
    print(f"{'per cent':14}{'bias':>7}{'RMSE':>7}{'held':>7}{'warned':>8}{'either':>8}")
    for name, survival in SIMULATORS.items():
        right = truth(survival)
        value, lower, upper, warned = np.array([campaign(sea, survival, seed + 1) for seed in range(count)]).T
        errors, held = 100 * (value / right - 1), (lower <= right) & (right <= upper)
        shares = "".join(f"{100 * each.mean():8.0f}" for each in (held, warned, held | (warned > 0)))
        print(f"{name:14}{errors.mean():+7.1f}{np.sqrt((errors**2).mean()):6.1f}{shares}", flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 20)
