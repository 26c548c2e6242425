"""How likely each repair was to be followed by a repeat, whoever did it."""

import numpy as np


def expected_repeats(job: np.ndarray, chance: np.ndarray, repeated: np.ndarray) -> np.ndarray:
    """The fleet's usual for that kind of job, given the vehicle's own `chance` of failing anyway.

    Within each kind of job they add up to the repeats seen.
    """
    repairs = np.bincount(job)
    repeats, by_chance = np.bincount(job, repeated), np.bincount(job, chance)
    with np.errstate(divide="ignore", invalid="ignore"):
        not_holding = ((repeats - by_chance) / (repairs - by_chance))[job]
        # Wear-out gives fewer repeats than chance; taking the shortfall off would go below zero.
        scaled_down = chance * np.nan_to_num(repeats / by_chance)[job]
        return np.where(
            (repeats > by_chance)[job], chance + not_holding * (1 - chance), scaled_down
        )
