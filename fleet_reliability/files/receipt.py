"""An import's receipt: what was read, assumed and left out, and which answers the file can give."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import pandas as pd

from fleet_reliability.records.fields import WRITTEN
from fleet_reliability.records.importing import Checked
from fleet_reliability.records.importing.notes import Assumed, Doubt, LeftOut, Stored
from fleet_reliability.text.messages import Message, Template

HEADINGS = {
    "read": "Read",
    "assumed": "Assumed",
    "left_out": "Left out",
    "to_check": "To check",
    "answers": "Answers",
}


class Summary(Template):
    COLUMNS = "{columns}."
    COLUMN = "{heading} as {field}"
    OWN_NAMES = "{count:# column under its own name|# columns under their own names}"
    CAN_TELL = "This file can tell {answers}."
    CANNOT_TELL = "By itself, it cannot tell {answers}."
    CLASSIFY = "The command classify can read systems and kinds of work from its text."
    LACKING = "{answer} (no {fields})"


class Answer(Template):
    RATES = "how often vehicles fail"
    DISTANCE = "how far they run between failures"
    SYSTEMS = "which systems fail"
    PARTS = "which parts to stock"
    DOWNTIME = "how long they stand"
    LABOUR = "where labour goes"
    COSTS = "what the work costs"
    ENVIRONMENTS = "how depots compare"


# The fields that an answer needs, any one of them.
_NEEDS = {
    Answer.DISTANCE: ("odometer",),
    Answer.SYSTEMS: ("system",),
    Answer.PARTS: ("part",),
    Answer.DOWNTIME: ("closed_at", "downtime_hours"),
    Answer.LABOUR: ("labour_hours",),
    Answer.COSTS: ("cost", "parts_cost", "labour_cost"),
    Answer.ENVIRONMENTS: ("environment",),
}
_ABOUT_FAILURES = (Answer.RATES, Answer.DISTANCE, Answer.SYSTEMS, Answer.ENVIRONMENTS)
_ENOUGH = 0.1  # of the rows


@dataclass(frozen=True)
class Receipt:
    read: list[Message]
    assumed: list[Message]
    left_out: list[Message]
    to_check: list[Message]
    answers: list[Message]

    def parts(self) -> dict[str, list[Message]]:
        return {name: getattr(self, name) for name in HEADINGS}


def make(columns: Mapping[str, str], checked: Checked, notes: Iterable[Message]) -> Receipt:
    """`columns` has the heading that each field was read from."""
    by_part: dict[type, list[Message]] = {part: [] for part in (Stored, Assumed, LeftOut, Doubt)}
    for note in notes:
        by_part[type(note.code)].append(note)
    read = [Summary.COLUMN(heading=h, field=name) for name, h in columns.items() if h != name]
    if own_names := len(columns) - len(read):
        read.append(Summary.OWN_NAMES(count=own_names))
    return Receipt(
        [Summary.COLUMNS(columns=read), *by_part[Stored]] if read else by_part[Stored],
        by_part[Assumed],
        by_part[LeftOut],
        by_part[Doubt],
        _answers(checked.frame) if checked.kind == "cards" and len(checked.frame) else [],
    )


def has_uncoded_text(checked: Checked) -> bool:
    """Whether some cards lack a system or a kind, and have text that may tell it."""
    if checked.kind != "cards":
        return False
    cards = checked.frame
    written = cards[list(WRITTEN)].notna().any(axis=1)
    return bool((written & cards[["system", "kind"]].isna().any(axis=1)).any())


def _answers(cards: pd.DataFrame) -> list[Message]:
    has_failures = (cards["kind"].isna() | (cards["kind"] == "corrective")).any()
    given, lacking = [Answer.RATES], []
    for answer, fields in _NEEDS.items():
        if any(_is_enough(cards[name]) for name in fields):
            given.append(answer)
        else:
            lacking.append(Summary.LACKING(answer=answer(), fields=fields[0]))
    if not has_failures:
        given = [answer for answer in given if answer not in _ABOUT_FAILURES]
        lacking.insert(0, Summary.LACKING(answer=Answer.RATES(), fields="corrective work"))
    sentences = [Summary.CAN_TELL(answers=[answer() for answer in given])] if given else []
    return sentences + ([Summary.CANNOT_TELL(answers=lacking)] if lacking else [])


def _is_enough(values: pd.Series) -> bool:
    if values.name == "environment":
        return values.nunique() > 1
    known = values.abs() > 0 if values.dtype.kind == "f" else values.notna()
    return bool(known.mean() >= _ENOUGH)
