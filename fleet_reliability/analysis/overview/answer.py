"""The fleet's headline figures, its trend, and its systems ranked."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import monthly
from fleet_reliability.analysis.common.availability import NO_SYSTEM
from fleet_reliability.analysis.common.system_failures import system_failures
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.overview import attention, headline
from fleet_reliability.analysis.result import Result, interval_labels
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.rates import mtbf, mtbf_interval


def analyse(history: History, *, system: str | None = None) -> Result:
    """The fleet at a glance: headline figures, monthly trend, systems ranked."""
    if history.is_empty:
        return Result("Overview", wording.NO_RECORDS, scope=history.scope)
    system = history.find_system(system)
    failures = history.failures(system)
    ranking = _ranking(history)
    unit, currency = wording.unit_word(history.unit), history.settings.currency
    figures, compared = headline.figures(history, system)
    return Result(
        "Overview" if system == WHOLE_VEHICLE else f"Overview: {system}",
        _summary(history, system, failures, ranking),
        {
            "figures": figures,
            "attention": attention.findings(history),
            "systems": ranking,
            "months": _months(history, failures),
        },
        [*history.notes, *_gaps(history)],
        history.scope,
        history.unit,
        currency,
        labels={
            "change": "Change (%)",
            "known": "Records that have it (%)",
            "share": "Share of failures (%)",
            "downtime_hours": "Downtime (h)",
            "cost": f"Cost ({currency})" if currency else "Cost",
            "exposure": f"Exposure ({unit})",
            "mtbf": f"Between failures ({unit})",
            **interval_labels("mtbf"),
        },
        details={"compared": compared, "systems": history.systems},
    )


def _summary(history: History, system: str, failures: pd.DataFrame, ranking: pd.DataFrame) -> str:
    vehicles = wording.count(int(history.vehicles["selected"].sum()), "vehicle")
    what = "failure" if system == WHOLE_VEHICLE else f"{system} failure"
    sentences = [f"{vehicles} had {wording.count(len(failures), what)}."]
    counted, unit = int(failures["counted"].sum()), wording.unit_word(history.unit)
    estimate = mtbf(history.exposure, counted)
    if history.exposure <= 0:
        sentences.append(wording.no_exposure(history.axis))
    elif not counted:
        sentences.append(f"None counts towards a rate in {wording.about(history.exposure)} {unit}.")
    elif counted < FEWEST_FAILURES:
        if counted < len(failures):
            sentences.append(f"Only {counted} followed recorded running.")
        span = f"{wording.about(estimate.low, 2)} to {wording.about(estimate.high, 2)} {unit}"
        sentences.append(f"That is too few for a firm rate: anything from {span} between failures.")
    else:
        run = wording.amount(estimate.value, history.unit)
        limits = wording.limits_if_wide(estimate.low, estimate.high)
        sentences.append(f"A vehicle runs about {run} between them{limits}.")
    named = ranking[ranking["system"] != NO_SYSTEM].set_index("system")
    if len(named) > 1 and system == WHOLE_VEHICLE and len(failures) >= FEWEST_FAILURES:
        leaders = [
            f"{words} {_highest(named[column])}"
            for column, words in (
                ("failures", "most failures:"),
                ("downtime_hours", "most downtime:"),
                ("cost", "highest cost:"),
            )
            if named[column].max() > 0
        ]
        sentence = "; ".join(leaders)
        sentences.append(f"{sentence[0].upper()}{sentence[1:]}.")
    return " ".join(sentences)


def _highest(values: pd.Series) -> str:
    return wording.listing(list(values.index[values == values.max()]), most=2)


def _ranking(history: History) -> pd.DataFrame:
    cards = history.cards
    repairs = cards.loc[
        cards["kind"] == "corrective", ["visit", "system", "downtime_hours", "cost"]
    ]
    code = repairs["system"].cat.codes
    ranking = repairs[["downtime_hours", "cost"]].groupby(code).sum(min_count=1)
    failures = history.remember(system_failures)["system"].cat.codes.value_counts()
    failures[-1] = repairs["visit"][code < 0].nunique()
    ranking.insert(0, "system", np.array([*history.systems, NO_SYSTEM])[ranking.index])
    ranking.insert(1, "failures", failures.reindex(ranking.index))
    ranking.insert(2, "share", ranking["failures"] / ranking["failures"].sum())
    return ranking.sort_values(["failures", "system"], ascending=[False, True], ignore_index=True)


def _months(history: History, failures: pd.DataFrame) -> pd.DataFrame:
    edges = monthly.months(history)
    month, size = monthly.month_of(edges, failures["opened_at"]), len(edges) - 1
    exposure = monthly.exposure_between(history, edges)
    value, low, high = mtbf_interval(
        exposure, np.bincount(month[failures["counted"]], minlength=size)
    )
    return pd.DataFrame(
        {
            "month": edges[:-1],
            "failures": np.bincount(month, minlength=size),
            "exposure": exposure,
            "mtbf": value,
            "mtbf_low": low,
            "mtbf_high": high,
        }
    )


def _gaps(history: History) -> list[str]:
    gaps = (
        (history.cards["cost"], "card", "Costs leave out {} with no cost."),
        (history.visits["downtime_hours"], "visit", "Downtime leaves out {} of unknown length."),
    )
    return [
        sentence.format(wording.count(int(values.isna().sum()), noun))
        for values, noun, sentence in gaps
        if values.isna().any()
    ]
