"""Plots, tables and reports as files."""

import re
import struct

import pandas as pd
import pytest
from PIL import Image

from fleet_reliability.analysis.reliability import life_table
from fleet_reliability.charts import chrome, images, theme
from fleet_reliability.charts import reliability_curves as curves
from fleet_reliability.charts.chart import Chart
from fleet_reliability.charts.look import Look
from fleet_reliability.records.fleet import service_plans
from fleet_reliability.records.fleet.service_plans import ServicePlan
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
    for look, coloured in (((), True), (("--print-theme",), False)):
        json_of(demo_file, "analyse", "overview", "--out", tmp_path, "--plot-format", "svg", *look)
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
    headings = page.locator("h2").all_inner_texts()
    assert headings[:5] == ["What to do", "What is due", "Contents", "Actions", "Overview"]
    assert headings[-2:] == ["Method", "Data caveats"]
    assert [each.strip() for each in page.locator("nav a").all_inner_texts()] == headings[3:]
    assert page.locator("figure .js-plotly-plot").count() == page.locator("figure").count() > 6
    assert "Metro LF" in page.locator(".scope").inner_text()
    assert len(requests) == 1


@pytest.mark.slow
@pytest.mark.browser
def test_the_report_can_be_a_pdf_whose_contents_give_the_pages(demo_file, tmp_path, monkeypatch):
    printed, print_to_pdf = [], chrome.print_to_pdf
    monkeypatch.setattr(
        chrome,
        "print_to_pdf",
        lambda html: print_to_pdf(lambda pages: printed.append(html(pages)) or printed[-1]),
    )
    chapter = ("--analysis", "overview", "--diagnostics")
    assert command(demo_file, "report", "--out", tmp_path / "r.pdf", *chapter)[0] == 0
    content = (tmp_path / "r.pdf").read_bytes()
    assert content.startswith(b"%PDF")
    pages = dict(re.findall(r'href="#(\w+)"><span>[^<]+</span><span>(\d+)<', printed[-1]))
    # The first page stands alone, and the appendix starts a page after the caveats.
    assert int(pages["overview"]) == 2
    assert int(pages["caveats"]) < int(pages["diagnostics"]) <= content.count(b"/Type /Page\n")
    assert "counter(page)" in printed[-1]


def test_the_first_page_has_spend_availability_and_what_is_due(fleet, db_target, tmp_path):
    fleet.new_vehicle(on="2020-01-01")
    fleet.card("2020-01-11 00:00", 1_000, closed_at="2020-01-21 00:00", cost=250)
    fleet.card("2020-04-09 00:00", 9_000, closed_at="2020-04-10 00:00", cost=50)
    service_plans.save_plan(fleet.db, ServicePlan("<b>Check</b>", every_days=30))
    command(db_target, "report", "--out", tmp_path / "r.html", "--analysis", "overview")
    whole = (tmp_path / "r.html").read_text(encoding="utf-8")
    first = whole.partition('<section id="first-page">')[2].partition("</section>")[0]
    # 11 of the 100 days were spent in the workshop.
    for figure in ("Spend<b>300", "Availability<b>89.0%", "Services due<b>1<"):
        assert figure in first
    assert "<td>&lt;b&gt;Check&lt;/b&gt;</td>" in first
    assert "Appendix" not in whole.partition("<body>")[2]


@pytest.mark.slow
@pytest.mark.browser
def test_a_figure_for_print_has_its_size_in_millimetres_and_no_bitmap(demo_file, tmp_path):
    looks = ("--plot-size", "85x60mm", "--dpi", "600", "--no-title", "--out", tmp_path)
    json_of(demo_file, "analyse", "environments", *looks)
    picture = Image.open(tmp_path / "adaptation-index.png")
    assert (picture.size, round(picture.info["dpi"][0])) == ((2008, 1417), 600)  # 25.4 mm an inch
    box = re.search(
        rb"/MediaBox \[0 0 (\S+) (\S+)\]", (tmp_path / "adaptation-index.pdf").read_bytes()
    )
    assert [float(side) / 72 * 25.4 for side in box.groups()] == pytest.approx([85, 60], abs=0.2)
    drawing = (tmp_path / "adaptation-index.svg").read_text(encoding="utf-8")
    assert 'width="85mm" height="60mm"' in drawing
    assert "colorbar" in drawing and "Synthetic data" in drawing
    assert "<image" not in drawing and "Adaptation index" not in drawing


@pytest.mark.slow
@pytest.mark.browser
def test_a_legend_leaves_the_plot_its_width():
    figure = theme.figure()
    for name in ("Waiting for parts", "Waiting for approval", "Queue", "Work"):
        figure.add_scatter(x=[1, 2], y=[1, 2], name=name)
    drawing = images.render([Chart("stages", "Stages", figure, pd.DataFrame(), "")], ["svg"])
    plot = re.search(rb'class="plotclip"><rect width="([\d.]+)"', drawing["svg"][0])
    assert float(plot[1]) > 800  # of 900


@pytest.mark.parametrize(
    ("looks", "cause"),
    [
        (("--plot-size", "85 by 60"), "85x60mm"),
        (("--plot-size", "5x5mm"), "from 40 to 600 mm"),
        (("--dpi", "0"), "from 50 to 1200"),
        (("--plot-size", "600x600mm", "--dpi", "1200"), "million pixels"),
    ],
)
def test_an_impossible_figure_is_refused(db_target, looks, cause):
    code, _, errors = command(db_target, "analyse", "overview", *looks)
    assert code != 0 and cause in errors


def test_a_fit_in_black_and_white_keeps_its_sample_and_tells_its_lines_apart():
    study = life_table.LifeTable.of(
        pd.DataFrame({"time": [3, 5, 8, 9, 14, 20, 21], "failed": [True] * 6 + [False]}), "h"
    ).pooled
    look = Look(for_print=True, title=False)
    lines = [
        each.line for each in images.standalone(curves.families(study), look).data if each.name
    ]
    assert {line.color for line in lines} == {"black"}
    assert len({(line.dash, line.width) for line in lines}) == len(lines) > 3
    exponential = curves.curve(study.using("exponential"), "reliability")
    assert (
        "7 lives, 6 failed. Exponential: " in images.standalone(exponential, look).layout.title.text
    )
    assert exponential.note.endswith("13.3")  # 80 hours and 6 failures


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
    assert download("CSV").decode("utf-8-sig").startswith("system,failures")
    page.keyboard.press("Escape")
    page.get_by_role("link", name="Report", exact=False).last.click()
    page.get_by_role("button", name="Make the report").click()
    page.get_by_role("button", name="Download the report").wait_for()
    assert b"<h2>What to do</h2>" in download("Download the report")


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
