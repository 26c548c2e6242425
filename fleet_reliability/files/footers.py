"""Rows of a printed report that are no records: totals, rules and footnotes."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from fleet_reliability.files.cells import matches
from fleet_reliability.files.columns import Cells
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import DATED

_TOTAL_WORD = (
    r"(?:grand |sub ?-?|sous-)?totals?|sum|average|razem|suma|ogółem|łącznie"
    r"|(?:gesamt|zwischen)?summe|gesamt|totales|totais|totaux|soma|somme|\*+"
)
_TOTAL = rf"(?i)^\s*(?:(?:{_TOTAL_WORD})(?:[\s:].*)?|.*\s(?:{_TOTAL_WORD}):?)\s*$"
_FOOTNOTE = (
    r"(?i)^\s*(?:#\s|```|[-=_]{4}|\(?\d+ (?:rows?|records?)\b|(?:page|strona|seite|página) \d"
    r"|end of report"
    r"|(?:report )?(?:generated|printed|exported|source|wygenerowano|wydrukowano|sporządził)[ :a])"
)


def is_footer(text: str) -> bool:
    return not text.startswith("#") and any(re.match(each, text) for each in (_TOTAL, _FOOTNOTE))


def bare_sum(columns: list[Cells], values: Mapping[str, Any]) -> bool:
    """Whether the last row has no label, vehicle or date, and only adds up the amounts above it."""
    needed = [cells for cells in columns if cells.field.required and not cells.is_constant]
    if not needed or len(needed[0].codes) < 3 or not all(cells.blank[-1] for cells in needed):
        return False
    amounts = [values[cells.field.name] for cells in columns if cells.field.type == "money"]
    sums = [abs(np.nansum(each[:-1]) - each[-1]) < 0.011 for each in amounts if abs(each[-1]) > 0]
    return bool(sums) and all(sums)


def find(table: Table, columns: list[Cells], faulty: np.ndarray) -> np.ndarray:
    """Rows labelled as a total or a footnote that hold no date. A dated row is always a record."""
    dated = [cells for cells in columns if cells.field.type in DATED and cells.field.required]
    suspect = faulty.copy()
    suspect[-3:] |= not dated
    for cells in dated:
        if not cells.is_constant:
            suspect &= cells.blank | cells.faulty
    rows = np.flatnonzero(suspect)
    bare_total, total, footnote = np.zeros((3, len(rows)), dtype=bool)
    filled, worded = np.zeros((2, len(rows)), dtype=int)
    for column in table.columns.values():
        texts = column.cells.take(rows)
        bare_total |= matches(texts, rf"(?i)^\s*(?:{_TOTAL_WORD}):?\s*$")
        total |= matches(texts, _TOTAL) & (filled == 0)
        footnote |= matches(texts, _FOOTNOTE)
        filled += matches(texts, r"\S")
        worded += matches(texts, r"^\s*\pL") & ~matches(texts, r"^\s*\pL{3} ?[\d.,]+$")
    found = np.zeros(len(faulty), dtype=bool)
    # A bare "Total" may stand beside the name of the group that it sums.
    found[rows] = (
        (total & (worded <= 1))
        | (bare_total & (worded <= 1 + faulty[rows]))
        | (footnote & (filled == 1))
    )
    return found
