"""Fits the lives in the first file; writes log-likelihoods to the second; prints CPU seconds."""

import sys
import time

import numpy as np
import surpyval

FAMILIES = (surpyval.Exponential, surpyval.Weibull, surpyval.Normal, surpyval.LogNormal)


def fit_group(lives: np.ndarray) -> list[float]:
    heights = []
    for family in FAMILIES:
        model = family.fit(x=lives[:, 1], c=1 - lives[:, 2].astype(int))
        for name in model.parameter_names:
            model.param_cb(name, method="wald")
        heights.append(-model.neg_ll())
    return heights


if __name__ == "__main__":
    table = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1)
    groups = [table[table[:, 0] == group] for group in np.unique(table[:, 0])]
    seconds = np.inf
    for _ in range(int(sys.argv[3])):
        started = time.process_time()
        results = [fit_group(group) for group in groups]
        seconds = min(seconds, time.process_time() - started)
    np.savetxt(sys.argv[2], np.ravel(results))
    print(seconds)
