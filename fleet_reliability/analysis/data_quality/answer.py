"""All the checks, each with its effect and its remedy."""

from dataclasses import replace
from typing import Any

import pandas as pd

from fleet_reliability.analysis.common.implausible import implausible_columns
from fleet_reliability.analysis.data_quality import checks, spellings
from fleet_reliability.analysis.data_quality.messages import CHECKS, Finding, Note, Phrase
from fleet_reliability.analysis.data_quality.results import Check, DataQuality
from fleet_reliability.analysis.definition import analysis
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.options import Options
from fleet_reliability.text.messages import Message, counted

_LISTED = 5_000


@analysis("data-quality", "Data quality", Options)
def analyse(history: History, options: Options) -> DataQuality:
    """What is wrong in the records, and what it does to the results."""
    history = history.every_record
    context = replace(history.context, unit="")  # no check measures use
    if history.is_empty:
        return DataQuality(title=analyse.title, context=context, findings=[Finding.NO_RECORDS()])
    implausible = history.remember(implausible_columns)
    found = {
        Check.ODOMETERS: checks.odometers(history),
        Check.DUPLICATES: checks.duplicates(history),
        Check.FUTURE_DATES: history.future_records(),
        Check.STALE_ORDERS: checks.stale_orders(history),
        Check.SILENT_VEHICLES: checks.silent_vehicles(history),
        Check.CARDS_WITHOUT_SYSTEM: checks.cards_without_system(history),
        Check.COLUMNS: pd.DataFrame(
            [(each.column, str(each.finding), len(each.card_ids)) for each in implausible],
            columns=["column", "finding", "cards"],
        ),
        Check.SPELLINGS: spellings.lookalikes(history),
        Check.GAPS: history.unrecorded(),
    }
    notes = [
        Note.TABLE_CUT(check=check, listed=_LISTED, count=len(rows))
        for check, rows in found.items()
        if len(rows) > _LISTED
    ]
    listed: dict[str, Any] = {check: rows.head(_LISTED) for check, rows in found.items()}
    return DataQuality(
        title=analyse.title,
        context=context,
        findings=[_finding(found, len(history.cards))],
        notes=[*notes, Note.ALL_SYSTEMS()] if options.system else notes,
        checks=pd.DataFrame(
            [
                (check, text.title, len(found[check]), text.effect, text.remedy)
                for check, text in CHECKS.items()
            ],
            columns=["check", "title", "found", "effect", "remedy"],
        ),
        found=found,
        implausible=implausible,
        **listed,
    )


def _finding(found: dict[Check, pd.DataFrame], cards: int) -> Message:
    faults = counted(
        Phrase.FAULT(title=CHECKS[check].title, count=len(rows)) for check, rows in found.items()
    )
    if not faults:
        return Finding.ALL_PASSED(checks=len(found), cards=cards)
    return Finding.SOME_FAILED(failed=len(faults), checks=len(found), faults=faults)
