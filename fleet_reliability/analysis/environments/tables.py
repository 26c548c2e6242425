"""A comparison as tables."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.environments.comparison import LEVEL, Comparison, Tested
from fleet_reliability.analysis.environments.options import Basis
from fleet_reliability.analysis.environments.results import Verdict
from fleet_reliability.stats.comparison import adaptation as indices
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES


def adaptation(comparison: Comparison, system: str) -> pd.DataFrame:
    """Each group's MTBF and index. With no failures and no cap, only lower limits are given."""
    counts, means = comparison.plain(system).rates, comparison.means(system)
    low, high = indices.index_interval(means.value, means.draws)
    at_least = np.isnan(means.value) & ~np.isnan(means.low)
    best = np.fmax.reduce(means.value, initial=np.nan)
    table = pd.DataFrame(
        {
            "system": system,
            "environment": comparison.names,
            "vehicles": counts.vehicles,
            "failures": counts.failures.round().astype(int),
            "exposure": counts.exposure,
            "mtbf": means.value,
            "mtbf_low": means.low,
            "mtbf_high": means.high,
            "index": indices.adaptation_index(means.value),
            "index_low": np.where(at_least, np.minimum(means.low / best, 1), low),
            "index_high": high,
            "thin": counts.failures < FEWEST_FAILURES,
        }
    )
    if comparison.basis == Basis.FITTED:
        table["family"] = pd.Series(
            [fit.family if fit else None for fit in comparison.fits(system)]
        )
    return table


def sensitivity(comparison: Comparison, systems: list[str]) -> pd.DataFrame:
    """How much each system's index varies between groups, the most sensitive first."""
    rows = []
    for system in systems:
        found = indices.sensitivity(indices.adaptation_index(comparison.means(system).value))
        p_value = comparison.p_values.get(system, np.nan)
        rows.append(
            {"system": system, "mean": found.mean, "sd": found.sd, "cv": found.cv}
            | {"instability": found.instability, "stability": found.stability}
            | {"p_adjusted": p_value, "differs": p_value < LEVEL}
        )
    return pd.DataFrame(rows).sort_values("cv", ascending=False, kind="stable", ignore_index=True)


def pairs(comparison: Comparison, system: str) -> pd.DataFrame:
    """Every two groups compared, the smallest p-value first."""
    table = pair_rows(comparison, comparison.tested(system), comparison.p_of_pairs(system))
    table.insert(0, "system", system)
    table["intervals_apart"] = comparison.plain(system).pairs.apart
    return table.sort_values(["p_adjusted", "p_value"], kind="stable", ignore_index=True)


def pair_rows(comparison: Comparison, tested: Tested, p_adjusted: np.ndarray) -> pd.DataFrame:
    found, names = tested.pairs, np.array(comparison.names, dtype=object)
    failures = tested.rates.failures.round().astype(int)
    verdict = np.select(
        [p_adjusted < LEVEL, found.confounded, np.isnan(p_adjusted)],
        [Verdict.DIFFERENT, Verdict.CONFOUNDED, Verdict.UNTESTED],
        Verdict.CHANCE,
    )
    return pd.DataFrame(
        {
            "worse": names[found.worse],
            "better": names[found.better],
            "worse_failures": failures[found.worse],
            "better_failures": failures[found.better],
            "ratio": found.ratio,
            "ratio_low": found.low,
            "ratio_high": found.high,
            "p_value": found.p_value,
            "p_adjusted": p_adjusted,
            "verdict": verdict,
        }
    )


def contrasts(all_pairs: pd.DataFrame) -> pd.DataFrame:
    """A contrast for each system that differs, with the most failures at stake first.

    It is the largest at its lower limit; a thin cell's luck would make it larger than it is.
    """
    real = all_pairs[all_pairs["verdict"] == Verdict.DIFFERENT]
    real = real.assign(
        firm=real["better_failures"] >= FEWEST_FAILURES,
        extra_failures=(real["worse_failures"] * (1 - 1 / real["ratio"])).round().astype(int),
    )
    real = real.sort_values(["firm", "ratio_low"], ascending=False).drop_duplicates("system")
    columns = ["system", "worse", "better", "ratio", "ratio_low", "ratio_high", "extra_failures"]
    return real[columns].sort_values("extra_failures", ascending=False, ignore_index=True)


def families(cells: pd.DataFrame) -> pd.DataFrame:
    """The best family of each cell, with a column for each group, as the bus study prints it."""
    wide = cells.pivot(index="system", columns="environment", values="family")
    wide = wide.reindex(index=cells["system"].unique(), columns=cells["environment"].unique())
    wide.columns = pd.Index([f"{name} " if name == "system" else name for name in wide.columns])
    return wide.reset_index()
