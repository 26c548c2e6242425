"""Empty files with the right headings, and what each field means."""

import pandas as pd

from fleet_reliability.files.export import to_csv, to_xlsx
from fleet_reliability.files.grid import Grid
from fleet_reliability.records.fields import FIELDS, RecordKind

_FORMS = {
    "text": "text",
    "date": "2024-05-31",
    "moment": "2024-05-31 or 2024-05-31 14:30",
    "number": "a number",
    "hours": "1.5 or 1:30",
    "money": "1204.50",
    "flag": "yes or no",
}


def field_guide(kind: RecordKind) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Field": field.name,
            "Needed": "yes" if field.required else "",
            "Holds": field.meaning,
            "Written as": ", ".join(field.choices) or _FORMS[field.type],
        }
        for field in FIELDS[kind]
    )


def is_guide(sheet: Grid) -> bool:
    """A template's second sheet, whose rows could pass for a table of parts."""
    return bool(sheet.height) and sheet.row(0) == list(field_guide("parts"))


def csv_template(kind: RecordKind) -> bytes:
    return to_csv(_empty(kind))


def xlsx_template(kind: RecordKind) -> bytes:
    """Headings only, so that no example is imported by mistake. A second sheet explains them."""
    return to_xlsx({kind.capitalize(): _empty(kind), "Guide": field_guide(kind)}, verbatim=False)


def _empty(kind: RecordKind) -> pd.DataFrame:
    # Text columns are formatted as text, so a spreadsheet keeps 00175 and 2500/12 as typed.
    return pd.DataFrame(
        {
            field.name: pd.Series(dtype="str" if field.type == "text" else float)
            for field in FIELDS[kind]
        }
    )
