"""Holds each system to about as many cards as it should have.

Rates count cards. With one threshold for all, a system that is hard to tell loses its doubtful
cards and seems to fail less than it does, while an easy one collects those of others.
"""

import numpy as np

_CLEAR, _POSSIBLE = 0.8, 0.3


def admitted(
    labels: np.ndarray, chances: np.ndarray, cards: np.ndarray, expected: np.ndarray
) -> np.ndarray:
    """Which texts get their label. Each has so many `cards`; `labels` are places in `expected`.

    A label takes texts, surest first, while that brings it nearer to its expected number of cards.
    A clear text is taken in any case.
    """
    taken = chances >= _CLEAR
    possible = np.flatnonzero(chances >= _POSSIBLE)
    possible = possible[np.argsort(-chances[possible], kind="stable")]
    wanted = labels[possible]
    for label in np.unique(wanted):
        own = possible[wanted == label]
        taken[own] |= np.cumsum(cards[own]) - cards[own] / 2 <= expected[label]
    return taken
