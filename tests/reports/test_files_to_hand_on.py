"""Plots, tables and reports as files."""

import struct

import pandas as pd
import pytest

from fleet_reliability.records.jobs import card_edits
from tests.browsing import settle
from tests.real_fleets import command, json_of


@pytest.fixture
def no_chrome(monkeypatch, tmp_path):
    monkeypatch.setenv("BROWSER_PATH", str(tmp_path / "absent"))


@pytest.mark.slow
@pytest.mark.browser
def test_an_analysis_writes_every_table_and_every_plot_at_the_chosen_size(demo_file, tmp_path):
    options = ("--out", tmp_path, "--plot-size", "800x500", "--environment", "North")
    tables = json_of(demo_file, "analyse", "overview", *options)["tables"]
    assert set(pd.read_excel(tmp_path / "tables.xlsx", None, engine="calamine")) == set(tables)
    assert list(pd.read_csv(tmp_path / "systems.csv")["failures"]) == [
        row["failures"] for row in tables["systems"]
    ]
    assert struct.unpack(">II", (tmp_path / "monthly-trend.png").read_bytes()[16:24]) == (800, 500)
    assert (tmp_path / "monthly-trend.pdf").read_bytes().startswith(b"%PDF")
    drawing = (tmp_path / "systems-by-cost.svg").read_text(encoding="utf-8")
    assert all(
        words in drawing
        for words in ("Systems by repair cost", "Repair cost (EUR)", "North", "Synthetic data")
    )


@pytest.mark.slow
@pytest.mark.browser
def test_the_print_theme_has_no_colour(demo_file, tmp_path):
    blue = "rgb(0, 114, 178)"
    for theme, coloured in (((), True), (("--print-theme",), False)):
        json_of(demo_file, "analyse", "overview", "--out", tmp_path, "--plot-format", "svg", *theme)
        assert (blue in (tmp_path / "monthly-trend.svg").read_text(encoding="utf-8")) == coloured


@pytest.mark.slow
def test_without_chrome_the_user_is_told_and_html_still_works(demo_file, tmp_path, no_chrome):
    code, _, errors = command(demo_file, "analyse", "overview", "--out", tmp_path / "plots")
    assert (code, "Chrome" in errors) == (0, True)
    assert {path.suffix for path in (tmp_path / "plots").iterdir()} == {
        ".html",
        ".csv",
        ".xlsx",
        ".txt",
    }
    code, _, errors = command(demo_file, "report", "--out", tmp_path / "report.pdf")
    assert (code, "Chrome" in errors, (tmp_path / "report.pdf").exists()) == (1, True, False)


def test_the_html_report_draws_its_charts_with_no_request_and_in_order(
    demo_file, tmp_path, open_page
):
    assert (
        command(demo_file, "report", "--out", tmp_path / "report.html", "--model", "Metro LF")[0]
        == 0
    )
    page = open_page("about:blank", wait=False, offline=True)
    requests = []
    page.on("request", lambda request: requests.append(request.url))
    page.goto((tmp_path / "report.html").as_uri())
    page.locator("figure").last.locator(".main-svg").first.wait_for()
    assert page.locator("h2").all_inner_texts() == [
        "Findings",
        "Charts and tables",
        "Method",
        "Data caveats",
    ]
    assert page.locator("figure .js-plotly-plot").count() == page.locator("figure").count() > 6
    assert "Metro LF" in page.locator(".scope").inner_text()
    assert len(requests) == 1


@pytest.mark.slow
@pytest.mark.browser
def test_the_report_can_be_a_pdf(demo_file, tmp_path):
    assert (
        command(demo_file, "report", "--out", tmp_path / "r.pdf", "--analysis", "overview")[0] == 0
    )
    content = (tmp_path / "r.pdf").read_bytes()
    assert content.startswith(b"%PDF")
    assert content.count(b"/Type /Page\n") > 1


def test_an_empty_fleet_or_an_unknown_format_gets_no_report(db_target, demo_file, tmp_path):
    for target, name, cause in ((db_target, "r.html", "no records"), (demo_file, "r.doc", ".pdf")):
        code, _, errors = command(target, "report", "--out", tmp_path / name)
        assert (code, cause in errors, (tmp_path / name).exists()) == (1, True, False)


def test_a_charts_menu_and_the_report_button_download_files(demo_file, start_app, open_page):
    page = open_page(start_app(demo_file))

    def download(name):
        with page.expect_download() as started:
            page.get_by_role("button", name=name).last.click()
        return started.value.path().read_bytes()

    page.get_by_role("button", name="Save").first.click()
    settle(page)
    assert download("PNG").startswith(b"\x89PNG")
    assert b"<svg" in download("SVG")
    assert download("CSV").decode("utf-8-sig").startswith("month,failures,exposure")
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Report", exact=False).last.click()
    page.get_by_role("button", name="Make the report").click()
    page.get_by_role("button", name="Download the report").wait_for()
    assert b"<h2>Findings</h2>" in download("Download the report")


def test_a_large_export_shows_a_small_edit_made_since_the_last_download(
    fleet, db_target, start_app, open_page
):
    card = {"vehicle": "A", "opened_at": "2024-01-01", "description": "w" * 500}
    fleet.store("cards", [card | {"work_order": f"W{number:04}"} for number in range(3_000)])
    page = open_page(f"{start_app(db_target)}/import_file")
    page.get_by_role("tab", name="Export").click()
    page.get_by_text("Repair cards (3,000)").wait_for()
    settle(page)

    def download():
        with page.expect_download() as started:
            page.locator("[class*=st-key-download-cards-2][class*=csv] button:visible").click()
        return started.value.path().read_bytes()

    before = download()
    card_edits.correct_card(fleet.db, 750, {"description": "y" * 500})
    after = download()
    assert len(after) == len(before) > 2**20
    assert b"y" * 500 in after
