"""CSV and its relatives: find the separator, then split with Arrow's parser."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import islice

import numpy as np
import pyarrow as pa
import pyarrow.csv

from fleet_reliability.errors import FleetError
from fleet_reliability.files import limits
from fleet_reliability.files.grid import HEAD_ROWS, Column, Grid, Recogniser, find_header
from fleet_reliability.text.formats import integer

_SEPARATORS = ",;\t|"
_SAMPLE_BYTES = 120_000
_DECLARED = re.compile(rb'(?i)^"?sep=(.)"?[,;\t]*(?=[\r\n])')


def read_delimited(content: bytes, recognises: Recogniser) -> Grid:
    """Split UTF-8 text into cells. Blank lines keep their place, so row numbers are the file's."""
    if re.match(rb"(?i)\s*(<\?xml|<!doctype|<html|<table|\[\s*\{|\{\s*\")", content):
        raise FleetError(
            "This is a web page, XML or JSON, not a table. "
            "Open it in a spreadsheet and save it as xlsx or CSV."
        )
    content = content.rstrip(b"\x1a\x00")
    sample = content[:_SAMPLE_BYTES].decode(errors="ignore")
    declared = _DECLARED.match(content)
    candidates = declared[1].decode() if declared and declared[1] not in b'"\r' else _SEPARATORS
    separator = max(candidates, key=lambda candidate: _rank(sample, candidate, recognises))
    head = _head(sample, separator)
    header = head[find_header(head, recognises)[0]] if head else []
    width = max(len(header), 1)
    limits.check_shape(0, width)
    usual = Counter(len(row) for row in head if row).most_common(1)
    if usual and usual[0][0] > width and not any("".join(row[width:]).strip() for row in head):
        width = min(usual[0][0], limits.MAX_COLUMNS)
    if _is_spaced(sample, separator) and re.search(f'{re.escape(separator)} +"'.encode(), content):
        content = _without_spaces(content, separator)
    grid = _split(content, separator, width)
    if b'"' in content and _has_line_breaks(content, grid):
        _check_quotes(content, separator)
    return grid


def _head(sample: str, separator: str) -> list[list[str]]:
    lines = io.StringIO(sample, newline="")
    return list(islice(csv.reader(lines, delimiter=separator, skipinitialspace=True), HEAD_ROWS))


def _rank(sample: str, separator: str, recognises: Recogniser) -> tuple[bool, int, int, int]:
    rows = _head(sample, separator)
    if not rows:
        return False, 0, 0, 0
    position, known = find_header(rows, recognises)
    width = len(rows[position])
    return width > 1, known, sum(len(row) == width for row in rows[position:]), width


def _is_spaced(sample: str, separator: str) -> bool:
    """Whether the file has a space after its separators, judged by a line without quotes."""
    lines = sample.splitlines()[:HEAD_ROWS]
    return any(line.count(separator) == line.count(f"{separator} ") > 0 for line in lines)


def _records(content: bytes, separator: str, *, strict: bool = False) -> "csv._reader":  # type: ignore[name-defined]
    lines = io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _without_spaces(content: bytes, separator: str) -> bytes:
    """Drop the spaces after separators: Arrow sees a quote only straight after one."""
    _check_quotes(content, separator)
    output = io.StringIO()
    try:
        csv.writer(output, delimiter=separator).writerows(_records(content, separator))
    except csv.Error as error:
        raise _too_long() from error
    return output.getvalue().encode()


def _split(content: bytes, separator: str, width: int) -> Grid:
    odd_lines: dict[int, str] = {}

    def set_aside(row: pyarrow.csv.InvalidRow) -> str:
        odd_lines[row.number] = row.text
        return "skip"

    names = [str(position) for position in range(width)]
    batches, count = [], 0
    try:
        for batch in pyarrow.csv.open_csv(
            pa.BufferReader(content if content.endswith((b"\n", b"\r")) else content + b"\n"),
            pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=1 << 22),
            pyarrow.csv.ParseOptions(
                delimiter=separator,
                newlines_in_values=True,
                ignore_empty_lines=False,
                invalid_row_handler=set_aside,
            ),
            pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.string())),
        ):
            batches.append(batch)
            count += len(batch)
            limits.check_shape(count + len(odd_lines) - HEAD_ROWS, width)
        uneven = dict(_cells_of(odd_lines, separator))
    except (pa.ArrowInvalid, csv.Error) as error:
        _check_quotes(content, separator)
        raise _too_long() from error
    limits.check_shape(count + len(uneven) - HEAD_ROWS, width)
    order = _file_order(count, list(uneven))
    columns, pieces = [], [[batch.column(each) for batch in batches] for each in range(width)]
    batches.clear()  # each column's pieces go as soon as they are joined
    for position in range(width):
        extra = [row[position] if position < len(row) else "" for row in uneven.values()]
        cells = pa.concat_arrays([*pieces.pop(0), pa.array(extra, pa.string())])
        columns.append(Column(cells.take(order) if uneven else cells))
    return Grid(columns, separator, uneven)


def _cells_of(lines: dict[int, str], separator: str) -> Iterator[tuple[int, list[str]]]:
    for number, text in lines.items():
        yield number, next(csv.reader(io.StringIO(text, newline=""), delimiter=separator), [])


def _file_order(even_count: int, uneven_numbers: list[int]) -> np.ndarray:
    is_uneven = np.zeros(even_count + len(uneven_numbers), dtype=bool)
    is_uneven[np.array(uneven_numbers, dtype=int) - 1] = True
    return np.where(is_uneven, even_count + is_uneven.cumsum(), (~is_uneven).cumsum()) - 1


def _has_line_breaks(content: bytes, grid: Grid) -> bool:
    """Whether some cell spans lines, in that the file has more lines than rows."""
    lines = content.count(b"\n") + (not content.endswith((b"\n", b"\r")))
    if b"\r" in content:
        lines += content.count(b"\r") - content.count(b"\r\n")
    return bool(grid.uneven) or lines != grid.height


def _check_quotes(content: bytes, separator: str) -> None:
    """Refuse a quote that is never closed, which would swallow the rows after it."""
    records = _records(content, separator, strict=True)
    row = 0
    while True:
        row, first_line = row + 1, records.line_num + 1
        try:
            if next(records, None) is None:
                return
        except csv.Error as error:
            too_long = "field limit" in str(error)
            if records.line_num > first_line or "end of data" in str(error):
                raise FleetError(
                    f'Row {row} opens a quotation mark (") that is not closed, so the rows after '
                    "it cannot be told apart. Close or remove the mark."
                ) from error
            if too_long:
                raise _too_long() from error


def _too_long() -> FleetError:
    return FleetError(f"A cell is over the limit of {integer(limits.MAX_CELL_LENGTH)} characters.")
