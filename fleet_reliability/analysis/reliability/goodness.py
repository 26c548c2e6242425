"""Tests of fit as tables: Kolmogorov's, and the card study's classes with Pearson's χ²."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.reliability.study import Study
from fleet_reliability.analysis.result import Result
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.estimate import SIGNIFICANCE
from fleet_reliability.stats.life.classes import ClassTable, chi_square, class_table
from fleet_reliability.stats.life.families import FAMILIES
from fleet_reliability.stats.life.kolmogorov import PUBLISHED_LIMIT, bootstrap, kolmogorov

Classes = int | Sequence[float]


def kolmogorov_tests(study: Study, simulate: bool = False, seed: int = 0) -> Result:
    """With `simulate`, each family gets a bootstrap p-value."""
    rows, remarks = [], []
    for fitted in study.fits.fits:
        test = kolmogorov(study.data, fitted.distribution, study.steps)
        p_value = np.nan
        if simulate:
            try:
                simulated = bootstrap(fitted, seed=seed)
            except FleetError as refusal:
                remarks.append(str(refusal))
            else:
                p_value = simulated.p_value
                if simulated.lives < study.data.lives:
                    remarks.append(f"The p-values test a sample of {simulated.lives:,} lives.")
        rejected = None if np.isnan(p_value) else p_value <= SIGNIFICANCE
        published = (test.distance, test.statistic, test.within_published_limit)
        rows.append((fitted.family, *published, p_value, rejected))
    columns = ["family", "distance", "lambda", "within_published_limit", "p_value", "rejected"]
    table = pd.DataFrame(rows, columns=columns)
    if table["p_value"].notna().any():
        doubted = [FAMILIES[name].label for name in table["family"][table["rejected"].eq(True)]]
        remarks.append(f"The simulation rejects {wording.listing(doubted) or 'no family'}.")
    words = (
        f"The bus study accepts a fit with λ = D√n under {PUBLISHED_LIMIT}. That limit holds only "
        "for known parameters and no running lives; a simulated p-value allows for both, and for "
        "rounding."
    )
    return study.view(
        " ".join([words, *dict.fromkeys(remarks)]),
        {"kolmogorov": table if simulate else table[columns[:4]]},
        {
            "distance": "Widest gap D",
            "lambda": "λ",
            "within_published_limit": f"Under {PUBLISHED_LIMIT}",
            "p_value": "p",
            "rejected": "Rejected at 5%",
        },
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


def class_tables(study: Study, classes: Classes = 10, trim: bool = False) -> Result:
    table = class_table(study.data, classes, trim)
    sentences = [f"The class table uses the {table.lives:,} complete lives only."]
    if table.left_out:
        others = wording.count(table.left_out, "life", "lives")
        sentences.append(
            f"It leaves out {others} still running or not seen from the start, so its mean is "
            "biased, as a rule low; the fits use them all."
        )
    if trim:
        sentences.append(
            f"Trimming above mean + 3σ removed {table.trimmed:,}, which biases the mean low."
        )
    summary = {"lives": table.lives, "mean": table.mean, "sd": table.sd}
    summary |= {"maximum": table.maximum, "intensity": table.intensity}
    return study.view(
        " ".join(sentences),
        {
            "class_summary": pd.DataFrame([summary]),
            "classes": _classes(table),
            "chi_square": _chi_square(table),
        },
        {
            "sd": study.measured("Standard deviation"),
            "maximum": study.measured("Longest"),
            "intensity": study.rate("Intensity 1/mean"),
            "lower": study.measured("From"),
            "upper": study.measured("To"),
            "working": "Working n(t)",
            "failed": "Failed m(t)",
            "reliability": "Working, R (%)",
            "unreliability": "Failed, Q (%)",
            "density": study.rate("Density f"),
            "hazard": study.rate("Hazard λ"),
            "expected_exponential": "Exponential expects",
            "expected_normal": "Normal expects",
            "merged_classes": "Classes after merging",
            "chi_square": "χ²",
            "critical_value": "Critical at 5%",
            "p_value": "p",
        },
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
        verdict = "rejected" if test.p_value < SIGNIFICANCE else "not rejected"
        rows.append(
            {
                "family": model.family.name,
                "merged_classes": test.observed.size,
                "chi_square": test.statistic if test.degrees_of_freedom else np.nan,
                "degrees_of_freedom": test.degrees_of_freedom,
                "critical_value": test.critical_value,
                "p_value": test.p_value,
                "verdict": verdict if test.degrees_of_freedom else "too few classes to test",
            }
        )
    return pd.DataFrame(rows)
