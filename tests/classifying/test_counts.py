"""Each label should get about as many cards as it has."""

import numpy as np
from pytest import approx
from scipy import special

from fleet_reliability.classifying import quotas
from fleet_reliability.classifying.calibration import Calibration


def test_calibration_recovers_planted_chances_from_scores_that_favour_one_label():
    rng = np.random.default_rng(0)
    odds = rng.normal([1, 0, -2], 2, (20_000, 3))
    true = (odds + rng.gumbel(size=odds.shape)).argmax(axis=1)  # a draw from softmax(odds)
    scores = odds / 3 + [0.5, 0, -0.3]
    chances = Calibration(scores[:10_000], true[:10_000])(scores[10_000:])
    assert chances == approx(special.softmax(odds[10_000:], axis=1), abs=0.04)
    assert chances.sum(axis=0) == approx(np.bincount(true[10_000:]), rel=0.06)


def admitted(labels, chances, cards, expected):
    return list(quotas.admitted(*map(np.array, (labels, chances, cards, expected))))


def test_a_full_label_refuses_a_text_that_a_short_one_would_take():
    taken = admitted([0, 0, 1, 1], [0.6, 0.7, 0.35, 0.7], [1, 1, 1, 1], [1.2, 2.0])
    assert taken == [False, True, True, True]


def test_a_text_counts_with_all_its_cards():
    assert admitted([0, 0], [0.7, 0.6], [4, 3], [6.0]) == [True, True]  # 7 is nearer than 4
    assert admitted([0, 0], [0.7, 0.6], [4, 5], [6.0]) == [True, False]  # 4 is nearer than 9


def test_a_clear_text_is_always_taken_and_a_mere_guess_never():
    assert admitted([0, 1], [0.95, 0.2], [10, 1], [0.0, 50.0]) == [True, False]
