"""Tests of fit as tables: Kolmogorov's, and the card study's classes with Pearson's χ²."""

import re
from collections.abc import Sequence
from enum import StrEnum

import numpy as np
import pandas as pd

from fleet_reliability.analysis.reliability.messages import Finding
from fleet_reliability.analysis.reliability.results import ClassTables, KolmogorovTests
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import SIGNIFICANCE
from fleet_reliability.stats.life.classes import (
    ClassTable,
    TooFewLivesError,
    chi_square,
    class_table,
)
from fleet_reliability.stats.life.families import FAMILIES
from fleet_reliability.stats.life.kolmogorov import PUBLISHED_LIMIT, kolmogorov

Classes = int | Sequence[float]


class ChiSquareVerdict(StrEnum):
    REJECTED = "rejected"
    NOT_REJECTED = "not rejected"
    UNTESTED = "too few classes to test"


def kolmogorov_tests(study: Study, simulate: bool = False, seed: int = 0) -> KolmogorovTests:
    """Kolmogorov's test of each fitted family; with `simulate`, with a bootstrap p-value."""
    if study.data.between:
        return KolmogorovTests(context=study.context, findings=[Finding.NEEDS_EXACT_AGES()])
    rows, said = [], [Finding.ON_KOLMOGOROV(limit=PUBLISHED_LIMIT)]
    for fitted in study.fits.fits:
        test = kolmogorov(study.data, fitted.distribution, study.steps)
        p_value = np.nan
        if simulate:
            try:
                simulated = study.simulated_test(fitted, seed)
            except FleetError as refusal:
                said.append(Finding.REFUSED(reason=str(refusal)))
            else:
                p_value = simulated.p_value
                if simulated.lives < study.data.lives:
                    said.append(Finding.SAMPLE_TESTED(lives=simulated.lives))
        rejected = None if np.isnan(p_value) else p_value <= SIGNIFICANCE
        published = (test.distance, test.statistic, test.within_published_limit)
        rows.append((fitted.family, *published, p_value, rejected))
    columns = ["family", "distance", "lambda", "within_published_limit", "p_value", "rejected"]
    table = pd.DataFrame(rows, columns=columns)
    if table["p_value"].notna().any():
        doubted = table["family"][table["rejected"].eq(True)]
        said.append(Finding.FAMILIES_REJECTED(families=[FAMILIES[name].label for name in doubted]))
    return KolmogorovTests(
        context=study.context,
        findings=list(dict.fromkeys(said)),
        kolmogorov=table if simulate else table[columns[:4]],
    )


def parse_classes(text: str) -> Classes:
    """One whole number is a number of equal classes; several numbers are lower edges."""
    words = re.split(r"[\s,;]+", text.strip(" ,;"))
    try:
        return int(words[0]) if len(words) == 1 else tuple(float(word) for word in words)
    except ValueError:
        raise FleetError(
            "Give a number of classes, such as 10, or their lower edges, such as 0 2000 4000."
        ) from None


def class_tables(study: Study, classes: Classes = 10, trim: float | None = None) -> ClassTables:
    try:
        table = class_table(study.data.at_midpoints, classes, bool(trim), trim or 0)
    except TooFewLivesError as refusal:
        return ClassTables(context=study.context, findings=[Finding.REFUSED(reason=str(refusal))])
    said = [Finding.COMPLETE_LIVES_ONLY(lives=table.lives)]
    said += [Finding.AT_MIDPOINTS()] * study.data.between
    if table.left_out:
        said.append(Finding.LIVES_LEFT_OUT(lives=table.left_out))
    if trim:
        said.append(Finding.TRIMMED(lives=table.trimmed, limit=trim))
    summary = {"lives": table.lives, "mean": table.mean, "sd": table.sd}
    summary |= {"maximum": table.maximum, "intensity": table.intensity}
    return ClassTables(
        context=study.context,
        findings=said,
        class_summary=pd.DataFrame([summary]),
        classes=_classes(table),
        chi_square=_chi_square(table),
    )


def _classes(table: ClassTable) -> pd.DataFrame:
    expected = {
        f"expected_{model.family.name}": -table.lives * np.diff(model.reliability(table.edges))
        for model in table.models()
    }
    return pd.DataFrame(
        {
            "lower": table.edges[:-1],
            "upper": table.edges[1:],
            "failures": table.counts.astype(int),
            "working": table.working_at_end.astype(int),
            "failed": table.failed_by_end.astype(int),
            "reliability": table.reliability,
            "unreliability": table.unreliability,
            "density": table.density,
            "hazard": table.hazard,
        }
        | expected
    )


def _chi_square(table: ClassTable) -> pd.DataFrame:
    rows = []
    for model in table.models():
        test = chi_square(table.edges[:-1], table.counts, model)
        verdict = (
            ChiSquareVerdict.REJECTED
            if test.p_value < SIGNIFICANCE
            else ChiSquareVerdict.NOT_REJECTED
        )
        rows.append(
            {
                "family": model.family.name,
                "merged_classes": test.observed.size,
                "chi_square": test.statistic if test.degrees_of_freedom else np.nan,
                "degrees_of_freedom": test.degrees_of_freedom,
                "critical_value": test.critical_value,
                "p_value": test.p_value,
                "verdict": verdict if test.degrees_of_freedom else ChiSquareVerdict.UNTESTED,
            }
        )
    return pd.DataFrame(rows)
