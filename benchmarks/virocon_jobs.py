"""One job in virocon, as a process of its own. Usage: virocon_jobs.py JOB (PROBABILITY | RECORD). Prints JSON."""

import json
import sys
import time
from typing import Any

import numpy as np
import virocon


def wind_sea() -> virocon.GlobalHierarchicalModel:
    height = virocon.WeibullDistribution(alpha=0.605, beta=0.867, gamma=0.322)
    mu = virocon.DependenceFunction(lambda x, a=1.798, b=0.134: a * x**b)
    sigma = virocon.DependenceFunction(lambda x, a=0.042, b=0.224, c=-0.5: a + b * np.exp(c * x))
    period = {
        "distribution": virocon.LogNormalDistribution(),
        "conditional_on": 0,
        "parameters": {"mu": mu, "sigma": sigma},
    }
    return virocon.GlobalHierarchicalModel([{"distribution": height}, period])


def run(job: str, argument: str) -> list[Any]:
    if job == "fit":
        distributions, methods, _ = virocon.get_OMAE2020_Hs_Tz()
        virocon.GlobalHierarchicalModel(distributions).fit(virocon.read_ec_benchmark_dataset(argument), methods)
        return []
    if job == "highest density":
        contour = virocon.HighestDensityContour(
            wind_sea(), float(argument), limits=[(0, 20), (0, 20)], deltas=[0.05, 0.05]
        )
    elif job == "IFORM":
        contour = virocon.IFORMContour(wind_sea(), float(argument), n_points=360)
    else:
        contour = virocon.DirectSamplingContour(wind_sea(), float(argument), deg_step=5)
    return list(contour.coordinates.tolist())


if __name__ == "__main__":
    np.random.seed(1)
    start = time.perf_counter()
    vertices = run(*sys.argv[1:])
    print(json.dumps({"seconds": time.perf_counter() - start, "vertices": vertices}))
