"""Do the vehicles fail more as they age?"""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.common import ages, trend
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence import curves
from fleet_reliability.analysis.recurrence.view import PER, amount, failure_words, knows_ages, view
from fleet_reliability.analysis.result import Result, interval_labels
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats import trend as tests
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.recurrence.power_law import PowerLaw, fit_power_law
from fleet_reliability.stats.recurrence.streams import Streams

FASTER, SLOWER, STEADY, UNTESTED = "faster", "slower", "no trend seen", "too few to tell"
_WORTH_SAYING = 1.1
_LABELS = {
    "later_lives": "Later lives over earlier",
    "shape": "Power-law shape",
    **interval_labels("shape"),
    "statistic": "Score (above 0: faster)",
}


@dataclass(frozen=True, eq=False)
class _Ageing:
    system: str
    streams: Streams
    order: tests.LifeOrder
    power_law: PowerLaw | None

    @classmethod
    def of(cls, history: History, system: str) -> "_Ageing":
        streams = ages.streams(history, ages.failures_of(history, system))
        return cls(system, streams, trend.life_order(history.lives(system)), fit_power_law(streams))

    @property
    def verdict(self) -> str:
        if trend.is_trend(self.order):
            return FASTER if self.order.ratio < 1 else SLOWER
        return STEADY if self.order.lives >= trend.FEWEST_LIVES else UNTESTED

    def row(self) -> dict[str, Any]:
        power_law, told = self.power_law, self.verdict != UNTESTED
        return {
            "system": self.system,
            "failures": self.streams.failures,
            "trend": self.verdict,
            "later_lives": self.order.ratio if told else np.nan,
            "p_value": self.order.test.p_value if told else np.nan,
            "shape": power_law.shape.value if power_law else np.nan,
            "shape_low": power_law.shape.low if power_law else np.nan,
            "shape_high": power_law.shape.high if power_law else np.nan,
            "scale": power_law.scale if power_law else np.nan,
        }


def one_system(history: History, system: str) -> Result:
    found = _Ageing.of(history, system)
    streams = found.streams
    tables = {
        "trends": pd.DataFrame([found.row()]),
        "mcf": curves.cumulative(streams, system=system),
    }
    if streams.failures >= FEWEST_FAILURES:
        tables |= {
            "trend_tests": _tests(found),
            "intensity": curves.intensity(streams, found.power_law),
        }
    notes = [*_notes(history, streams), *ages.age_notes(history), *history.notes]
    summary = _summary(history, found, tables)
    return view(
        history, system, summary, tables, notes, _labels(history), power_law=found.power_law
    )


def all_systems(history: History, with_curves: bool = False) -> Result:
    """A row for the whole vehicle and for each system that failed."""
    rows, mcf = [], []
    for system in history.remember(ages.counted_failures):
        found = _Ageing.of(history, system)
        rows.append(found.row())
        mcf += [curves.cumulative(found.streams, system=system)] if with_curves else []
    table = pd.DataFrame(rows)
    systems = table[table["system"] != WHOLE_VEHICLE]
    said = [
        f"In {wording.listing(list(names))}, failures come {words} than they did."
        for verdict, words in ((FASTER, "faster"), (SLOWER, "more slowly"))
        if len(names := systems["system"][systems["trend"] == verdict])
    ]
    if not said and (tested := int((systems["trend"] == STEADY).sum())) > 1:
        said = [f"No trend shows in the {tested} systems with enough failures."]
    tables = {"trends": table} | ({"mcf": pd.concat(mcf, ignore_index=True)} if mcf else {})
    return view(history, WHOLE_VEHICLE, " ".join(said), tables, [], _labels(history))


def _labels(history: History) -> dict[str, str]:
    scale = {"scale": f"Scale ({wording.unit_word(history.unit)})"}
    return _LABELS | scale | curves.intensity_labels(history)


def _tests(found: _Ageing) -> pd.DataFrame:
    streams = found.streams
    order = found.order.test if found.verdict != UNTESTED else tests.TrendTest()
    poisson = "Repeats; wear-out seen from new"
    rows = (
        ("Order of lives (decides)", order, "Blind to vehicles with under two lives"),
        (
            "Laplace, between vehicles",
            tests.laplace_between_vehicles(streams),
            "Wear-out seen from new",
        ),
        ("Laplace", tests.laplace(streams), poisson),
        ("Power law (MIL-HDBK-189)", tests.power_law_test(streams), poisson),
    )
    return pd.DataFrame(
        {"test": name, **asdict(test), "weakness": weak} for name, test, weak in rows
    )


def _summary(history: History, found: _Ageing, tables: dict[str, pd.DataFrame]) -> str:
    what, failures = failure_words(found.system), found.streams.failures
    if not found.streams.vehicles:
        need = "two odometer readings" if history.axis == "distance" else "two records"
        return f"No running is recorded yet. A trend needs {need} of a vehicle, and some failures."
    if failures < FEWEST_FAILURES:
        counted = wording.count(failures, what.removesuffix("s"))
        return f"{counted} in {amount(history, history.exposure)}: too few to show a trend."
    power_law, change, aged = found.power_law, None, knows_ages(history)
    if power_law and not power_law.shape.low <= 1 <= power_law.shape.high:
        doubling = 2 ** (power_law.shape.value - 1)
        if max(doubling, 1 / doubling) >= _WORTH_SAYING:
            change = (
                f"{doubling:.1f} times as high" if doubling > 1 else f"{1 - doubling:.0%} lower"
            )
    if found.verdict in (FASTER, SLOWER):
        sentences = [trend.describe(found.order, found.system)]
    elif power_law and change:
        older = "more" if power_law.shape.value > 1 else "fewer"
        who, age = ("Older", "age") if aged else ("Later in their records,", "time")
        rate = f"at twice the {age} the rate is {change}"
        sentences = [f"{who} vehicles have {older} {what}: {rate}."]
        if found.verdict == STEADY and aged:
            cause = "new parts taking time to wear out, or " if power_law.shape.value > 1 else ""
            sentences.append(
                "On one vehicle, though, the runs between failures show no clear drift. That "
                f"points to {cause}a difference between the older and the newer vehicles."
            )
    else:
        sentences = [f"No trend with {'age' if aged else 'time'} shows in the {what}."]
        bands = tables["intensity"]
        least, most = bands.loc[[bands["high"].idxmin(), bands["low"].idxmax()], "intensity"]
        if bands["low"].max() > _WORTH_SAYING * bands["high"].min():
            sentences = [
                f"There is no steady trend, but the rate changes with {'age' if aged else 'time'}: "
                f"from {wording.about(least)} to {wording.about(most)} {what} "
                f"per {amount(history, PER)}."
            ]
        elif power_law is None or power_law.shape.high > 2 * power_law.shape.low:
            sentences = [f"No trend shows, but there are too few {what} to rule one out."]
    return " ".join([*sentences, _so_far(history, found.streams, tables["mcf"])])


def _so_far(history: History, streams: Streams, mcf: pd.DataFrame) -> str:
    """At the oldest age that a good part of the fleet was seen at."""
    row = mcf[mcf["at_risk"] >= mcf["at_risk"].max() / 2].iloc[-1]
    start, end = streams.entry.min(), amount(history, row["age"])
    ages_seen = (
        f"From {wording.about(start)} to {end}" if start > 0.01 * row["age"] else f"By {end}"
    )
    limits = f" ({wording.about(row['low'])} to {wording.about(row['high'])})"
    return (
        f"{ages_seen}, a vehicle has had {wording.about(row['mcf'])} failures on average"
        f"{limits if np.isfinite(row['low']) else ''}."
    )


def _notes(history: History, streams: Streams) -> list[str]:
    if not streams.failures:
        return []
    notes = [
        "A trend is reported when the order of each vehicle's own lives shows one (p below 0.01) "
        "and later lives differ from earlier ones by 15% or more. The classical Laplace and "
        "power-law tests assume failures at random, so they also fire on repeats and on wear-out.",
        "A vehicle counts at the ages at which it was observed. Intervals take their variance "
        "between vehicles, so repeats and unequal vehicles are allowed for.",
    ]
    order = np.argsort(streams.entry)
    reached = np.maximum.accumulate(np.append(0, streams.exit[order]))
    unseen = np.maximum(streams.entry[order] - reached[:-1], 0).sum()
    if unseen > 0.01 * reached[-1]:
        notes.append(
            f"No vehicle was observed over {amount(history, unseen)} of the ages up to "
            f"{amount(history, reached[-1])}. The cumulative curve lacks the failures there."
        )
    return notes
