"""The forecast: failures, hours and cost in the coming days, by system and by workshop."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.implausible import implausible_columns
from fleet_reliability.analysis.common.work import NO_WORKSHOP
from fleet_reliability.analysis.forecast import amounts, caveats, models, workshops
from fleet_reliability.analysis.forecast.events import FAILURES, VISITS, EventTable
from fleet_reliability.analysis.forecast.forecaster import CONFIDENCE, Forecaster, obstacle
from fleet_reliability.analysis.forecast.messages import Finding, Note, Phrase
from fleet_reliability.analysis.forecast.options import Options
from fleet_reliability.analysis.forecast.results import Measure, Plan
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.result import named
from fleet_reliability.records.storage.encoding import DAY, to_moments
from fleet_reliability.stats.planning.counts import count_interval
from fleet_reliability.stats.planning.credibility import Prediction
from fleet_reliability.text.messages import Message

_PERIODS_SHOWN = 12


def forecast(history: History, system: str, options: Options) -> Plan:
    days, distance, vehicles = options.horizon, options.distance, options.vehicles
    if why := obstacle(history, system):
        return Plan(
            findings=[why], systems=pd.DataFrame(columns=["system", "expected", "low", "high"])
        )
    forecaster, _ = history.both(
        lambda: history.remember(Forecaster, days),
        lambda: history.remember(amounts.measures, tuple(amounts.MEASURES)),
    )
    record, use = forecaster.record, forecaster.usual_use()
    running, item = round(record.chance.sum()), record.item_named(system)
    usual = use.sum() / running if running else np.nan
    if distance is not None:
        use = use * distance / usual if usual > 0 else record.chance * distance
    scale = vehicles / running if vehicles and running else 1.0
    prediction = forecaster.predict(use)
    every = item_table(forecaster, prediction, scale, tuple(amounts.MEASURES))
    shown = [item] if item != FAILURES else [FAILURES, *_by_size(every)]
    edges = _period_edges(record, days)
    found = Plan(
        notes=_notes(forecaster, every, options),
        systems=every.loc[shown].reset_index(drop=True),
        all_work=every.loc[[VISITS]].drop(columns="system").reset_index(drop=True),
        workshops=workshops.load(forecaster, prediction, item, scale),
        models=_trials(forecaster, shown),
        periods=pd.DataFrame(
            {"from": to_moments(edges[:-1]), "failures": record.happened(edges)[:, item]}
        ),
        gaps=tuple(
            tuple(to_moments([max(gap.start, edges[0]), gap.end]))
            for gap in history.gaps
            if gap.end > edges[0]
        ),
        starts=to_moments([record.end])[0],
        days=days,
        running=running,
        usual_use=usual,
    )
    return replace(
        found,
        findings=_findings(record, found, round(scale * record.chance @ record.fitted[:, item])),
    )


def item_table(
    forecaster: Forecaster, prediction: Prediction, scale: float, measures: tuple[str, ...]
) -> pd.DataFrame:
    record = forecaster.record
    mean, variance = prediction.total(record.group, scale)
    low, high = count_interval(mean, variance, CONFIDENCE)
    columns = {
        "system": record.names,
        "expected": mean,
        "low": low.astype(int),
        "high": high.astype(int),
    }
    for name, measure in record.history.remember(amounts.measures, measures).items():
        columns |= measure.by_item.columns(name, mean, variance)
    return pd.DataFrame(columns | {"model": np.array(models.NAMES)[forecaster.choice.best]})


def _by_size(every: pd.DataFrame) -> list[int]:
    return list(every["expected"].drop([FAILURES, VISITS]).sort_values(ascending=False).index)


def _trials(forecaster: Forecaster, shown: list[int]) -> pd.DataFrame:
    item, model = np.nonzero(forecaster.allowed.T[shown])
    item, trials = np.array(shown)[item], len(forecaster.actual)
    errors = (forecaster.tried - forecaster.actual)[model, :, item]
    return pd.DataFrame(
        {
            "system": np.array(forecaster.record.names)[item],
            "model": np.array(models.NAMES)[model],
            "trials": trials,
            "mean_error": abs(errors).mean(axis=1) if trials else np.nan,
            "bias": errors.mean(axis=1) if trials else np.nan,
            "support": forecaster.choice.weights[model, item],
            "chosen": forecaster.choice.best[item] == model,
        }
    )


def _period_edges(record: EventTable, days: int) -> np.ndarray:
    """Of the last whole periods of the same length."""
    count = min(int(record.days // days), _PERIODS_SHOWN)
    return record.end - days * DAY * np.arange(count, -1, -1)


def _findings(record: EventTable, found: Plan, vehicles: int) -> list[Message]:
    if not found.running:
        return [Finding.NONE_IN_SERVICE()]
    history, own = record.history, found.systems.iloc[0]
    system = named(own["system"])
    said = [
        Finding.EXPECTED(
            days=found.days,
            day=history.as_of,
            failures=own["expected"],
            system=system,
            vehicles=vehicles,
            low=own["low"],
            high=own["high"],
        )
    ]
    work = own if system else found.all_work.iloc[0]
    takes = [Phrase.LABOUR(hours=work["labour_hours"])] if work["labour_hours"] > 0 else []
    if work["cost"] > 0:
        takes.append(Phrase.COST(cost=work["cost"], currency=history.settings.currency))
    if takes:
        said.append(Finding.WORK(system=system, amounts=takes))
    if not system:
        said += _capacity(found.workshops)
    return said


def _capacity(table: pd.DataFrame) -> list[Message]:
    judged = table[table["load"].notna() & (table["workshop"] != NO_WORKSHOP)]
    if judged.empty:
        return []
    if len(over := judged["workshop"][judged["load"] > 1]):
        return [Finding.OVER_CAPACITY(workshops=over)]
    if len(tight := judged["workshop"][judged["load_high"] > 1]):
        return [Finding.NEAR_CAPACITY(workshops=tight)]
    fullest = judged.iloc[0]
    return [Finding.WITHIN_CAPACITY(workshop=fullest["workshop"], load=fullest["load"])]


def _notes(forecaster: Forecaster, every: pd.DataFrame, options: Options) -> list[Message]:
    record, history = forecaster.record, forecaster.record.history
    notes = [Note.ON_INTERVALS(), *caveats.notes(forecaster)]
    if options.distance is not None:
        notes.append(Note.PLANNED_USE(distance=history.amount(options.distance)))
    if options.vehicles:
        notes.append(Note.PLANNED_FLEET(vehicles=options.vehicles))
    if len(every) > 3:
        notes.append(Note.SYSTEMS_OVERLAP())
    if not history.selection.whole_fleet:
        notes.append(Note.SELECTED_LOAD())
    notes += [Note.DOUBTFUL(finding=each.finding) for each in history.remember(implausible_columns)]
    lacking = [
        measure for name, measure in amounts.MEASURES.items() if pd.isna(every[name][VISITS])
    ]
    if lacking:
        notes.append(Note.NOT_FORECAST(measures=lacking))
    if len(lacking) < len(amounts.MEASURES):
        notes.append(Note.RECENT_LEVELS())
    if Measure.BAY_HOURS not in lacking:
        notes.append(Note.ON_BAY_HOURS())
    if forecaster.days > record.days:
        notes.append(Note.FAR_AHEAD())
    return notes
