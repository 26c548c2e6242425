import csv
import io
import unicodedata
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from fleet_reliability.files.export import records_csv, safe_file_name, to_csv, to_xlsx
from fleet_reliability.records import exporting
from fleet_reliability.records.fields import FIELDS
from tests.files.reading import read_frame

pytestmark = pytest.mark.storage

WRITERS = [to_csv, lambda frame: to_xlsx({"Cards": frame})]
FORMULAS = ["=2+3", "+1", "-1+1", "@SUM(A1)", "{=1}", "http://example.org"]
quick = settings(max_examples=60, derandomize=True, deadline=None, database=None)
texts = (
    (st.text("'=+-@\",;\n\tNAa/ż<r>_x0 ", max_size=8) | st.text(st.characters(categories="LNPS")))
    .map(lambda text: unicodedata.normalize("NFC", text).strip())
    .filter(bool)
)


def test_a_formula_is_text_in_csv_and_a_negative_number_is_a_number():
    content = to_csv(pd.DataFrame({"=note": FORMULAS[:4], "cost": -5.5}))
    rows = list(csv.reader(io.StringIO(content.decode("utf-8-sig"))))
    assert rows == [["'=note", "cost"], *([f"'{text}", "-5.5"] for text in FORMULAS[:4])]


def test_a_formula_is_text_in_a_workbook():
    content = to_xlsx({"Cards": pd.DataFrame({"note": FORMULAS})})
    sheet = zipfile.ZipFile(io.BytesIO(content)).read("xl/worksheets/sheet1.xml")
    assert b"<f" not in sheet
    assert b"hyperlink" not in sheet
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    assert book.get_sheet_by_index(0).to_python()[1:] == [[text] for text in FORMULAS]


@pytest.mark.slow
@pytest.mark.parametrize("write", WRITERS, ids=["csv", "xlsx"])
@quick
@given(texts, texts, st.integers(-(10**7), 10**7))
@example("NA", "-", 1125)
@example("'=1", '="a"', -43291)
@example("Total", "<r>a</r>", 0)
def test_an_export_is_read_back_unchanged(write, vehicle, description, thousandths):
    frame = pd.DataFrame(
        {
            "vehicle": [vehicle, "00175", "1E5"],
            "opened_at": np.array(["2024-03-01", "2024-03-02", "2024-03-03T10:05:09"], "M8[s]"),
            "opened_at_date_only": [True, False, False],
            "odometer": [thousandths / 1000, np.nan, 5],
            "renewed": pd.array([True, None, False], "boolean"),
            "description": [description, None, "2500/12"],
        }
    )
    back = read_frame(write(frame), FIELDS["cards"])
    pd.testing.assert_frame_equal(back.reset_index(drop=True), frame)


@pytest.mark.parametrize("write", WRITERS, ids=["csv", "xlsx"])
def test_unknown_and_infinite_are_empty_cells(write):
    frame = pd.DataFrame({"vehicle": "B1", "read_on": "2024-05-01", "odometer": 1, "oil": [np.inf]})
    assert read_frame(write(frame), FIELDS["readings"])["oil"].isna().all()


def test_any_text_can_name_a_sheet():
    names = ["a/b", "A:B", "x" * 40, "x" * 41, "'"]
    content = to_xlsx(dict.fromkeys(names, pd.DataFrame({"fit": [{"shape": 2}]})))
    assert len(CalamineWorkbook.from_filelike(io.BytesIO(content)).sheet_names) == 5


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Układ hamulcowy.csv", "Układ-hamulcowy.csv"),
        ("../../a/b", "a-b"),
        ("CON.png", "_CON.png"),
        ('"\r\n', "file"),
        ("ż" * 300 + ".svg", "ż" * 61 + ".svg"),
    ],
)
def test_a_file_name_is_one_plain_file(text, name):
    assert safe_file_name(text) == name


def test_cards_written_in_parts_make_one_file_in_order_of_time(db, fleet, monkeypatch):
    monkeypatch.setattr(exporting, "_CARDS_A_PART", 2)
    days = ["2020-01-05", "2020-01-01 08:30", "2020-01-03", "2020-01-02", "2020-01-04"]
    fleet.store("cards", [{"vehicle": "A", "opened_at": day} for day in days])
    lines = records_csv(db, "cards").decode("utf-8-sig").splitlines()
    written = [line.split(",")[1] for line in lines]
    assert written == ["opened_at", "2020-01-01T08:30:00", *sorted(days)[1:]]
