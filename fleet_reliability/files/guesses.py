"""Columns that are known by what they hold, whatever their headings say."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from fleet_reliability.files import keywords, words
from fleet_reliability.files.cells import tidy
from fleet_reliability.files.contents import YES_OR_NO, sample_rows
from fleet_reliability.files.numbers import read_numbers
from fleet_reliability.files.table import Table
from fleet_reliability.records.fields import Field

_MOST_KEYWORDS = 30
_OPPOSITE = {"preventive": "corrective", "corrective": "preventive", "cancelled": ""}
_UNPLANNED = {"unplanned", "unscheduled", "corrective"}
# "Emergency" is a priority too, and "Service" a vehicle's duty or the name of a workshop.
_OTHER_SUBJECTS = {"vehicle", "part", "priority", "workshop", "site", "depot", "invoice", "cost"}


def keyword_column(table: Table, target: Field, free: Sequence[str]) -> str | None:
    """The column in which the kinds, or the statuses, are commonest."""
    shares = {}
    for heading in free:
        contents, said = table.contents(heading), words.meanings(heading)
        if target.name == "kind":
            least = 0 if said & {"type", "class", "reason"} else 0.6
            about_else = said & {*_OTHER_SUBJECTS, "status"}
        else:
            least, about_else = 0.6, said & {*_OTHER_SUBJECTS, "type", "class"}
        share = contents.keywords(target)
        # "New" and "Pending" alone may be a part's condition or a payment.
        meanings = set(keywords.translate(contents.texts, target))
        telling = target.name == "kind" or "done" in meanings or "status" in said
        if share > least and telling and len(contents.texts) <= _MOST_KEYWORDS and not about_else:
            shares[heading] = share
    return max(shares, key=shares.__getitem__, default=None)


def yes_or_no_column(
    table: Table, target: Field, free: Sequence[str]
) -> tuple[str, dict[str, str]] | None:
    """A column such as "Planned?" or "Cancelled", and the choice that each answer stands for."""
    for heading in free:
        said = words.tokens(heading)
        (choice,) = keywords.translate([" ".join(said).removeprefix("is ")], target)
        # A "Breakdown" that is not ticked, or an "Emergency" that is not one, may be a repair.
        if choice not in _OPPOSITE or (choice == "corrective" and not _UNPLANNED & set(said)):
            continue
        contents = table.contents(heading)
        texts = [*contents.texts, "0", "false"]
        answers = keywords.translate(texts, YES_OR_NO)
        if contents.texts and all(answers):
            meant = {"yes": choice, "no": _OPPOSITE[choice]}
            return heading, {
                text: meant[str(each)] for text, each in zip(texts, answers, strict=True)
            }
    return None


def date_columns(table: Table, free: Sequence[str]) -> list[str]:
    """The columns of dates, but for due dates and their like."""
    return [
        heading
        for heading in free
        if table.contents(heading).written_dates and "other" not in words.meanings(heading)
    ]


def is_constant_within(table: Table, heading: str, groups: str | None) -> bool:
    """Whether a column is the same wherever another is, as a model is on a vehicle's rows."""
    values = _sample(table, heading)
    grouped = values.groupby(_sample(table, groups) if groups else values.index * 0)
    return bool(values.notna().any() and (grouped.nunique() <= 1).mean() >= 0.9)


def repeats_years(table: Table, heading: str, dates: str | None) -> bool:
    """Whether a column only gives the year of each row's date again."""
    pairs = zip(_sample(table, heading), _sample(table, dates or heading), strict=True)
    return all(year[-2:] in day for year, day in pairs if pd.notna(year) and pd.notna(day))


def add_up(table: Table, labour: str, parts: str, total: str) -> bool:
    """Whether two columns are amounts of money, in that they come to the total."""
    rows = sample_rows(len(table.rows))
    first, second, whole = (
        read_numbers(tidy(table.columns[heading].cells.take(rows)), "money").values("point")
        for heading in (labour, parts, total)
    )
    known = (whole > 0) & (first > 0)
    close = np.isclose(first + np.nan_to_num(second), whole, atol=0.011)[known]
    return bool(known.any() and close.mean() > 0.8)


def _sample(table: Table, heading: str) -> pd.Series:
    cells = table.columns[heading].cells.take(sample_rows(len(table.rows)))
    texts = pd.Series(cells, dtype="str").str.strip().str.lower()
    return texts.mask(texts == "")
