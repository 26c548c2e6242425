"""The parts that fail, and whether they are the same everywhere."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.environments import tables
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.result import Result
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.comparison.adaptation import homogeneity

_WEAK_FROM = 2
_MOST_ROWS = 2_000


def weak_links(comparison: Comparison, system: str = WHOLE_VEHICLE) -> Result:
    """The parts of one system, or of all for the whole vehicle."""
    parts = _part_failures(comparison, system)
    if parts.empty:
        why = "Weak links need the failed part on the repair cards, and none here names it."
        return tables.view(comparison, why, {}, system=system)
    in_cell = parts.groupby(["system", "environment"])["failures"].transform("sum")
    parts["share"] = parts["failures"] / in_cell
    parts["weak_link"] = (
        parts.groupby(["system", "part"])["failures"].transform("sum") >= _WEAK_FROM
    )

    of_system = parts.groupby("system")
    alike = of_system.agg(parts=("part", "nunique"), part_failures=("failures", "sum"))
    weak = parts[parts["weak_link"]].groupby("system")["part"].nunique()
    alike["weak_links"] = weak.reindex(alike.index, fill_value=0)
    alike["homogeneity"] = homogeneity(
        of_system.size().to_numpy(), alike["parts"].to_numpy(), len(comparison.names)
    )
    totals = parts.groupby(["system", "part"])["failures"].sum()
    (its_system, worst), by = totals.idxmax(), comparison.by
    if totals.max() < _WEAK_FROM:
        summary = "No part has failed twice, so there is no weak link yet."
    else:
        summary = (
            f"The part that fails most is {worst}: {wording.count(int(totals.max()), 'time')}, "
            f"{wording.percent(totals.max() / totals[its_system].sum())} of the part failures in "
            f"{its_system}. A weak link is a part that failed at least twice."
        )
    summary += f" Homogeneity is 1 if the same parts fail in every {by}, and 0 if each has its own."
    notes = []
    if len(parts) > _MOST_ROWS:
        notes = [f"Weak links lists the {_MOST_ROWS:,} commonest of {len(parts):,} rows."]
        parts = parts.nlargest(_MOST_ROWS, "failures")
    order = ["system", "environment", "failures", "part"]
    parts = parts.sort_values(order, ascending=[True, True, False, True], ignore_index=True)
    found = {"weak_links": parts, "homogeneity": alike.reset_index()}
    return tables.view(comparison, summary, found, notes, system)


def _part_failures(comparison: Comparison, system: str) -> pd.DataFrame:
    """Two cards for one part in a visit are one failure of it."""
    cards = comparison.history.cards
    wanted = (cards["kind"] == "corrective") & cards["part"].notna() & cards["system"].notna()
    if system != WHOLE_VEHICLE:
        wanted &= cards["system"] == system
    group = comparison.grouping.codes(cards)
    rows = np.flatnonzero(wanted.to_numpy() & (group >= 0))
    coded = pd.DataFrame(
        {"system": ages.codes(cards["system"])[rows], "environment": group[rows]}
        | {"part": ages.codes(cards["part"])[rows], "visit": cards["visit"].to_numpy()[rows]}
    )
    counts = coded.drop_duplicates().groupby(["system", "environment", "part"]).size()
    counts = counts.reset_index(name="failures")
    return counts.assign(
        system=cards["system"].cat.categories[counts["system"]],
        environment=pd.Index(comparison.names, dtype="str")[counts["environment"]],
        part=cards["part"].cat.categories[counts["part"]],
    )
