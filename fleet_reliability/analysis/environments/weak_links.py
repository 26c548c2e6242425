"""The parts that fail, and whether they are the same everywhere."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.environments.comparison import Comparison
from fleet_reliability.analysis.environments.messages import Finding, Note
from fleet_reliability.analysis.environments.results import WeakLinks
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.comparison.adaptation import homogeneity

_WEAK_FROM = 2
_MOST_ROWS = 2_000


def weak_links(comparison: Comparison, system: str = WHOLE_VEHICLE) -> WeakLinks:
    """The parts of one system, or of all for the whole vehicle."""
    parts = _part_failures(comparison, system)
    if parts.empty:
        return WeakLinks(findings=[Finding.NO_PARTS()])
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
        np.asarray(of_system.size(), float), alike["parts"].to_numpy(float), len(comparison.names)
    )
    totals = parts.groupby(["system", "part"])["failures"].sum()
    worst, most = totals.reset_index().loc[totals.argmax()], totals.max()
    finding = Finding.NO_WEAK_LINK()
    if most >= _WEAK_FROM:
        share = most / totals[worst["system"]].sum()
        finding = Finding.WEAKEST_LINK(
            part=worst["part"], failures=most, share=share, system=worst["system"]
        )
    notes = []
    if len(parts) > _MOST_ROWS:
        notes = [Note.COMMONEST_PARTS(listed=_MOST_ROWS, rows=len(parts))]
        parts = parts.nlargest(_MOST_ROWS, "failures")
    order = ["system", "environment", "failures", "part"]
    parts = parts.sort_values(order, ascending=[True, True, False, True], ignore_index=True)
    return WeakLinks(
        context=comparison.context,
        findings=[finding, Finding.ON_HOMOGENEITY(by=comparison.by)],
        notes=notes,
        weak_links=parts,
        homogeneity=alike.reset_index(),
    )


def _part_failures(comparison: Comparison, system: str) -> pd.DataFrame:
    """Failures by part and group. Two cards for one part in a visit count once."""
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
    sizes = coded.drop_duplicates().groupby(["system", "environment", "part"]).size()
    counts = sizes.reset_index(name="failures")
    return counts.assign(
        system=cards["system"].cat.categories[counts["system"]],
        environment=pd.Index(comparison.names, dtype="str")[counts["environment"]],
        part=cards["part"].cat.categories[counts["part"]],
    )
