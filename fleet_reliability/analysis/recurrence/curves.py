"""Failures and their cost along the vehicles' age."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import ages
from fleet_reliability.analysis.common.grouping import Grouping
from fleet_reliability.analysis.common.implausible import doubts
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence.view import PER, amount, failure_words, view
from fleet_reliability.analysis.result import Result
from fleet_reliability.errors import FleetError
from fleet_reliability.stats.comparison.groups import group_rates
from fleet_reliability.stats.comparison.regression import Pieces
from fleet_reliability.stats.recurrence.cumulative import mean_cumulative
from fleet_reliability.stats.recurrence.power_law import PowerLaw
from fleet_reliability.stats.recurrence.streams import Streams

MOST_GROUPS = 8
LABELS = {
    "mcf": "Per vehicle so far",
    "se": "Standard error",
    "at_risk": "Vehicles seen",
    "power_law": "Power law",
}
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


def intensity_labels(history: History) -> dict[str, str]:
    unit = wording.unit_word(history.unit)
    return LABELS | {
        "age_from": f"From age ({unit})",
        "age_to": f"To age ({unit})",
        "intensity": f"Failures per {PER:,} {unit}",
    }


def mean_intensity(history: History, system: str, start: float, end: float) -> Result:
    """The rail study's z(t1, t2)."""
    if not 0 <= start < end < np.inf:
        raise FleetError("The two ages must be zero or more, and the second above the first.")
    failures = ages.failures_of(history, system)
    streams = ages.streams(history, failures).between(start, end)
    ages_in_words = f"From age {wording.number(start)} to {amount(history, end, 6)}"
    if not streams.vehicles:
        return view(history, system, f"{ages_in_words}, no vehicle was under observation.")
    table = _in_bands(streams, np.array([start, end]))
    row = next(table.itertuples())
    summary = (
        f"{ages_in_words}: {wording.about(row.intensity)} {failure_words(system)} per "
        f"{amount(history, PER)} ({wording.about(row.low)} to {wording.about(row.high)})."
    )
    return view(history, system, summary, {"mean_intensity": table}, [], intensity_labels(history))


def by_group(history: History, system: str, by: str | None, cost: bool = False) -> Result:
    """Cumulative failures or repair cost, of the fleet or of each of its largest groups."""
    failures, costs = ages.failures_of(history, system), None
    notes: list[str] = []
    what = f"cost of {failure_words(system)}" if cost else failure_words(system)
    if cost:
        failures, costs, notes = _costs(history, system)
        if costs is None:
            return view(history, system, "A cost curve needs a cost on most of the repair cards.")
    parts: dict[str, np.ndarray | None] = {"All vehicles": None}
    if by:
        grouping = Grouping.of(history, by)
        group = grouping.codes(history.spans)
        parts = {grouping.names[code]: group == code for code in grouping.largest(MOST_GROUPS)}
        if not parts:
            return view(history, system, f"No vehicle with recorded running has its {by} entered.")
        if len(grouping.names) > len(parts):
            notes.append(f"These are the {len(parts)} {by}s with the most running.")
    curves, spared = [], []
    for name, spans in parts.items():
        streams = ages.streams(history, failures, spans)
        amounts = None if costs is None else costs[streams.failure_row]
        curves.append(cumulative(streams, amounts, system=system, group=name))
        spared += [name] * (not streams.failures)
        if (start := streams.entry.min(initial=np.inf)) > 0.01 * streams.exit.max(initial=np.inf):
            notes.append(f"{name}: the curve starts at {amount(history, start)}, first seen then.")
    if spared:
        notes.append(f"No curve, as there is no failure: {wording.listing(spared)}.")
    summary = f"The {what} that an average vehicle has had by each age. Steeper is worse."
    name = ("cost_mcf" if cost else "mcf") + ("_by_group" if by else "")
    names = history.environments if by == "environment" else list(parts)
    labels = LABELS | {"group": (by or "group").capitalize()}
    tables = {name: pd.concat(curves, ignore_index=True)}
    return view(history, system, summary, tables, notes, labels, groups=names, by=by)


def _costs(history: History, system: str) -> tuple[pd.DataFrame, np.ndarray | None, list[str]]:
    failures = history.failures(system)
    failures = failures[failures["counted"]]
    placed = pd.DataFrame(
        {"span": ages.span_of(history, failures), "position": failures["position"]}
    )
    cost, unknown = failures["cost"], int(failures["cost"].isna().sum())
    if 2 * unknown > len(cost) or not cost.sum() > 0:
        return placed, None, []
    notes = [doubt.finding for doubt in doubts(history) if doubt.column == "cost"]
    if unknown:
        notes.append(
            f"Taken at the mean cost, as theirs is unknown: {wording.count(unknown, 'failure')}."
        )
    return placed, cost.fillna(cost.mean()).to_numpy(), notes


def _in_bands(streams: Streams, edges: np.ndarray) -> pd.DataFrame:
    failures, exposure = streams.in_bands(edges)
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
