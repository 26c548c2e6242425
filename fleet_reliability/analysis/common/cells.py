"""The MTBF of each system in each environment."""

import math

import pandas as pd

from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.grouping import By, Grouping
from fleet_reliability.analysis.history import History
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.comparison.adaptation import capped_mean


def mean_lives(history: History, cap: float | None = None) -> pd.DataFrame:
    """`system`, `environment`, `failures`, `exposure` and `mtbf`, which is at most `cap`.

    The systems are the whole vehicle and each one that failed. A cell without failures has the
    cap, or NaN if there is none; a cell without exposure has NaN.
    """
    check_cap(cap)
    grouping = Grouping.of(history, By.ENVIRONMENT)
    run, cells = history.spans["exposure"].to_numpy(), []
    for system in ages.failing_systems(history):
        failures = grouping.totals(ages.span_counts(history, system))
        exposure = grouping.totals(run * ages.fitted_spans(history, system))
        cells.append(
            pd.DataFrame(
                {
                    "system": system,
                    "environment": pd.array(grouping.names, dtype="str"),
                    "failures": failures.astype(int),
                    "exposure": exposure,
                    "mtbf": capped_mean(exposure, failures, cap),
                }
            )
        )
    return pd.concat(cells, ignore_index=True)


def check_cap(cap: float | None) -> None:
    if cap is not None and not (math.isfinite(cap) and cap > 0):
        raise FleetError(f"The overhaul cap must be a number above zero, not {cap:g}.")
