"""Beyond one fitted curve: an assumed shape, a fit for each failure mode, and two populations."""

from dataclasses import astuple
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gamma

from fleet_reliability.analysis.reliability.messages import Finding, Note, Phrase
from fleet_reliability.analysis.reliability.results import AssumedShape, Modes, TwoPopulations
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.stats.estimate import Estimate, interval_columns
from fleet_reliability.stats.life import competing, weibayes
from fleet_reliability.stats.life.fitted import LifeFit
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES, NoEstimateError, fit
from fleet_reliability.stats.life.mixture import CLEARLY_BETTER, early_and_wear

_MOST_MODES = 8
_LIVES = {"b10": 0.1, "median": 0.5}
_MODE_COLUMNS = [
    *("mode", "failures"),
    *(f"{name}{end}" for name in ("shape", "scale", *_LIVES) for end in ("", "_low", "_high")),
]


def assumed_shape(study: Study, shape: float) -> AssumedShape | None:
    if not study.data.lives:
        return None
    scale = weibayes.scale(study.data, shape, study.context.confidence)
    factors = {"scale": 1, "mean": gamma(1 + 1 / shape), "b10": (-np.log(0.9)) ** (1 / shape)}
    row: dict[str, Any] = {"shape": shape, "failures": study.data.failures}
    for name, factor in factors.items():
        row |= interval_columns(name, Estimate(*(factor * each for each in astuple(scale))))
    low, high = row["b10_low"], row["b10_high"]
    said = Finding.NONE_AT_ASSUMED_SHAPE(
        shape=shape, low=study.amount(low), level=study.context.level
    )
    if study.data.failures:
        said = Finding.AT_ASSUMED_SHAPE(
            shape=shape, b10=study.amount(row["b10"]), low=low, high=high
        )
    return AssumedShape(
        context=study.context,
        findings=[said],
        notes=[Note.ON_ASSUMED_SHAPE()],
        assumed_shape=pd.DataFrame([row]),
    )


def by_mode(study: Study) -> Modes | None:
    """None unless two modes have enough failures. The rarer ones are fitted as one."""
    data, modes = study.data, study.modes
    if modes is None or study.several:
        return None
    counts = np.bincount(modes.codes.astype(int) + 1, data.count * data.failed)[1:]
    common = np.argsort(-counts, kind="stable")[
        : min((counts >= FEWEST_FAILURES).sum(), _MOST_MODES)
    ]
    if len(common) < 2:
        return None
    masks = {str(modes.categories[code]): modes.codes == code for code in common}
    if (rest := data.failed & ~np.isin(modes.codes, common)).any():
        masks[str(Phrase.OTHER_MODES())] = rest
    fits = {name: _fit(study, own & data.failed) for name, own in masks.items()}
    rows = [_mode_row(name, each) for name, each in fits.items()]
    first = min(rows[: len(common)], key=lambda row: row["b10"])
    whole: dict[str, Any] = {"mode": str(Phrase.ALL_MODES()), "failures": data.failures}
    for name, share in _LIVES.items():
        whole |= interval_columns(name, competing.combined_life(list(fits.values()), share))
    return Modes(
        context=study.context,
        findings=[
            Finding.MODES(count=len(common), mode=first["mode"], b10=study.amount(first["b10"]))
        ],
        notes=[Note.ON_MODES()],
        modes=pd.DataFrame([*rows, whole], columns=_MODE_COLUMNS),
    )


def _fit(study: Study, own: np.ndarray) -> LifeFit:
    """A constant rate stands in where the failures cannot tell a shape."""
    lives = competing.of_mode(study.data, own)
    try:
        found = fit(lives, "weibull" if lives.failures >= FEWEST_FAILURES else "exponential")
    except NoEstimateError:
        found = fit(lives.at_midpoints, "exponential")
    return found.at(study.context.confidence)


def _mode_row(name: str, fitted: LifeFit) -> dict[str, Any]:
    row: dict[str, Any] = {"mode": name, "failures": fitted.data.failures}
    if fitted.data.failures >= FEWEST_FAILURES:
        lives = {each: fitted.quantile(share) for each, share in _LIVES.items()}
        for column, estimate in (fitted.parameter_estimates() | lives).items():
            row |= interval_columns(column, estimate)
    return row


def mixture(study: Study) -> TwoPopulations | None:
    # Runs between any of several parts, or on vehicles that differ, are a mix for another reason.
    best = None if study.several or study.pattern.within else study.fits.best
    if not (found := best and early_and_wear(best)):
        return None
    weak = found.share
    shares = weak, Estimate(1 - weak.value, 1 - weak.high, 1 - weak.low)
    rows = [
        {"population": str(name())}
        | interval_columns("share", share)
        | interval_columns("shape", shape)
        | interval_columns("scale", scale)
        for name, share, shape, scale in zip(
            (Phrase.WEAK, Phrase.SOUND), shares, found.shapes, found.scales, strict=True
        )
    ]
    early, late = (study.amount(each.value) for each in found.scales)
    return TwoPopulations(
        context=study.context,
        findings=[Finding.MIXTURE(share=weak.value, early=early, late=late)],
        notes=[Note.ON_MIXTURE(gain=CLEARLY_BETTER)],
        mixture=pd.DataFrame(rows).assign(bic_gain=found.bic_gain),
    )
