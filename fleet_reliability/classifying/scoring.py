"""A score for every label, from one linear SVM for each system that the labels name."""

import re
import warnings

import numpy as np
from scipy import sparse, special
from sklearn import config_context
from sklearn.preprocessing import normalize
from sklearn.svm import LinearSVC

from fleet_reliability.classifying.features import Weights
from fleet_reliability.text.spelling import fold

_SEPARATORS = re.compile(r"[_/+,;|&]")
_COST = 1.0
_POWER, _LEAST_EVIDENCE = 1 / 3, 0.1
_UNTAUGHT = -1.2  # the score of a label that a fold has no example of


def named_in(labels: np.ndarray) -> sparse.csr_matrix:
    """A row a label, marking the labels that it stands for: itself, or those that it joins.

    The cards of "Engine / Cooling" then teach both systems, and are known by the words of both.
    Learnt as a third system, they would teach that those words mean neither.
    """
    parts = [[fold(part).strip() for part in _SEPARATORS.split(label)] for label in labels]
    single = {own[0]: place for place, own in enumerate(parts) if len(own) == 1}
    marks = sparse.lil_matrix((len(labels), len(labels)))
    taken = set()
    for place, own in enumerate(parts):
        named = {single.get(part, place) for part in own} if len(own) > 1 else set()
        if len(named) < 2 or frozenset(named) in taken:  # each must differ from all the others
            named.add(place)
        taken.add(frozenset(named))
        marks[place, sorted(named)] = 1
    return marks.tocsr()


class Scorer:
    """`labels` are the texts' rows in `named`, which `named_in` gives."""

    def __init__(
        self, blocks: list[sparse.csr_matrix], labels: np.ndarray, named: sparse.csr_matrix
    ) -> None:
        self._weighted = Weights(blocks)
        self._named = named[:, np.unique(named.indices)]
        self._untaught = np.bincount(labels, minlength=named.shape[0]) == 0
        features, targets = self._weighted(blocks), self._named[labels].toarray().T > 0
        texts_with = features.getnnz(axis=0)
        self._slopes = np.zeros((features.shape[1], len(targets)), np.float32)
        self._squares = np.ones_like(self._slopes)
        self._intercepts = np.where(targets.any(axis=1), -_UNTAUGHT, _UNTAUGHT)
        for place in np.flatnonzero(targets.any(axis=1) & ~targets.all(axis=1)):
            own = targets[place]
            scale = _telling(features[own].getnnz(axis=0), texts_with, own.mean())
            scaled = features.copy()
            scaled.data *= scale[scaled.indices]
            # Balanced, or a rare label's cards would go to the common ones and skew the rates.
            svm = LinearSVC(
                C=_COST, class_weight="balanced", tol=0.01, max_iter=100, random_state=0
            )
            with warnings.catch_warnings(), config_context(assume_finite=True):
                warnings.simplefilter("ignore", UserWarning)  # of slow convergence
                svm.fit(normalize(scaled, copy=False), own)
            self._slopes[:, place], self._squares[:, place] = svm.coef_[0] * scale, scale**2
            self._intercepts[place] = svm.intercept_[0]

    def __call__(self, blocks: list[sparse.csr_matrix]) -> tuple[np.ndarray, np.ndarray]:
        """Each text's score for each label, and its share of known letters."""
        features = self._weighted(blocks).astype(np.float32)
        lengths = np.sqrt(features.power(2) @ self._squares).clip(min=1e-9)
        scores = (features @ self._slopes / lengths + self._intercepts) @ self._named.T
        scores[:, self._untaught] = scores[:, self._untaught].clip(max=_UNTAUGHT)
        known = blocks[0][:, self._weighted.columns[0]].getnnz(axis=1)
        return scores, known / np.maximum(blocks[0].getnnz(axis=1), 1)


def _telling(own: np.ndarray, among: np.ndarray, share: float) -> np.ndarray:
    """Each feature's scale, by the G-test of `own` texts `among` all that have it.

    One word often decides the system, and a few examples cannot outweigh the others by themselves.
    """
    evidence = special.rel_entr(own, among * share)
    evidence += special.rel_entr(among - own, among * (1 - share))
    return np.asarray((2 * evidence + _LEAST_EVIDENCE) ** _POWER)
