"""The answer of the repair simulation: scenarios, the calibration and the ranking of systems."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from fleet_reliability.analysis.common.implausible import implausible_columns
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.repair_quality.answer import basis_notes, context_of
from fleet_reliability.analysis.repair_quality.options import Window
from fleet_reliability.analysis.repair_quality.repairs import Judgement, judge
from fleet_reliability.analysis.repair_quality.streams import in_days
from fleet_reliability.analysis.repair_simulation import findings, scenarios, subjects
from fleet_reliability.analysis.repair_simulation.messages import Note, Phrase
from fleet_reliability.analysis.repair_simulation.options import Options
from fleet_reliability.analysis.repair_simulation.results import Simulation, leading_saving
from fleet_reliability.analysis.repair_simulation.scenarios import FleetUse, Rates
from fleet_reliability.analysis.repair_simulation.subjects import Avoidable
from fleet_reliability.records.storage.encoding import DAY, to_seconds
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.stats.repairs.simulation import RepairModel
from fleet_reliability.stats.repairs.tail import share_failed_by_day
from fleet_reliability.text.messages import Message

STUDY_CUTS = (0.0, 0.25, 0.5, 0.75, 1.0)
_YEAR = 365.25
_MOST_DOUBTFUL = 0.05


@dataclass(frozen=True, eq=False)
class _Simulated:
    model: RepairModel | None  # None for a sum of systems
    rates: Rates
    avoidable: Avoidable


@analysis("repair-simulation", "Repair simulation", Options, Note.METHOD)
def analyse(history: History, options: Options) -> Simulation:
    """What fewer repeat failures would save."""
    cuts, seed = sorted({*STUDY_CUTS, *options.cut}), options.seed
    judgement = history.remember(judge, history.find_system(options.system), options.window)
    if options.by_hand:
        model = subjects.by_hand(starting_model(history, judgement), **options.figures)
        simulated = {judgement.system: _by_hand(history, judgement, model, cuts, seed)}
    else:
        simulated = _from_records(history, judgement, options.window, cuts, seed)

    use = _use(history)
    parts = [
        scenarios.scenarios(each.rates, cuts, each.avoidable, use, _generator(seed, name, 1))
        .assign(system=name)
        .pipe(lambda table: table[["system", *table.columns[:-1]]])
        for name, each in simulated.items()
    ]
    found = Simulation(
        title="Simulation of better repairs",
        context=context_of(history, judgement).narrowed(Phrase.SCOPE(by_hand=options.by_hand)),
        scenarios=pd.DataFrame(columns=["system", "reduction", "effectiveness"]),
        system=judgement.system,
    )
    left_out: list[Message] = []
    if parts:
        table, left_out = _without_doubtful(history, pd.concat(parts, ignore_index=True))
        calibration, failed_again = _calibration(judgement, simulated, in_days(history).exposure)
        found = replace(
            found,
            scenarios=table,
            ranking=_ranking(table, judgement.system),
            models=_models(simulated),
            calibration=calibration,
            failed_again=failed_again,
        )
    notes = findings.notes(found, options.by_hand, history.is_empty) + left_out
    notes += basis_notes(history, judgement, options.window)
    return replace(found, findings=findings.of(found, options), notes=notes)


def starting_model(history: History, judgement: Judgement) -> RepairModel:
    return subjects.without_chance(judgement.overall, in_days(history).exposure)


def _generator(seed: int, system: str, purpose: int = 0) -> np.random.Generator:
    """Random numbers for a system, the same whether it is simulated alone or with others."""
    return np.random.default_rng([seed, purpose, *system.encode()])


def _last_day(judgement: Judgement) -> int:
    return int(max(90, 4 * judgement.window))


def _by_hand(
    history: History, judgement: Judgement, model: RepairModel, cuts: list[float], seed: int
) -> _Simulated:
    rng = _generator(seed, judgement.system)
    holding = 1 / (1 + model.secondaries_per_primary)
    return _Simulated(
        model,
        scenarios.run(model, cuts, None, _last_day(judgement), rng),
        Avoidable(
            1.0,
            0.0,
            Estimate(holding, holding, holding),
            subjects.burden(judgement.overall, history.settings),
        ),
    )


def _model(history: History, asked: str, window: Window, system: str) -> RepairModel | None:
    judgement = history.remember(judge, asked, window)
    return subjects.calibrated(judgement.selected.of_systems[system], in_days(history).exposure)


def _from_records(
    history: History, judgement: Judgement, window: Window, cuts: list[float], seed: int
) -> dict[str, _Simulated]:
    """Simulate each system. One with too few repairs for a row still adds to the vehicle."""
    scopes, systems = judgement.scopes, judgement.selected.of_systems

    def run(name: str) -> _Simulated | None:
        if (model := history.remember(_model, judgement.system, window, name)) is None:
            return None
        primaries, rng = scopes[name].counts[0], _generator(seed, name)
        rates = scenarios.run(model, cuts, primaries, _last_day(judgement), rng)
        return _Simulated(model, rates, subjects.avoidable(scopes[name], history.settings))

    runs = zip(systems, history.each(run, systems), strict=True)
    found = {name: each for name, each in runs if each}
    if found and judgement.system not in found:
        rates = scenarios.combined([each.rates for each in found.values()])
        avoidable = subjects.avoidable(scopes[judgement.system], history.settings)
        found = {judgement.system: _Simulated(None, rates, avoidable)} | found
    return {name: each for name, each in found.items() if not np.isnan(scopes[name].adjusted.value)}


def _use(history: History) -> FleetUse:
    """The selected fleet in an average year; without records, one vehicle."""
    days = in_days(history)
    if days.exposure <= 0:
        return FleetUse(_YEAR, np.nan)
    last = days.stays["end"].max()
    missing = [gap.end - gap.start for gap in days.gaps if gap.end < to_seconds([last])[0]]
    years = ((last - days.start).total_seconds() - sum(missing)) / DAY / _YEAR
    distance = history.select(axis="distance") if history.axis == "days" else history
    failure = history.coded.visits.failure
    dated, metered = (np.count_nonzero(each.counted_visits & failure) for each in (days, distance))
    # A few metered vehicles do not speak for the distance of the rest.
    if metered == 0 or metered < dated / 2:
        return FleetUse(days.exposure / years, np.nan)
    # The ratio of the two means between failures, so that each agrees with the other pages.
    return FleetUse(days.exposure / years, (distance.exposure / metered) * (dated / days.exposure))


def _without_doubtful(history: History, table: pd.DataFrame) -> tuple[pd.DataFrame, list[Message]]:
    """No saving is given in hours or money that many of the cards cannot be trusted for."""
    notes = []
    for doubt in history.remember(implausible_columns):
        if len(doubt.card_ids) > _MOST_DOUBTFUL * len(history.cards):
            columns = table.filter(like=f"{doubt.column}_saved").columns
            table = table.assign(**dict.fromkeys(columns, np.nan))
            notes.append(Note.NO_SAVING_GIVEN(finding=doubt.finding))
    return table, notes


def _ranking(table: pd.DataFrame, asked: str) -> pd.DataFrame:
    """Systems by what ending all their avoidable repeats would return in a year."""
    best = table[(table["reduction"] == 1) & (table["system"] != asked)]
    columns = [name for name in table.columns if "_saved" in name]
    order = [leading_saving(best), "failures_saved"]
    return best[["system", *columns]].sort_values(order, ascending=False, ignore_index=True)


def _models(simulated: dict[str, _Simulated]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "system": name,
            "primary_gap": model.mean_primary_gap,
            "shape": model.shape,
            "power": model.power,
            "scale": model.scale,
            "repeats_per_primary": model.secondaries_per_primary,
            "repeat_gap": model.mean_secondary_gap,
            "stages": model.erlang_stages,
            "avoidable_share": each.avoidable.share,
        }
        for name, each in simulated.items()
        if (model := each.model)
    )


def _calibration(
    judgement: Judgement, simulated: dict[str, _Simulated], exposure: float
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Simulated beside observed. The means match by design; the time to fail again is the test."""
    rows, curves = [], pd.DataFrame()
    last_day, window_day = _last_day(judgement), int(judgement.window)
    for name, each in simulated.items():
        repairs, rates = judgement.scopes.get(name, judgement.selected), each.rates
        days, failed = (repairs.rows[column].to_numpy() for column in ("up_time", "failed_again"))
        observed = share_failed_by_day(days, failed, last_day)
        if each.model and len(repairs.of_systems) > 1:
            # One stream set by hand for several systems has no counterpart in their up-times.
            observed[:] = np.nan
        primaries, secondaries = repairs.counts
        failures = primaries + secondaries or np.nan
        rows.append(
            {
                "system": name,
                "observed_effectiveness": primaries / failures,
                "simulated_effectiveness": rates.primary[0] / rates.total,
                "observed_days": exposure / failures,
                "simulated_days": 1 / rates.total,
                "observed_in_window": observed[window_day - 1],
                "simulated_in_window": rates.failed_by_day[window_day - 1],
                "largest_difference": np.fmax.reduce(np.abs(observed - rates.failed_by_day)),
            }
        )
        if name == judgement.system:
            curves = pd.DataFrame(
                {
                    "day": np.arange(1, last_day + 1),
                    "observed": observed,
                    "simulated": rates.failed_by_day,
                }
            )
    return pd.DataFrame(rows), curves
