"""A look into a zipped workbook before it is loaded.

The library holds a sheet as a full rectangle, so one stray cell far from the table would take
gigabytes. It also reads #DIV/0! and its like as empty cells, which are therefore counted here.
"""

import io
import re
import zipfile
from dataclasses import dataclass, field
from typing import IO

from fleet_reliability.errors import FleetError
from fleet_reliability.files import limits
from fleet_reliability.text.formats import integer

_NEAR_COLUMNS = 26
_FAR_CELL = re.compile(rb'<c r="([A-Z]{2,3})\d+"[^>/]*>')
_CELL_ROW = re.compile(rb'<c r="[A-Z]+(\d+)"')
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d+)"([^>/]*>)')
_UNFILLED = re.compile(rb'<c r="[A-Z]+\d+"[^>]*/>|<dimension [^>]*/>')
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):[A-Z]+(\d+)" ?/>')
_ODS_TAG = re.compile(rb"<(/?)table:(table|table-row|(?:covered-)?table-cell)(?=[\s/>])([^>]*)>")
_REPEATS = re.compile(rb'-repeated="(\d+)"')
_HARMLESS_CELLS = 1_000_000


@dataclass
class _Sheet:
    rows: int = 1
    errors: int = 0
    far_columns: set[int] = field(default_factory=set)

    @property
    def columns(self) -> int:
        return max(self.far_columns, default=_NEAR_COLUMNS)


def prepared(content: bytes) -> tuple[bytes, int]:
    """The workbook, fit to load, and how many of its cells hold an error."""
    errors, narrowed = 0, {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        members = archive.infolist()
        size = sum(member.file_size for member in members)
        limits.check_size(size, limits.MAX_WORKBOOK_BYTES, "Unpacked, the workbook")
        for member in members:
            if member.filename == "content.xml" and member.file_size < limits.MAX_EMPTY_CELLS:
                _check_ods(archive.read(member))
            elif re.fullmatch(r"xl/worksheets/[^/]+\.xml", member.filename):
                with archive.open(member) as file:
                    sheet = _surveyed(file)
                errors += sheet.errors
                # With under a byte for each cell of its rectangle, it is nearly all empty.
                if sheet.rows * sheet.columns > max(member.file_size, _HARMLESS_CELLS):
                    narrowed[member.filename] = _narrowed(archive.read(member), sheet.rows)
        if narrowed:
            copy = io.BytesIO()
            with zipfile.ZipFile(copy, "w") as new:
                for name in archive.namelist():
                    new.writestr(name, narrowed.get(name) or archive.read(name))
            content = copy.getvalue()
    return content, errors


def _surveyed(file: IO[bytes]) -> _Sheet:
    sheet, tail = _Sheet(), b""
    while block := file.read(1 << 24):
        sheet.errors += block.count(b' t="e"')
        block, tail = tail + block, block[-200:]
        sheet.far_columns.update(map(_number, set(_FAR_CELL.findall(block))))
        last_filled = block.rfind(b'<c r="', 0, max(block.rfind(b"</c>"), 0))
        if last_filled >= 0 and (cell := _CELL_ROW.match(block, last_filled)):
            sheet.rows = max(sheet.rows, int(cell[1]))
        limits.check_shape(sheet.rows, sheet.columns)
        _check_span(sheet.rows, sheet.columns, limits.MAX_SHEET_CELLS)
    return sheet


def _narrowed(xml: bytes, rows: int) -> bytes:
    """The sheet with the empty columns after Z taken out. Rows keep their numbers."""
    filled = {_number(letters) for letters, _, _ in _FILLED_CELL.findall(xml)}
    last = max((each for each in filled if each <= _NEAR_COLUMNS), default=0)
    far = sorted(each for each in filled if each > _NEAR_COLUMNS)
    moved = {old: _letters(new) for new, old in enumerate(far, last + 1)}
    _check_span(rows, last + len(far), len(xml) + limits.MAX_EMPTY_CELLS)

    def move(cell: re.Match[bytes]) -> bytes:
        return b'<c r="%s%s"%s' % (moved.get(_number(cell[1]), cell[1]), cell[2], cell[3])

    def move_merged(span: re.Match[bytes]) -> bytes:
        column = moved.get(_number(span[1]), span[1] if _number(span[1]) <= last else None)
        ends = column, span[2], column, span[3]
        return b'<mergeCell ref="%s%s:%s%s"/>' % ends if column else b""

    return _MERGED.sub(move_merged, _FILLED_CELL.sub(move, _UNFILLED.sub(b"", xml)))


def _check_ods(xml: bytes) -> None:
    """Its rows and cells say how often they repeat, so a far cell cannot simply be moved."""
    row = column = rows = columns = 0
    for closing, name, attributes in _ODS_TAG.findall(xml):
        repeats = _REPEATS.search(attributes)
        count = int(repeats[1]) if repeats else 1
        if name == b"table" and closing:
            _check_span(rows, columns, len(xml) + limits.MAX_EMPTY_CELLS)
            row = rows = columns = 0
        elif name == b"table-row" and not closing:
            row, column = row + count, 0
        elif name.endswith(b"cell") and not closing:
            column += count
            if b"value-type" in attributes:
                rows, columns = row, max(columns, column)


def _check_span(rows: int, columns: int, most: int) -> None:
    if rows * columns > most:
        raise FleetError(
            f"A sheet spans {integer(rows)} rows and {integer(columns)} columns, which is over "
            "the limit. Delete any stray cell, or save it as CSV."
        )


def _number(letters: bytes) -> int:
    return sum((code - 64) * 26**place for place, code in enumerate(letters[::-1]))


def _letters(number: int) -> bytes:
    before, last = divmod(number - 1, 26)
    return (_letters(before) if before else b"") + bytes([65 + last])
