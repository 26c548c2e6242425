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


def matched(
    expected: np.ndarray, repeated: np.ndarray, cell: np.ndarray, who: np.ndarray, prior: float
) -> np.ndarray:
    """The expected repeats, scaled by how others than `who` did in the same cell.

    Cells count from 0. `prior` is how many expected repeats a cell needs before its own record
    counts for half.
    """
    own = cell.astype(np.int64) * (int(who.max(initial=0)) + 2) + who + 1
    if own.max(initial=0) > len(own):  # too sparse to be counted as they are
        own = _numbered(own)
    seen, due = (
        np.bincount(cell, each)[cell] - np.bincount(own, each)[own] for each in (repeated, expected)
    )
    return np.asarray(expected * (seen + prior) / (due + prior))


def _numbered(keys: np.ndarray) -> np.ndarray:
    """A small number for each distinct key. With few alike, a sort is far quicker than a hash."""
    bits = len(keys).bit_length()
    ordered = np.sort(keys << bits | np.arange(len(keys)))
    numbers = np.empty_like(keys)
    numbers[ordered & (1 << bits) - 1] = np.cumsum(np.diff(ordered >> bits, prepend=0) > 0)
    return numbers
