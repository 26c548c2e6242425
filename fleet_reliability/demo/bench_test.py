"""A synthetic bench test of two designs, as an example of a life table."""

import numpy as np
import pandas as pd

# Weibull shape and scale, in hours.
DESIGNS = {"Design A": (1.6, 850.0), "Design B": (3.0, 1500.0)}
_ON_TEST, _TEST_HOURS = 40, 2000


def bench_test() -> pd.DataFrame:
    generator = np.random.default_rng(1)
    lives = np.concatenate(
        [np.ceil(scale * generator.weibull(shape, _ON_TEST)) for shape, scale in DESIGNS.values()]
    )
    return pd.DataFrame(
        {
            "group": np.repeat(list(DESIGNS), _ON_TEST),
            "hours": np.minimum(lives, _TEST_HOURS).astype(int),
            "failed": (lives <= _TEST_HOURS).astype(int),
        }
    )
