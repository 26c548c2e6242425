"""Do the vehicles fail more as they age?"""

from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common import ages, allowance, trend
from fleet_reliability.analysis.common.system_failures import minor_systems, ranks_systems, unnamed
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.recurrence import curves
from fleet_reliability.analysis.recurrence.messages import Finding, Note
from fleet_reliability.analysis.recurrence.results import PER, Trend, context_of, knows_ages
from fleet_reliability.analysis.result import ABSENT, named
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats import trend as tests
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.stats.life.fitting import FEWEST_FAILURES
from fleet_reliability.stats.recurrence.power_law import PowerLaw, fit_power_law
from fleet_reliability.stats.recurrence.streams import Streams
from fleet_reliability.text.messages import Message

_WORTH_SAYING = 1.1
_MANY_BANDS = 1.5  # widens each band's limits, as the two most unlike of a dozen are compared


class Verdict(StrEnum):
    FASTER = "faster"
    SLOWER = "slower"
    STEADY = "no trend seen"
    UNTESTED = "too few to tell"


@dataclass(frozen=True, eq=False)
class _Ageing:
    system: str
    streams: Streams
    order: tests.LifeOrder
    power_law: PowerLaw | None
    level: float

    @classmethod
    def of(cls, history: History, system: str, lives: pd.DataFrame) -> "_Ageing":
        streams = ages.streams(history, system)
        order, level = trend.life_order(lives), history.remember(allowance.level)
        return cls(system, streams, order, fit_power_law(streams), level)

    @property
    def verdict(self) -> Verdict:
        if trend.is_trend(self.order, self.level):
            return Verdict.FASTER if self.order.ratio < 1 else Verdict.SLOWER
        return Verdict.STEADY if self.order.lives >= trend.FEWEST_LIVES else Verdict.UNTESTED

    def row(self) -> dict[str, Any]:
        power_law, told = self.power_law, self.verdict != Verdict.UNTESTED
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


def one_system(history: History, system: str) -> Trend:
    found = _Ageing.of(history, system, history.remember(History.lives, system))
    streams, enough = found.streams, found.streams.failures >= FEWEST_FAILURES
    mcf = curves.cumulative(streams, system=system)
    intensity = curves.intensity(streams, found.power_law) if enough else ABSENT
    if not streams.vehicles:
        said = [Finding.NO_RUNNING(by_distance=history.axis == "distance")]
    elif not enough:
        exposure = history.amount(history.exposure_of(system))
        said = [
            Finding.TOO_FEW_FOR_A_TREND(
                failures=streams.failures, system=named(system), exposure=exposure
            )
        ]
    else:
        said = [*_findings(history, found, intensity), _so_far(history, streams, mcf)]
    return Trend(
        context=context_of(history),
        findings=said,
        notes=[*_notes(history, streams), *ages.age_notes(history), *history.notes],
        trends=pd.DataFrame([found.row()]),
        mcf=mcf,
        trend_tests=_tests(found) if enough else ABSENT,
        intensity=intensity,
    )


def all_systems(history: History) -> Trend:
    """A row and a curve for the whole vehicle and for each system that failed."""
    rows, mcf = [], []
    for system in ages.failing_systems(history):
        found = _Ageing.of(history, system, history.lives(system))
        rows.append(found.row())
        mcf.append(curves.cumulative(found.streams, system=system))
    table = pd.DataFrame(rows)
    systems = table[table["system"] != WHOLE_VEHICLE]
    said = [
        code(systems=names)
        for verdict, code in (
            (Verdict.FASTER, Finding.SYSTEMS_FASTER),
            (Verdict.SLOWER, Finding.SYSTEMS_SLOWER),
        )
        if len(names := systems["system"][systems["trend"] == verdict])
    ]
    if not said and (tested := (systems["trend"] == Verdict.STEADY).sum()) > 1:
        said = [Finding.SYSTEMS_STEADY(count=tested)]
    return Trend(
        context=context_of(history),
        findings=said if ranks_systems(history) else unnamed(history),
        notes=minor_systems(history),
        trends=table,
        mcf=pd.concat(mcf, ignore_index=True),
    )


def _findings(history: History, found: _Ageing, bands: pd.DataFrame) -> list[Message]:
    if found.verdict in (Verdict.FASTER, Verdict.SLOWER):
        return [trend.describe(found.order, found.system)]
    system, aged = named(found.system), knows_ages(history)
    shape = found.power_law.shape if found.power_law else None
    wide = shape and allowance.Allowance(allowance.FLEET_LEVEL).widened(shape)
    if shape and wide and not wide.low <= 1 <= wide.high and _is_marked(shape):
        ratio = 2 ** (shape.value - 1)  # of the rates at twice an age and at that age
        said = [Finding.OLDER_FAIL_LESS(aged=aged, system=system, fall=1 - ratio)]
        if ratio > 1:
            said = [Finding.OLDER_FAIL_MORE(aged=aged, system=system, ratio=ratio)]
        if found.verdict == Verdict.STEADY and aged:
            said.append(Finding.NO_DRIFT_WITHIN(rising=ratio > 1))
        return said
    rate = bands["intensity"]
    low, high = (rate * (bands[end] / rate) ** _MANY_BANDS for end in ("low", "high"))
    low, high = low.fillna(0), high.fillna(_MANY_BANDS * bands["high"])
    if low.max() > _WORTH_SAYING * high.min():
        least, most = rate.to_numpy()[[high.argmin(), low.argmax()]]
        return [
            Finding.RATE_CHANGES(
                aged=aged, least=least, most=most, system=system, per=history.amount(PER)
            )
        ]
    if shape is None or shape.high > 2 * shape.low or _is_marked(shape):
        return [Finding.TREND_NOT_RULED_OUT(system=system)]
    return [Finding.NO_TREND(aged=aged, system=system)]


def _is_marked(shape: Estimate) -> bool:
    return not shape.low <= 1 <= shape.high and 2 ** abs(shape.value - 1) >= _WORTH_SAYING


def _tests(found: _Ageing) -> pd.DataFrame:
    streams = found.streams
    order = found.order.test if found.verdict != Verdict.UNTESTED else tests.TrendTest()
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


def _so_far(history: History, streams: Streams, mcf: pd.DataFrame) -> Message:
    """The sentence on failures per vehicle, at the oldest age that many vehicles reached."""
    row, start = mcf[mcf["at_risk"] >= mcf["at_risk"].max() / 2].iloc[-1], streams.entry.min()
    return Finding.FAILURES_SO_FAR(
        start=start if start > 0.01 * row["age"] else None,
        end=history.amount(row["age"]),
        failures=row["mcf"],
        known=np.isfinite(row["low"]),
        low=row["low"],
        high=row["high"],
    )


def _notes(history: History, streams: Streams) -> list[Message]:
    if not streams.failures:
        return []
    notes = [Note.ON_TRENDS(), Note.ON_AGES()]
    order = np.argsort(streams.entry)
    reached = np.maximum.accumulate(np.append(0, streams.exit[order]))
    unseen = np.maximum(streams.entry[order] - reached[:-1], 0).sum()
    if unseen > 0.01 * reached[-1]:
        notes.append(
            Note.AGES_UNSEEN(unseen=history.amount(unseen), oldest=history.amount(reached[-1]))
        )
    return notes
