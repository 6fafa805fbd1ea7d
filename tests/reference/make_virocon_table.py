"""Prints virocon_north_atlantic.csv. Run it with build-python/bin/python."""

import numpy as np
import virocon

height = virocon.WeibullDistribution(alpha=2.776, beta=1.471, gamma=0.8888)
mu = virocon.DependenceFunction(lambda x, a=0.1, b=1.489, c=0.1901: a + b * x**c)
sigma = virocon.DependenceFunction(lambda x, a=0.04, b=0.1748, c=-0.2243: a + b * np.exp(c * x))
period = {
    "distribution": virocon.LogNormalDistribution(),
    "conditional_on": 0,
    "parameters": {"mu": mu, "sigma": sigma},
}
model = virocon.GlobalHierarchicalModel([{"distribution": height}, period])
probability = 3 / (25 * 365.25 * 24)
contours = [kind(model, probability, n_points=36).coordinates for kind in (virocon.IFORMContour, virocon.ISORMContour)]
print("iform_hs,iform_t,isorm_hs,isorm_t")
for row in np.hstack(contours):
    print(",".join(f"{value:.14g}" for value in row))
