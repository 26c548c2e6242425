"""xlsx, xls and ods sheets as grids of text, their real numbers kept beside it."""

import datetime as dt
import io
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from fleet_reliability.errors import FleetError
from fleet_reliability.files import limits, sheet_survey
from fleet_reliability.files.export import VERBATIM_PROPERTY
from fleet_reliability.files.grid import Column, Grid

_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_CHUNK_CELLS = 400_000


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _COMPOUND_FILE))


class Workbook:
    def __init__(self, content: bytes) -> None:
        with _refusing_damage():
            self.error_cells = 0
            if content.startswith(_ZIP):
                content, self.error_cells = sheet_survey.prepared(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
            self.names = [sheet.name for sheet in sheets]
            self.visible = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
            self.verbatim = VERBATIM_PROPERTY in self._book.workbook_properties.custom_properties

    def grid(self, name: str) -> Grid:
        with _refusing_damage():
            sheet = self._book.get_sheet_by_name(name)
            if sheet.start is None or sheet.end is None:
                return Grid([])
            limits.check_shape(sheet.end[0], sheet.width)
            return Grid(_columns(sheet, sheet.start[1]))


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (FleetError, KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except (zipfile.BadZipFile, zlib.error) as error:
        raise FleetError("The workbook is damaged or cut short. Save it again.") from error
    # The library's Rust panics arrive as a BaseException of a class that cannot be imported.
    except BaseException as error:
        if "password" in str(error).lower():
            raise FleetError("The workbook has a password. Save a copy without one.") from error
        raise FleetError(
            "The file is damaged, or is not an xlsx, xls or ods workbook. "
            "If it is a zip archive, unpack it first."
        ) from error


def _columns(sheet: CalamineSheet, first_column: int) -> list[Column]:
    texts: list[list[pa.Array]] = [[] for _ in range(sheet.width)]
    numbers: list[list[np.ndarray]] = [[] for _ in range(sheet.width)]
    rows = sheet.iter_rows()
    while chunk := list(islice(rows, max(_CHUNK_CELLS // sheet.width, 1))):
        for position, values in enumerate(zip(*chunk, strict=True)):
            cells, found = _convert(values)
            texts[position].append(cells)
            numbers[position].append(found)
    merges = sheet.merged_cell_ranges or []
    return [
        _fill_merged(
            Column(pa.concat_arrays(texts[position]), np.concatenate(numbers[position])),
            [(top, end[0]) for (top, left), end in merges if left == first_column + position],
        )
        for position in range(sheet.width)
    ]


def _convert(values: Sequence[Any]) -> tuple[pa.Array, np.ndarray]:
    if set(map(type, values)) == {str}:
        return pa.array(values, pa.string()), np.full(len(values), np.nan)
    numbers = [value if type(value) in (float, int) else np.nan for value in values]
    return pa.array(map(as_text, values), pa.string()), np.array(numbers, dtype=float)


def as_text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.0f}" if value.is_integer() else f"{value:.15g}"
    if isinstance(value, dt.datetime):
        return (value + dt.timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(round(abs(value.total_seconds())), 60)
        return f"{'-' * (value.days < 0)}{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def _fill_merged(column: Column, spans: list[tuple[int, int]]) -> Column:
    """Repeat a merged cell, such as a vehicle or a date, in each row that it spans."""
    spans = [(top, bottom) for top, bottom in spans if top < min(bottom, len(column.cells))]
    if not spans:
        return column
    source = np.arange(len(column.cells))
    for top, bottom in spans:
        source[top : bottom + 1] = top
    filled = column.take(source)
    return Column(filled.cells, filled.numbers, source != np.arange(len(source)))
