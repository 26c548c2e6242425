"""Failures and their cost along the vehicles' age."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.grouping import By, Grouping
from fleet_reliability.analysis.common.implausible import implausible_columns
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence.messages import Finding, Note
from fleet_reliability.analysis.recurrence.results import PER, Curves, MeanIntensity, context_of
from fleet_reliability.analysis.result import ABSENT, named
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.comparison.groups import group_rates
from fleet_reliability.stats.comparison.regression import Pieces
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.stats.recurrence.cumulative import mean_cumulative
from fleet_reliability.stats.recurrence.power_law import PowerLaw
from fleet_reliability.stats.recurrence.streams import Streams
from fleet_reliability.text.messages import Message, counted

MOST_GROUPS = 8
_MOST_BANDS, _FAILURES_A_BAND = 12, 10
_ROUND_WIDTHS = np.array([1, 2, 2.5, 5, 10])


def cumulative(streams: Streams, amounts: np.ndarray | None = None, **names: str) -> pd.DataFrame:
    """The mean cumulative function, after the columns that say whose it is."""
    curve = mean_cumulative(streams, amounts)
    return pd.DataFrame(
        {name: pd.Series([value] * len(curve.age), dtype="str") for name, value in names.items()}
        | {"age": curve.age, "mcf": curve.value, "se": curve.error}
        | {"low": curve.low, "high": curve.high, "at_risk": curve.at_risk}
    )


def intensity(streams: Streams, power_law: PowerLaw | None = None) -> pd.DataFrame:
    """Failures per `PER` of running, in round bands of age."""
    youngest, oldest = streams.entry.min(), streams.exit.max()
    rough = (oldest - youngest) / np.clip(streams.failures // _FAILURES_A_BAND, 2, _MOST_BANDS)
    widths = _ROUND_WIDTHS * 10.0 ** np.floor(np.log10(rough))
    width = widths[np.searchsorted(widths, rough * (1 - 1e-9))]
    edges = np.arange(youngest // width, np.ceil(oldest / width) + 1) * width
    table = _in_bands(streams, edges)
    start, end = np.maximum(table["age_from"], youngest), np.minimum(table["age_to"], oldest)
    table["power_law"] = PER * power_law.mean_intensity(start, end) if power_law else np.nan
    return table


def mean_intensity(history: History, system: str, start: float, end: float) -> MeanIntensity:
    """The rail study's z(t1, t2)."""
    if not 0 <= start < end < np.inf:
        raise FleetError("The two ages must be zero or more, and the second above the first.")
    streams = ages.streams(history, system).between(start, end)
    context, until = context_of(history), history.amount(end)
    if not streams.vehicles:
        return MeanIntensity(
            context=context, findings=[Finding.AGES_UNSEEN(start=start, end=until)]
        )
    table = _in_bands(streams, np.array([start, end]))
    finding = Finding.MEAN_INTENSITY(
        start=start,
        end=until,
        intensity=Estimate(*table[["intensity", "low", "high"]].iloc[0]),
        system=named(system),
        per=history.amount(PER),
    )
    return MeanIntensity(context=context, findings=[finding], mean_intensity=table)


def by_group(history: History, system: str, by: By | None, cost: bool = False) -> Curves:
    """Cumulative failures or repair cost of the largest groups; without `by`, the fleet's cost."""
    failures, costs, context = ages.failures_of(history, system), None, context_of(history)
    notes: list[Message] = []
    if cost:
        failures, costs, notes = _costs(history, system)
        if costs is None:
            return Curves(context=context, findings=[Finding.NEEDS_COSTS()])
    parts: dict[str, np.ndarray | None] = {"All vehicles": None}
    if by:
        grouping = Grouping.of(history, by)
        group = grouping.codes(history.spans)
        parts = {grouping.names[code]: group == code for code in grouping.largest(MOST_GROUPS)}
        if not parts:
            return Curves(context=context, findings=[Finding.NO_GROUPS(by=by)])
        if len(grouping.names) > len(parts):
            notes.append(Note.LARGEST_GROUPS(count=len(parts), by=by))
    curves, spared = [], []
    for name, spans in parts.items():
        streams = ages.streams(history, system, spans, failures)
        amounts = None if costs is None else costs[streams.failure_row]
        curves.append(cumulative(streams, amounts, system=system, group=name))
        spared += [name] * (not streams.failures)
        if (start := streams.entry.min(initial=np.inf)) > 0.01 * streams.exit.max(initial=np.inf):
            notes.append(Note.CURVE_STARTS_LATE(group=name, age=history.amount(start)))
    if spared:
        notes.append(Note.NO_CURVE(groups=spared))
    rows = pd.concat(curves, ignore_index=True)
    return Curves(
        context=context,
        findings=[Finding.ON_CURVES(cost=cost, system=named(system))],
        notes=notes,
        mcf_by_group=ABSENT if cost else rows,
        cost_mcf=rows if cost and not by else ABSENT,
        cost_mcf_by_group=rows if cost and by else ABSENT,
        by=by,
        groups=history.environments if by == By.ENVIRONMENT else list(parts),
    )


def _costs(history: History, system: str) -> tuple[pd.DataFrame, np.ndarray | None, list[Message]]:
    failures = history.failures(system)
    failures = failures[failures["counted"]]
    placed = history.in_spans(failures["visit"].to_numpy())
    cost, unknown = failures["cost"], int(failures["cost"].isna().sum())
    if 2 * unknown > len(cost) or not cost.sum() > 0:
        return placed, None, []
    notes = [
        each.finding for each in history.remember(implausible_columns) if each.column == "cost"
    ]
    notes += counted([Note.MEAN_COST_TAKEN(count=unknown)])
    return placed, cost.fillna(cost.mean()).to_numpy(), notes


def _in_bands(streams: Streams, edges: np.ndarray) -> pd.DataFrame:
    failures, exposure = streams.failures_in(edges), streams.exposure_in(edges)
    window, band = np.nonzero(exposure > 0)
    pieces = Pieces(window, streams.vehicle[window], failures[window, band], exposure[window, band])
    seen, group = np.unique(band, return_inverse=True)
    rates = group_rates(pieces, group, len(seen))
    _, shortest, longest = rates.mtbf_interval()
    return pd.DataFrame(
        {
            "age_from": edges[seen],
            "age_to": edges[seen + 1],
            "vehicles": rates.vehicles,
            "failures": rates.failures.round().astype(int),
            "exposure": rates.exposure,
            "intensity": PER * rates.failures / rates.exposure,
            "low": PER / longest,
            "high": PER / shortest,
        }
    )
