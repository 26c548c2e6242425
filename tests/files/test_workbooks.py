import datetime as dt
import io
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.files import limits, templates
from fleet_reliability.files.options import Options
from fleet_reliability.files.reader import read
from fleet_reliability.files.workbook import Workbook
from fleet_reliability.records.fields import FIELDS
from tests.files.reading import read_frame, workbook

CARDS = FIELDS["cards"]
TABLE = [["Vehicle", "Date"], ["B1", "2024-05-01"]]


def test_real_cells_need_no_questions_and_rows_keep_their_numbers():
    rows = [
        ["Vehicle", "Date", "Odometer", "Labour hours"],
        [175, dt.datetime(2024, 3, 11, 16, 5), 43.291],
        ["00175", dt.date(2024, 4, 12), "8 020 km", "1:30"],
    ]

    def add_duration(book, sheet):
        sheet.write(3, 4, 26.25 / 24, book.add_format({"num_format": "[h]:mm"}))

    frame = read_frame(workbook({"Cards": rows}, add_duration, corner=(2, 1)), CARDS)
    assert frame["vehicle"].to_dict() == {4: "175", 5: "00175"}
    assert frame["opened_at"].tolist() == [
        dt.datetime(2024, 3, 11, 16, 5),
        dt.datetime(2024, 4, 12),
    ]
    assert frame["opened_at_date_only"].tolist() == [False, True]
    assert frame["odometer"].tolist() == [43.291, 8020]
    assert frame["labour_hours"].tolist() == [26.25, 1.5]


def test_the_one_sheet_with_cards_is_found():
    reading = read(workbook({"Notes": [["Read me"]], "2024": TABLE}), CARDS)
    assert (reading.table.sheet, len(reading.frame)) == ("2024", 1)


def test_two_sheets_with_cards_are_asked_about():
    content = workbook({"2023": TABLE, "2024": [*TABLE, ["B2", "2024-05-02"]]})
    (question,) = read(content, CARDS).questions
    assert len(read_frame(content, CARDS, Options().answered(question, "2024"))) == 2
    with pytest.raises(FleetError, match='no sheet "2025"'):
        read(content, CARDS, Options(sheet="2025"))


def test_a_merged_vehicle_is_on_each_row_and_a_merged_cost_on_one():
    def merge(book, sheet):
        sheet.merge_range("A2:A3", "B1", book.add_format())
        sheet.merge_range("C2:C3", 100, book.add_format())

    rows = [["Vehicle", "Date", "Cost"], [None, "2024-05-01"], [None, "2024-05-02"]]
    frame = read_frame(workbook({"Cards": rows}, merge), CARDS)
    assert frame["vehicle"].tolist() == ["B1", "B1"]
    assert frame["cost"].sum() == 100


def test_a_formula_gives_its_value_and_an_error_is_reported():
    def add_formulas(book, sheet):
        sheet.write_row("C1", ["Cost", "Parts cost"])
        sheet.write_formula("C2", "=2+3", None, 5)
        sheet.write_formula("D2", "=1/0", None, "#DIV/0!")

    reading = read(workbook({"Cards": TABLE}, add_formulas), CARDS)
    assert reading.frame["cost"][2] == 5
    assert "#DIV/0!" in reading.warnings[0]


def test_an_excel_97_file_is_read():
    frame = read_frame(Path(__file__).parent / "cases" / "excel_97.xls", CARDS)
    assert frame.loc[2].tolist() == [
        *("00175", pd.Timestamp("2024-03-11 16:05"), False),
        *(43291, "Sprzęgło", 1.125),
    ]


def test_an_open_document_file_is_read():
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    cells = (
        "".join(map(text.format, ("Pojazd", "Data", "Koszt"))),
        text.format("B1")
        + '<table:table-cell office:value-type="date" office:date-value="2024-03-11"/>'
        + '<table:table-cell office:value-type="float" office:value="1.125"/>',
    )
    rows = "".join(f"<table:table-row>{row}</table:table-row>" for row in cells)
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="A">{rows}</table:table>')
    frame = read_frame(output.getvalue(), CARDS)
    assert frame.loc[2].tolist() == ["B1", pd.Timestamp("2024-03-11"), True, 1.125]


@pytest.mark.parametrize(("cell", "mention"), [("XFD2", "columns"), ("RZ1000000", "stray cell")])
def test_a_far_stray_cell_is_refused_before_it_fills_memory(cell, mention):
    with pytest.raises(FleetError, match=mention):
        read(workbook({"Cards": TABLE}, lambda book, sheet: sheet.write(cell, "x")), CARDS)


def test_a_stray_cell_within_the_limits_costs_no_empty_columns():
    def stray(book, sheet):
        sheet.write("SF99001", "x")
        sheet.write("AD1", "System")
        sheet.merge_range("AD2:AD3", "Brakes")

    content = workbook({"Cards": [*TABLE, ["B2", "2024-05-02"]]}, stray)
    assert len(Workbook(content).grid("Cards").columns) == 4
    reading = read(content, CARDS)
    assert reading.frame["system"].to_dict() == {2: "Brakes", 3: "Brakes"}
    assert reading.bad_rows["row"].tolist() == [99_001]


def test_an_ods_sheet_with_a_far_stray_cell_is_refused():
    xml = (
        '<table:table><table:table-row table:number-rows-repeated="99000"/><table:table-row>'
        '<table:table-cell table:number-columns-repeated="499"/>'
        '<table:table-cell office:value-type="float" office:value="1"/>'
        "</table:table-row></table:table>"
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("content.xml", xml)
    with pytest.raises(FleetError, match="99,001 rows and 500 columns"):
        Workbook(content.getvalue())


def test_the_unpacked_size_is_limited(monkeypatch):
    monkeypatch.setattr(limits, "MAX_WORKBOOK_BYTES", 1000)
    with pytest.raises(FleetError, match="Unpacked, the workbook"):
        read(workbook({"Cards": TABLE}), CARDS)


@pytest.mark.parametrize("kind", FIELDS)
@pytest.mark.parametrize("template", [templates.csv_template, templates.xlsx_template])
def test_a_template_maps_every_field_and_holds_no_rows(template, kind):
    reading = read(template(kind), FIELDS[kind])
    assert list(reading.columns) == [field.name for field in FIELDS[kind]]
    assert reading.frame.empty
    assert templates.field_guide(kind)["Holds"].ne("").all()
