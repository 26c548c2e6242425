"""Synthetic lives of known truth. Each trial says whether each of its intervals held it."""

import numpy as np
from scipy.optimize import brentq

from fleet_reliability.stats.life import competing, weibayes
from fleet_reliability.stats.life.data import LifeData
from fleet_reliability.stats.life.fitting import fit, fit_families
from fleet_reliability.stats.life.mixture import early_and_wear


def held(estimate, truth):
    return estimate.low <= truth <= estimate.high


def censored(lives, end):
    return LifeData(np.minimum(lives, end), lives <= end)


def inspected(rng, size=60, confidence=0.95):
    """Weibull 2 and 1,000, looked at every 200 to 400 until about 1,400."""
    lives, step = 1_000 * rng.weibull(2, size), rng.uniform(200, 400, size)
    found, end = np.ceil(lives / step) * step, np.floor(1_400 / step) * step
    data = LifeData(np.minimum(found, end), found <= end, working_at=np.minimum(found - step, end))
    weibull = fit(data, "weibull").at(confidence)
    shape, scale = weibull.parameter_estimates().values()
    b10 = 1_000 * (-np.log(0.9)) ** 0.5
    return {
        "shape": held(shape, 2),
        "scale": held(scale, 1_000),
        "B10": held(weibull.quantile(0.1), b10),
    }


def assumed_shape(rng):
    """Thirty lives with 2 to 6 failures expected."""
    data = censored(1_000 * rng.weibull(3, 30), rng.uniform(400, 600))
    return {"scale": held(weibayes.scale(data, 3), 1_000)}


def two_modes(rng):
    first, second = 3_000 * rng.weibull(1, 150), 1_000 * rng.weibull(4, 150)
    data = censored(np.minimum(first, second), 1_100)
    fits = [
        fit(competing.of_mode(data, own), "weibull") for own in (first < second, second < first)
    ]
    found = {"shape": held(fits[1].parameter_estimates()["shape"], 4)}
    for name, share in (("B10", 0.1), ("median", 0.5)):
        truth = brentq(lambda t, q=share: t / 3_000 + (t / 1_000) ** 4 + np.log1p(-q), 1, 5_000)
        found[f"combined {name}"] = held(competing.combined_life(fits, share), truth)
    return found


def mixed_lives(rng, size=400):
    """A fifth are Weibull 1.2 and 100, and the rest 4 and 1,000."""
    weak = rng.random(size) < 0.2
    return censored(
        np.where(weak, 100 * rng.weibull(1.2, size), 1_000 * rng.weibull(4, size)), 1_200
    )


def mixture(rng):
    if not (found := early_and_wear(fit_families(mixed_lives(rng)).best)):
        return {"offered": False}
    truths = {"early shape": 1.2, "wear shape": 4, "early scale": 100, "wear scale": 1_000}
    estimates = zip(truths.items(), (*found.shapes, *found.scales), strict=True)
    return {"offered": True, "share": held(found.share, 0.2)} | {
        name: held(each, truth) for (name, truth), each in estimates
    }


def no_mixture(rng):
    lives = (
        1_000 * rng.weibull(rng.uniform(0.7, 4), 200)
        if rng.random() < 0.5
        else rng.lognormal(7, 0.8, 200)
    )
    return {"offered": early_and_wear(fit_families(censored(lives, 1_500)).best) is not None}
