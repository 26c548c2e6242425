"""The answer on repair quality: figures, sentences and notes."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import wording
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.repair_quality import chains, tables
from fleet_reliability.analysis.repair_quality.repairs import (
    FEWEST_REPAIRS,
    USUAL_WINDOW,
    Judgement,
    Window,
    judge,
)
from fleet_reliability.analysis.repair_quality.streams import in_days
from fleet_reliability.analysis.result import Result
from fleet_reliability.analysis.wording import count, percent
from fleet_reliability.records.fields import WHOLE_VEHICLE

_CHAINS_LISTED = 200
_NAMED = 3
# With fewer windows of observation than this, a vehicle's own failure rate is poorly known.
_FEWEST_WINDOWS = 10
_LABELS = {
    "effectiveness": "Unadjusted (%)",
    "effectiveness_low": "Unadjusted, from (%)",
    "effectiveness_high": "Unadjusted, to (%)",
    "effectiveness_adjusted": "Repairs that hold (%)",
    "adjusted_low": "From (%)",
    "adjusted_high": "To (%)",
    "effectiveness_one_rate": "With one rate for all (%)",
    "beyond_chance": "Repeats beyond chance",
    "primary_share": "Of primary (%)",
    "secondary_share": "Of secondary (%)",
    "repeat_rate": "Repeat rate (%)",
    "expected": "Expected",
    "ratio": "Times expected",
    "ratio_low": "From",
    "ratio_high": "To",
    "downtime_hours": "Downtime (h)",
    "opened_at": "Opened",
}


def analyse(
    history: History, *, system: str | None = None, window: Window = USUAL_WINDOW
) -> Result:
    """Which repairs did not hold, and whose they were."""
    judgement = history.remember(judge, history.find_system(system), window)
    found = {"systems": tables.systems(judgement)}
    if judgement.scopes:
        search = judgement.search
        found |= tables.breakdowns(judgement.selected) | {
            "causes": tables.causes(judgement.selected),
            "up_times": tables.up_times(judgement),
            "window_search": pd.DataFrame(
                {"from_day": search.start_day, "standard_error": search.standard_error}
            ),
        }
    every_chain = chains.chains(judgement)
    found["chains"] = chains.with_card_numbers(judgement, every_chain.head(_CHAINS_LISTED))
    currency = history.settings.currency
    return Result(
        "Repair quality",
        _summary(judgement, found),
        found,
        _notes(history, judgement, window, len(every_chain)),
        scope=scope(history, judgement),
        unit="days",
        currency=currency,
        labels=_LABELS | {"cost": f"Cost ({currency})" if currency else "Cost"},
        details={"judgement": judgement, "chains": every_chain, "systems": history.systems},
    )


def scope(history: History, judgement: Judgement) -> str:
    return f"{history.scope} · {judgement.system} · repeats within {_days(judgement.window)}"


def share_words(value: float, low: float, high: float) -> tuple[str, str]:
    """A share and its interval, with a decimal where whole points would hide the interval."""
    decimals = int(high - low < 0.04)
    return percent(value, decimals), f"{percent(low, decimals)} to {percent(high, decimals)}"


def _days(window: float) -> str:
    return f"{window:g} {'day' if window == 1 else 'days'}"


def _summary(judgement: Judgement, found: dict[str, pd.DataFrame]) -> str:
    of_what = "" if judgement.system == WHOLE_VEHICLE else f" of {judgement.system}"
    if not judgement.scopes:
        return (
            f"There is no failure{of_what} in this selection. "
            "Repairs are judged from corrective cards."
        )
    row = found["systems"].iloc[0]
    same = "the same system" if judgement.by_system else "the same vehicle"
    counted = (
        f"{row['secondary']:,} of {count(row['primary'] + row['secondary'], 'failure')} came "
        f"within {_days(judgement.window)} of a repair of {same}"
    )
    if row["repairs_judged"] < FEWEST_REPAIRS:
        return (
            f"Too few repairs{of_what} to judge: it takes {FEWEST_REPAIRS} that are at least "
            f"{_days(judgement.window)} old. So far {counted}."
        )
    if np.isnan(row["effectiveness_adjusted"]):
        return (
            f"{counted}. Failures are so frequent that nearly all would, however good the "
            "repairs. Try a shorter window."
        )
    value, interval = share_words(*row[["effectiveness_adjusted", "adjusted_low", "adjusted_high"]])
    if row["adjusted_high"] < 1:
        verdict = f", about {_rounded(row['beyond_chance'])} more than chance explains"
    else:
        verdict = ", which chance alone can explain" if row["secondary"] else ""
    sentences = [f"{value} of repairs{of_what} hold ({interval}).", f"{counted}{verdict}."]
    return " ".join([*sentences, *_where_to_look(found)])


def _rounded(failures: float) -> str:
    return f"{float(f'{failures:.2g}'):,.0f}"


def _where_to_look(found: dict[str, pd.DataFrame]) -> list[str]:
    sentences = []
    systems = found["systems"][1:]
    # Of many systems one falls just short by luck, so it takes half an interval more to be named.
    margin = (systems["adjusted_high"] - systems["effectiveness_adjusted"]) / 2
    weak = systems[
        (systems["adjusted_high"] + margin < 1)
        & (systems["repairs_judged"] >= tables.FEWEST_TO_NAME)
    ].head(_NAMED)
    if len(weak) and len(systems) > 1:
        named = [
            f"{row.system} ({percent(row.effectiveness_adjusted)} hold)"
            for row in weak.itertuples()
        ]
        sentences.append(f"Repeats stand out in {wording.listing(named)}.")
    for kind, link in (("workshop", "at"), ("mechanic", "by")):
        table = found[f"{kind}s"]
        for row in table[table["verdict"] == tables.WORSE].head(1).itertuples():
            sentences.append(
                f"Repairs {link} {getattr(row, kind)} come back {percent(row.ratio - 1)} more "
                f"often than is usual for those jobs ({percent(row.ratio_low - 1)} to "
                f"{percent(row.ratio_high - 1)})."
            )
    return sentences


def window_finding(judgement: Judgement) -> str:
    if judgement.search.window is None:
        return f"The regression finds no clear window, so the usual {_days(USUAL_WINDOW)} apply."
    name = judgement.searched_system
    on_what = "" if name == judgement.system else f" on {name}"
    return f"The regression{on_what} puts the window at {_days(judgement.search.window)}."


def basis_notes(history: History, judgement: Judgement, window: Window) -> list[str]:
    """What the repeats were counted from; the simulation rests on the same."""
    notes = [window_finding(judgement)] if window == "auto" else []
    if not judgement.by_system:
        notes.append(
            "Few or no cards name a system, so any failure soon after any repair of the vehicle "
            "counts as a repeat. A job that was split over several orders looks like one too."
        )
    elif judgement.system == WHOLE_VEHICLE:
        notes.append(
            f"{WHOLE_VEHICLE} adds up the systems: a visit that repairs two is two failures, and a "
            "card without a system is left out."
        )
    days = in_days(history)
    watched = days.vehicles["position"][days.vehicles["selected"]]
    if watched.median() < _FEWEST_WINDOWS * judgement.window:
        notes.append(
            "The records are short for this window. Chance is then underestimated, and repairs "
            "look somewhat worse than they are."
        )
    dismissed = int((judgement.selected.outcomes.repeated & ~judgement.selected.charged).sum())
    if dismissed:
        notes.append(
            f"Dismissed by a manager, and counted as primary: {count(dismissed, 'repeat')}."
        )
    return notes + [note for note in days.notes if not note.startswith("Without a system")]


def _notes(history: History, judgement: Judgement, window: Window, chain_count: int) -> list[str]:
    if not judgement.scopes:
        return history.notes
    notes = [
        "Unadjusted, as published, every failure within the window counts against the repair. "
        "The adjusted figure allows for those that each vehicle's own rate would bring anyway. "
        "A few weeks of hard use, such as a snowstorm, can still look like bad repairs. "
        "Intervals are 95%."
    ]
    selected = judgement.selected
    wearing = [name for name, each in selected.of_systems.items() if each.fewer_than_chance]
    if wearing:
        notes.append(
            "Fewer early failures than chance gives, as with parts that wear out, so a few bad "
            f"repairs would go unseen: {wording.listing(wearing)}."
        )
    if recent := int((~selected.outcomes.judged).sum()):
        notes.append(f"Too near the end of observation to judge: {count(recent, 'repair')}.")
    if chain_count > _CHAINS_LISTED:
        notes.append(
            f"Files and reports list the newest {_CHAINS_LISTED} of {chain_count:,} chains. "
            "The Repair quality page has them all."
        )
    return notes + basis_notes(history, judgement, window)
