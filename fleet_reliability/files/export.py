"""Tables as CSV and Excel files, in which text stays text and that import back unchanged."""

import datetime as dt
import io
import json
import math
import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.errors import FleetError
from fleet_reliability.files.cells import GUARDED, GUARDED_IN_RECORDS, matches, rewrite
from fleet_reliability.files.limits import MAX_CELL_LENGTH
from fleet_reliability.files.numbers import TWO_WAYS
from fleet_reliability.files.writing import write_file
from fleet_reliability.records import exporting
from fleet_reliability.records.fields import RecordKind
from fleet_reliability.records.storage.database import Database

# A workbook with this property means every text as written: its "NA" is not "unknown".
VERBATIM_PROPERTY = "Fleet Reliability export"

_SHEET_ROWS = 1_048_575
_CHUNK_ROWS = 100_000
_DATE_ONLY = "_date_only"
_RESERVED_NAME = re.compile(r"(?i)(con|prn|aux|nul|com\d|lpt\d)(\..*)?")


def to_csv(frame: pd.DataFrame, *, records: bool = False) -> bytes:
    """UTF-8 with the mark that Excel needs, and ISO dates. The index is left out.

    Text that a spreadsheet would run as a formula gets a leading apostrophe, which import removes.
    In `records`, so does a name that an import would take for a placeholder.
    """
    output = io.BytesIO()
    _append_csv(output, frame, records)
    return output.getvalue()


def records_csv(db: Database, kind: RecordKind) -> bytes:
    output = io.BytesIO()
    exporting.in_parts(db, kind, partial(_append_csv, output, records=True))
    return output.getvalue()


def _append_csv(output: io.BytesIO, frame: pd.DataFrame, records: bool) -> None:
    guarded = GUARDED_IN_RECORDS if records else GUARDED
    frame = with_iso_dates(frame)
    names = _csv_cells(pd.Series([str(name) for name in frame.columns], dtype="str"), GUARDED)
    if not output.tell():
        output.write(("\ufeff" + ",".join(names.to_pylist()) + "\r\n").encode())
    for start in range(0, len(frame) if len(names) else 0, _CHUNK_ROWS):
        chunk = frame.iloc[start : start + _CHUNK_ROWS]
        columns = (_csv_cells(cells, guarded) for _, cells in chunk.items())
        lines = pc.binary_join_element_wise(*columns, ",")
        output.write(("\r\n".join(lines.to_pylist()) + "\r\n").encode())


def to_xlsx(sheets: Mapping[str, pd.DataFrame], *, verbatim: bool = True) -> bytes:
    """One sheet a frame, with real numbers and dates. No cell becomes a formula or a link.

    `verbatim` is off for a workbook that people will fill in, where "n/a" does mean unknown.
    """
    import xlsxwriter

    output = io.BytesIO()
    if any(len(frame) > _SHEET_ROWS for frame in sheets.values()):
        raise FleetError(f"An Excel sheet holds {_SHEET_ROWS:,} rows at most. Use CSV instead.")
    with xlsxwriter.Workbook(output, {"constant_memory": True, "remove_timezone": True}) as book:
        if verbatim:
            book.set_custom_property(VERBATIM_PROPERTY, True)
        styles = {
            "heading": book.add_format({"bold": True}),
            "text": book.add_format({"num_format": "@"}),
            "date": book.add_format({"num_format": "yyyy-mm-dd"}),
            "moment": book.add_format({"num_format": "yyyy-mm-dd hh:mm"}),
        }
        taken: set[str] = set()
        for name, frame in sheets.items():
            _write_sheet(book.add_worksheet(_sheet_name(name, taken)), frame, styles)
    return output.getvalue()


def to_json(frame: pd.DataFrame) -> bytes:
    """A list of rows, with ISO dates and null for what is unknown."""
    return (with_iso_dates(frame).to_json(orient="records", double_precision=10) + "\n").encode()


def safe_file_name(text: str) -> str:
    """A name that is one harmless file on every system. An extension in `text` is kept."""
    name = re.sub(r"[^\w.]+", "-", unicodedata.normalize("NFC", text))
    name = re.sub(r"-*\.[-.]*", ".", name).strip("-.")
    if len(name.encode()) > 150:
        name = name.encode()[:110].decode(errors="ignore") + name[-10:]
    return f"_{name}" if _RESERVED_NAME.fullmatch(name) else name or "file"


def with_iso_dates(frame: pd.DataFrame) -> pd.DataFrame:
    """Dates as ISO text, each `<field>_date_only` column folded into its moment."""
    written, marks = _without_marks(frame)
    for position, (name, column) in enumerate(list(written.items())):
        if pd.api.types.is_datetime64_any_dtype(column):
            moments = column.dt.tz_localize(None).to_numpy("datetime64[s]")
            text = pc.cast(pa.array(moments, from_pandas=True), pa.string())
            days = pc.utf8_slice_codeunits(text, 0, 10)
            timed = pc.replace_substring(text, " ", "T")
            chosen = pc.if_else(_date_only(column, marks.get(name)), days, timed)
            written.isetitem(position, pd.array(chosen, dtype="str"))
    return written


def _without_marks(frame: pd.DataFrame) -> tuple[pd.DataFrame, dict[Any, pd.Series]]:
    marks = {name: frame[f"{name}{_DATE_ONLY}"] for name in frame if f"{name}{_DATE_ONLY}" in frame}
    return frame.drop(columns=[f"{name}{_DATE_ONLY}" for name in marks]), marks


def _date_only(moments: pd.Series, mark: pd.Series | None) -> np.ndarray:
    if mark is not None:
        return mark.to_numpy(dtype=bool, na_value=False)
    known = moments.dropna()
    return np.full(len(moments), (known == known.dt.normalize()).all())


def _csv_cells(column: pd.Series, guarded: str) -> pa.Array:
    if isinstance(column.dtype, pd.CategoricalDtype) and column.dtype.categories.dtype == "str":
        column = column.astype("str")
    if pd.api.types.is_bool_dtype(column) or pd.api.types.is_numeric_dtype(column):
        values = pa.array(column.replace([np.inf, -np.inf], np.nan), from_pandas=True)
        return pc.fill_null(_one_way(_text_array(values)), "")
    if isinstance(column.dtype, pd.StringDtype):
        cells = _text_array(pa.array(column, from_pandas=True))
        is_text = np.ones(len(cells), dtype=bool)
    else:
        plain = [_plain(value) for value in column]
        is_text = np.array([isinstance(value, str) for value in plain], dtype=bool)
        cells = pa.array([None if value is None else str(value) for value in plain], pa.string())
        cells = pc.if_else(is_text, cells, _one_way(cells))
    cells = rewrite(cells, is_text & matches(cells, guarded), r"(?s)^(.*)$", r"'\1")
    # Semicolons and tabs too: some spreadsheets split on them, which would start a new cell.
    needs_quotes = matches(cells, r'[",;\t\r\n]')
    if needs_quotes.any():
        inside = pc.replace_substring(cells, '"', '""')
        cells = pc.if_else(needs_quotes, pc.binary_join_element_wise('"', inside, '"', ""), cells)
    return pc.fill_null(cells, "")


def _text_array(values: pa.Array | pa.ChunkedArray) -> pa.Array:
    text = pc.cast(values, pa.string())
    return text.combine_chunks() if isinstance(text, pa.ChunkedArray) else text


def _one_way(numbers: pa.Array) -> pa.Array:
    """Write 1.125 as 1.1250, so that no reader takes its point for a thousands mark."""
    return rewrite(numbers, matches(numbers, TWO_WAYS), r"^(.*)$", r"\10")


def _plain(value: Any) -> Any:
    """A cell as None, a flag, a number, a date or text."""
    if isinstance(value, str):
        return value
    if type(value) is float:
        return value if math.isfinite(value) else None
    if isinstance(value, Mapping | list | tuple):
        return json.dumps(value, ensure_ascii=False, default=str)
    if pd.isna(value) is True:
        return None
    if isinstance(value, np.number | np.bool_):
        value = value.item()
    if isinstance(value, float | Decimal):
        return float(value) if math.isfinite(value) else None
    return value if isinstance(value, int | dt.date) else str(value)


def _sheet_name(text: str, taken: set[str]) -> str:
    stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", text)[:31].strip(" '") or "Sheet"
    name, count = stem, 1
    while name.casefold() in taken:
        count += 1
        name = f"{stem[:26]} {count}"
    taken.add(name.casefold())
    return name


def _write_sheet(sheet: Any, frame: pd.DataFrame, styles: dict[str, Any]) -> None:
    frame, marks = _without_marks(frame)
    date_only = {}
    for position, (name, column) in enumerate(frame.items()):
        longest = max(len(str(value)) for value in (name, *column.head(100)))
        style = styles["text"] if isinstance(column.dtype, pd.StringDtype) else None
        sheet.set_column(position, position, min(max(longest + 3, 12), 60), style)
        sheet.write_string(0, position, str(name), styles["heading"])
        if pd.api.types.is_datetime64_any_dtype(column):
            date_only[position] = _date_only(column, marks.get(name))
    sheet.freeze_panes(1, 0)
    for row, values in enumerate(frame.itertuples(index=False, name=None), start=1):
        for position, value in enumerate(map(_plain, values)):
            if isinstance(value, dt.datetime) and position in date_only:
                if date_only[position][row - 1]:
                    value = value.date()
                elif value.time() == dt.time():
                    # As a number, midnight cannot be told from a date without a time.
                    value = value.isoformat(" ", "minutes")
            if value is not None:
                _write_cell(sheet, row, position, value, styles)


def _write_cell(sheet: Any, row: int, column: int, value: Any, styles: dict[str, Any]) -> None:
    if isinstance(value, str):
        if value.startswith("<r>") and value.endswith("</r>"):
            # XlsxWriter would copy this shape into the sheet as markup.
            sheet.write_rich_string(row, column, value[:1], value[1:2], value[2:], styles["text"])
        else:
            sheet.write_string(row, column, value[:MAX_CELL_LENGTH], styles["text"])
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value)
    elif isinstance(value, dt.date):
        style = styles["moment" if isinstance(value, dt.datetime) else "date"]
        sheet.write_datetime(row, column, value, style)
    else:
        sheet.write_number(row, column, value)


def write_table(
    rows: pd.DataFrame, path: Path, name: str, *, as_json: bool = False, records: bool = False
) -> None:
    """In the format of the file's extension."""
    ending = path.suffix.lower()
    if ending in (".xls", ".ods", ".tsv", ".gz"):
        raise FleetError(f"Cannot write {ending} files. Use .csv, .xlsx or .json.")
    if ending == ".xlsx":
        content = to_xlsx({name: rows})
    elif as_json or ending == ".json":
        content = to_json(rows)
    else:
        content = to_csv(rows, records=records)
    write_file(path, content)
