"""The answer on repair quality: figures, sentences and notes."""

from dataclasses import replace

import numpy as np
import pandas as pd

from fleet_reliability._frames import each_row
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import Caveat, History
from fleet_reliability.analysis.repair_quality import chains, tables
from fleet_reliability.analysis.repair_quality.messages import (
    Finding,
    Note,
    Phrase,
    days,
    share_and_interval,
)
from fleet_reliability.analysis.repair_quality.options import USUAL_WINDOW, Options, Window
from fleet_reliability.analysis.repair_quality.repairs import FEWEST_REPAIRS, Judgement, judge
from fleet_reliability.analysis.repair_quality.results import RepairQuality, Verdict
from fleet_reliability.analysis.repair_quality.streams import in_days
from fleet_reliability.analysis.result import named
from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.stats.estimate import Estimate
from fleet_reliability.text.messages import Message, counted
from fleet_reliability.text.tables import Context

_CHAINS_LISTED = 200
_NAMED = 3
_WORTH_SAYING = 1.15
# With fewer windows of observation than this, a vehicle's own failure rate is poorly known.
_FEWEST_WINDOWS = 10


@analysis("repair-quality", "Repair quality", Options, Note.METHOD)
def analyse(history: History, options: Options) -> RepairQuality:
    """Which repairs did not hold, and whose they were."""
    judgement = history.remember(judge, history.find_system(options.system), options.window)
    all_chains = chains.chains(judgement)
    systems, by = history.both(
        lambda: tables.systems(judgement),
        lambda: tables.breakdowns(judgement.selected) if len(judgement.selected.rows) else {},
    )
    found = RepairQuality(
        title=analyse.title,
        context=replace(context_of(history, judgement), unit="days"),
        systems=systems,
        chains=chains.with_card_numbers(judgement, all_chains.head(_CHAINS_LISTED)),
        judgement=judgement,
        all_chains=all_chains,
    )
    if not judgement.scopes:
        why = Finding.NO_FAILURE(system=named(judgement.system))
        return replace(found, findings=[why], notes=history.notes)
    causes, search = tables.causes(judgement.selected), judgement.search
    found = replace(
        found,
        notes=_notes(judgement, len(all_chains)) + basis_notes(history, judgement, options.window),
        workshops=by["workshop"],
        mechanics=by["mechanic"],
        months=by["month"],
        causes=causes.reset_index(drop=True),
        stored_causes=tuple(causes.index),
        up_times=tables.up_times(judgement),
        window_search=pd.DataFrame(
            {"from_day": search.start_day, "standard_error": search.standard_error}
        ),
    )
    if history.month_only:
        return replace(found, findings=[Finding.MONTH_ONLY()], notes=history.notes)
    return replace(found, findings=_findings(found))


def context_of(history: History, judgement: Judgement) -> Context:
    return history.context.narrowed(judgement.system, Phrase.SCOPE(window=days(judgement.window)))


def _findings(found: RepairQuality) -> list[Message]:
    row, judgement = found.systems.iloc[0], found.judgement
    system, window = named(judgement.system), days(judgement.window)
    repeats = Phrase.REPEATS(
        repeats=row["secondary"],
        failures=row["primary"] + row["secondary"],
        window=window,
        by_system=judgement.by_system,
        added_up=judgement.by_system and not system,
    )
    if row["repairs_judged"] < FEWEST_REPAIRS:
        return [
            Finding.TOO_FEW_REPAIRS(
                system=system, needed=FEWEST_REPAIRS, window=window, repeats=repeats
            )
        ]
    if np.isnan(row["effectiveness_adjusted"]):
        return [Finding.TOO_FREQUENT(repeats=repeats)]
    share, interval = share_and_interval(
        *row[["effectiveness_adjusted", "adjusted_low", "adjusted_high"]]
    )
    # It takes half an interval more, as the fleet is asked other questions too.
    verdict = Finding.WITHIN_CHANCE(repeats=repeats, any=row["secondary"])
    if row["adjusted_high"] + (row["adjusted_high"] - row["effectiveness_adjusted"]) / 2 < 1:
        verdict = Finding.BEYOND_CHANCE(
            repeats=repeats, beyond=round(float(f"{row['beyond_chance']:.2g}"))
        )
    return [
        Finding.REPAIRS_HOLD(share=share, system=system, interval=interval),
        verdict,
        *_where_to_look(found),
    ]


def _where_to_look(found: RepairQuality) -> list[Message]:
    said, systems = [], found.systems[1:]
    # Of many systems one falls just short by luck, so it takes half an interval more to be named.
    margin = (systems["adjusted_high"] - systems["effectiveness_adjusted"]) / 2
    weak = systems[
        (systems["adjusted_high"] + margin < 1)
        & (systems["repairs_judged"] >= tables.FEWEST_TO_NAME)
    ].head(_NAMED)
    if len(weak) and len(systems) > 1:
        holding = [
            Phrase.SYSTEM_HOLDS(system=row.system, share=row.effectiveness_adjusted)
            for row in each_row(weak)
        ]
        said.append(Finding.WEAK_SYSTEMS(systems=holding))
    for table, code in (
        (found.workshops, Finding.WORSE_WORKSHOP),
        (found.mechanics, Finding.WORSE_MECHANIC),
    ):
        if len(
            worse := table[(table["verdict"] == Verdict.WORSE) & (table["ratio"] > _WORTH_SAYING)]
        ):
            excess = Estimate(*(worse[["ratio", "ratio_low", "ratio_high"]].iloc[0] - 1))
            said.append(code(name=worse.iat[0, 0], excess=excess))
    return said


def window_finding(judgement: Judgement) -> Message:
    if judgement.search.window is None:
        return Note.NO_CLEAR_WINDOW(window=days(USUAL_WINDOW))
    other = None if judgement.searched_system == judgement.system else judgement.searched_system
    return Note.WINDOW_FOUND(system=other, window=days(judgement.search.window))


def basis_notes(history: History, judgement: Judgement, window: Window) -> list[Message]:
    """What the repeats were counted from; the simulation rests on the same."""
    notes = [window_finding(judgement)] if window == "auto" else []
    if not judgement.by_system:
        notes.append(Note.WHOLE_VISITS())
    elif judgement.system == WHOLE_VEHICLE:
        notes.append(Note.SYSTEMS_ADDED_UP())
    by_days, selected = in_days(history), judgement.selected
    watched = by_days.vehicles["position"][by_days.vehicles["selected"]]
    if watched.median() < _FEWEST_WINDOWS * judgement.window:
        notes.append(Note.SHORT_RECORDS())
    notes += counted([Note.DISMISSED(count=(selected.outcomes.repeated & ~selected.charged).sum())])
    # The notes above say what becomes of such cards here.
    return notes + [note for note in by_days.notes if note.code is not Caveat.CARDS_WITHOUT_SYSTEM]


def _notes(judgement: Judgement, chain_count: int) -> list[Message]:
    notes, selected = [Note.ON_ADJUSTMENT()], judgement.selected
    if selected.rows[["workshop", "mechanic"]].notna().any(axis=None):
        notes.append(Note.ON_NAMING())
    if wearing := [name for name, each in selected.of_systems.items() if each.fewer_than_chance]:
        notes.append(Note.FEWER_THAN_CHANCE(systems=wearing))
    notes += counted([Note.TOO_RECENT(count=(~selected.outcomes.judged).sum())])
    if chain_count > _CHAINS_LISTED:
        notes.append(Note.NEWEST_CHAINS(listed=_CHAINS_LISTED, chains=chain_count))
    return notes
