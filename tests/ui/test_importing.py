import pandas as pd
import pytest

from fleet_reliability.errors import FleetError
from fleet_reliability.files import importer
from fleet_reliability.files.export import to_xlsx
from fleet_reliability.records.accounts.roles import Permission
from fleet_reliability.records.storage import schema
from tests.browsing import choose, settle
from tests.pages import open_app, words
from tests.shared_data import real_data

pytestmark = pytest.mark.storage


def upload(app, content, name="jobs.csv"):
    content = content if isinstance(content, bytes) else content.replace(" / ", "\n").encode()
    app.file_uploader[0].set_value((name, content, "application/octet-stream")).run()


def labelled(widgets, start):
    return next(widget for widget in widgets if widget.label.startswith(start))


@pytest.fixture
def app(db_target):
    return open_app(db_target, "import_file")


def test_nothing_can_be_imported_until_the_questions_are_answered(app, shell):
    upload(app, "Date;Odometer;Job type;Group / 03/11/2024;43.291;ZM;Doors")
    assert not [button for button in app.button if button.label.startswith("Import")]
    labelled(app.text_input, "Or one vehicle").set_value("Van 3").run()
    labelled(app.selectbox, "Group").select("system").run()
    labelled(app.selectbox, "The date").select("dmy").run()
    labelled(app.selectbox, "Row 2, odometer").select("comma").run()
    labelled(app.selectbox, "ZM").select("accident").run()
    labelled(app.selectbox, "The odometers").select("mi").run()
    assert "1 to add" in words(app)
    assert shell.rows() == []
    labelled(app.button, "Import 1 row").click().run()
    (card,) = shell.rows()
    assert [card[name] for name in ("vehicle", "opened_at", "odometer", "kind", "system")] == [
        *("Van 3", "2024-11-03", 43291, "accident", "Doors")
    ]
    assert shell.column("unit", "vehicles") == ["mi"]
    upload(app, "Date;Odometer;Job type;Group / 25/11/2024;44100;ZM;Doors")
    assert labelled(app.selectbox, "Group").value == "system"
    assert labelled(app.selectbox, "Kind: ZM").value == "accident"


def test_the_guess_at_sap_order_types_is_taken_with_a_click(app, shell):
    upload(app, "vehicle,date,Order type / A,2024-05-01,PM01 / A,2024-05-02,PM02")
    assert "A guess: in SAP" in words(app) and "--value" not in words(app)
    assert not [button for button in app.button if button.label.startswith("Import")]
    labelled(app.button, "Use this guess").click().run()
    labelled(app.button, "Import 2 rows").click().run()
    assert shell.column("kind") == ["corrective", "preventive"]


def test_bad_rows_stop_the_import_until_they_are_skipped(app, shell):
    upload(app, "vehicle,date / A,2024-05-01 / B,")
    assert labelled(app.button, "Import 1 row").disabled
    labelled(app.checkbox, "Skip").check().run()
    labelled(app.button, "Import 1 row").click().run()
    assert "1 row skipped" in words(app)
    assert shell.column("vehicle") == ["A"]


def test_a_guess_is_marked_and_an_offered_column_is_taken_with_a_click(app, shell):
    upload(app, "vehicle,date,Cat,Hours / A,2024-05-01,Service,2")
    assert "A guess: check it" in words(app)
    labelled(app.button, "Is it labour hours?").click().run()
    labelled(app.selectbox, "Labour is in").select("min").run()
    labelled(app.button, "Import 1 row").click().run()
    assert shell.column("labour_hours") == [pytest.approx(2 / 60)]
    assert "Hours as labour_hours" in words(app) and "--map" not in words(app)


def test_new_vehicles_can_be_given_their_known_names(app, shell):
    shell.load("vehicle / AB12 CDE", kind="vehicles")
    upload(app, "vehicle,date / ab12cde,2024-05-01")
    labelled(app.button, "Use the known").click().run()
    labelled(app.button, "Import 1 row").click().run()
    assert shell.column("vehicle", "vehicles") == ["AB12 CDE"]


@pytest.mark.browser
def test_a_bad_row_is_corrected_on_the_page(shell, start_app, open_page):
    from playwright.sync_api import expect

    page = open_page(f"{start_app(shell.target)}/import_file")
    file = shell.file("date,vehicle / 2024-05-01,A / soon,B")
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_text("1 row cannot be imported")).to_be_visible()
    settle(page)
    editor = page.locator('[data-testid="stDataFrame"]').last
    editor.click(position={"x": 10, "y": 52})
    for key in ("ArrowRight", "Enter"):
        page.wait_for_timeout(300)
        page.keyboard.press(key)
    page.locator("#portal textarea").fill("2024-05-02")
    page.keyboard.press("Enter")
    page.wait_for_timeout(500)
    page.get_by_role("button", name="Use these corrections").click()
    page.get_by_role("button", name="Import 2 rows").click()
    expect(page.get_by_text("2 added")).to_be_visible()
    assert shell.column("opened_at") == ["2024-05-01", "2024-05-02"]


def test_a_sheet_is_chosen_and_an_unreadable_file_is_explained(app):
    cards = pd.DataFrame({"vehicle": ["A", "B"], "date": "2024-05-01"})
    upload(app, to_xlsx({"2023": cards[:1], "2024": cards}), "years.xlsx")
    labelled(app.selectbox, "Which sheet").select("2024").run()
    assert "2 to add" in words(app)
    labelled(app.selectbox, "Which sheet").select("*").run()
    assert "2 tables were read as one" in words(app)
    upload(app, b"%PDF-1.7", "scan.pdf")
    assert "not a table" in words(app)


def test_an_undo_that_would_discard_corrections_asks_first(db, shell):
    shell.load("vehicle,date / A,2024-05-01")
    with db.write(Permission.MANAGE) as transaction:
        transaction.update(schema.cards, 1, {"description": "Checked"})
    app = open_app(shell.target, "import_file")
    labelled(app.selectbox, "Import to undo").select(1).run()
    labelled(app.button, "Undo").click().run()
    assert len(shell.rows()) == 1
    labelled(app.checkbox, "Discard").check().run()
    labelled(app.button, "Undo").click().run()
    assert "is undone" in words(app)
    assert shell.rows() == []


@pytest.mark.browser
def test_the_excavators_go_from_upload_to_a_fit(db_target, start_app, open_page):
    from playwright.sync_api import expect

    orders = real_data("excavators/orders.csv")
    page = open_page(f"{start_app(db_target)}/import_file")
    page.locator("input[type=file]").set_input_files(orders)
    expect(page.get_by_text("Questions about this file")).to_be_visible()
    settle(page)
    choose(page, "PM01", "corrective")
    choose(page, "unanswered words", "preventive")
    with page.expect_download() as bad_rows:
        page.locator(".st-key-download-Bad-rows-csv button:visible").click()
    assert pd.read_csv(bad_rows.value.path())["row"].tolist() == [3454]
    page.get_by_text("Skip the bad rows").click()
    page.get_by_role("button", name="Import 5,484 rows").click()
    expect(page.get_by_text("5,484 added")).to_be_visible()
    page.get_by_role("link", name="See what fails").click()
    expect(page.get_by_role("heading", name="Reliability").first).to_be_visible()
    settle(page)
    choose(page, "System", "Bucket")
    expect(page.get_by_text("Bucket: share still working")).to_be_visible()
    expect(page.get_by_text("Lognormal fit").locator("visible=true").first).to_be_visible()


def test_a_refused_import_keeps_its_answers_and_a_stored_one_lets_go_of_the_file(
    app, shell, monkeypatch
):
    def refuse(*_arguments, **_options):
        raise FleetError("The disk is full.")

    upload(app, "vehicle,opened_at / A,03/11/2024")
    labelled(app.selectbox, "The date").select("mdy").run()
    draft = app.session_state["import-draft"]
    with monkeypatch.context() as patched:
        patched.setattr(importer, "store", refuse)
        labelled(app.button, "Import 1 row").click().run()
    assert "The disk is full" in app.error[0].value
    labelled(app.button, "Import 1 row").click().run()
    assert shell.column("opened_at") == ["2024-03-11"]
    assert (draft.table, draft.reading, draft.checked) == (None, None, None)
