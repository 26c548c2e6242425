"""Columns of kinds, statuses and other keywords, and the questions about words not known."""

import shlex

import numpy as np
import pandas as pd
import pyarrow as pa

from fleet_reliability.files import keywords
from fleet_reliability.files.cells import present, quoted
from fleet_reliability.files.columns import Cells, Converted
from fleet_reliability.files.options import Question
from fleet_reliability.files.table import Table
from fleet_reliability.records.importing.notes import Assumed
from fleet_reliability.text import formats
from fleet_reliability.text.messages import Message

_MOST_QUESTIONS = 200
_LISTED = 5


def convert(cells: Cells, into: Converted) -> dict[str, str]:
    """Translate a column. Gives what each of its words was read as, "" if as nothing."""
    target = cells.field
    meanings = pa.array(keywords.translate(cells.distinct.to_pylist(), target), pa.string())
    cells.blame(~present(meanings), f"is not one of {', '.join(keywords.choices_of(target))}.")
    column = cells.strings(meanings)
    if target.type == "flag":
        column = pd.arrays.BooleanArray(np.asarray(column == "yes"), np.asarray(column.isna()))
    into.values[target.name] = column
    pairs = zip(cells.written.to_pylist(), meanings.to_pylist(), strict=True)
    return {text: meaning or "" for text, meaning in pairs if text}


def questions(cells: Cells, table: Table, among: np.ndarray) -> list[Question]:
    """A question for each unknown word in the marked rows, the commonest first."""
    target, found = cells.field, []
    for text, position, rows in _unknown_words(cells, among)[:_MOST_QUESTIONS]:
        more = f" and {formats.integer(rows - 1)} more" if rows > 1 else ""
        where = f"row {table.row_name(position)}{more}"
        found.append(
            Question(
                "value",
                f"Which {keywords.label(target.name)} is {quoted(text)} ({where})?",
                {choice: keywords.label(choice) for choice in keywords.choices_of(target)},
                target.name,
                text,
                rows,
                keywords.usual_kind(text) if target.name == "kind" else "",
            )
        )
    return found


def pass_over(cells: Cells, among: np.ndarray, into: Converted) -> None:
    """Let unknown kinds or statuses stand as not stated, and say what that makes them."""
    if unknown := _unknown_words(cells, among):
        name, choices = cells.field.name, "|".join(cells.field.choices)
        note = Assumed.UNKNOWN_KINDS if name == "kind" else Assumed.UNKNOWN_STATUSES
        into.notes.append(
            note(
                heading=quoted(cells.heading),
                count=sum(rows for _, _, rows in unknown),
                words=formats.listing((quoted(text) for text, _, _ in unknown), _LISTED),
                option=f"--value {shlex.quote(f'{name}:{unknown[0][0]}')}={choices}",
            )
        )
        codes = [text for text, _, _ in unknown if name == "kind" and keywords.usual_kind(text)]
        into.notes += [usual_kinds(codes)] if codes else []
    cells.faults.clear()


def usual_kinds(codes: list[str], *, option: bool = True) -> Message:
    """The offer to read SAP's order types as they are often meant."""
    kinds = {code: keywords.usual_kind(code) for code in sorted(codes)}
    return Assumed.USUAL_KINDS(
        meanings=[Assumed.USUAL_KIND(code=code, kind=kind) for code, kind in kinds.items()],
        option=" ".join(f"--value kind:{code}={kind}" for code, kind in kinds.items()) * option,
    )


def _unknown_words(cells: Cells, among: np.ndarray) -> list[tuple[str, int, int]]:
    """Each word, whatever its case, with the position of its first row and its count of rows."""
    asked = np.flatnonzero(cells.faulty & among)
    if not len(asked):
        return []
    spelt = pd.DataFrame(
        {"row": asked, "text": pd.array(cells.distinct.take(cells.codes[asked]), "str")}
    )
    groups = spelt.groupby(spelt["text"].str.lower())
    summary = groups.agg(text=("text", "first"), row=("row", "first"), rows=("row", "size"))
    commonest = summary.sort_values("rows", ascending=False, kind="stable")
    return [(text, int(row), int(rows)) for text, row, rows in commonest.to_numpy().tolist()]
