"""Small synthetic files, read as an import reads them."""

import io

import pandas as pd
import xlsxwriter

from fleet_reliability.files import importer
from fleet_reliability.files.options import Options
from fleet_reliability.files.reader import read_whole


def imported(content, kind="cards", **options):
    """The reading of bytes, or of text with " / " between its lines."""
    content = content if isinstance(content, bytes) else content.replace(" / ", "\n").encode()
    given = Options(**options)
    return importer.read(importer.open_table(content, kind, given), kind, given)


def with_columns(headings, *rows, **options):
    """The reading of further columns, with semicolons, beside a vehicle and a date."""
    lines = [f"B1;2024-05-{day:02};{row}" for day, row in enumerate(rows, 1)]
    return imported("\n".join([f"vehicle;opened_at;{headings}", *lines]), **options)


def values(reading, name):
    return [None if pd.isna(value) else value for value in reading.frame[name]]


def moments(reading, name):
    return [None if pd.isna(each) else str(each)[:16] for each in reading.frame[name]]


def note(reading, code):
    """The values of the one note with this code, or None."""
    found = [each.values for each in reading.notes if each.code is code]
    assert len(found) <= 1
    return found[0] if found else None


def bad(reading):
    return reading.bad_rows["row"].tolist()


def workbook(sheets, finish=None, corner=(0, 0)):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"default_date_format": "dd/mm/yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for position, row in enumerate(rows):
                sheet.write_row(corner[0] + position, corner[1], row)
        if finish:
            finish(book, sheet)
    return output.getvalue()


def read_frame(*arguments, **options):
    return read_whole(*arguments, **options).frame
