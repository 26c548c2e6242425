"""Every page and every analysis, on every kind of fleet."""

import re

import pandas as pd
import pytest

from fleet_reliability.locations import APP_ROOT
from fleet_reliability.records.storage.database import open_database
from fleet_reliability.reports.analyses import ANALYSES
from tests import real_fleets
from tests.browsing import settle
from tests.fleets import Fleet
from tests.pages import missing_from, open_app, with_methods, words

PAGES = sorted(path.stem for path in (APP_ROOT / "pages").glob("*.py"))
# Python's words for unknown. "None" may begin a sentence.
LEAKED = re.compile(r"\b(nan|inf|NaT)\b|[^.] None\b")
MARKUP = "<b>x</b> ![i](/favicon.png) [l](/l) www.example.invalid **y** :red[z] $a$ :smile: -> %{x}"


def _one_card(target):
    fleet = Fleet(open_database(target))
    fleet.card("2024-05-01", 12_000, labour_hours=1.5)
    fleet.db.close()


FLEETS = {
    "nothing": lambda target: open_database(target).close(),
    "one card": _one_card,
    "madison": real_fleets.import_madison,
    "excavators": real_fleets.import_excavators,
    "cincinnati": real_fleets.import_cincinnati,
}


@pytest.mark.slow
@pytest.mark.parametrize("name", [*FLEETS, "demo"])
def test_every_page_and_analysis_answers(name, tmp_path, request):
    target = tmp_path / "fleet.db"
    if name == "demo":
        target = request.getfixturevalue("demo_file")
    else:
        FLEETS[name](target)
    app = open_app(target)
    for page in PAGES:
        app.switch_page(str(APP_ROOT / "pages" / f"{page}.py")).run()
        assert app.title, page
        assert not app.error, (page, app.error[0].value)
        assert not LEAKED.search(words(app)), page
    for analysis in ANALYSES:
        for axis in ("days", "distance")[: 1 if name == "cincinnati" else 2]:
            answer = real_fleets.json_of(target, "analyse", analysis, "--axis", axis)
            assert answer["summary"], analysis
            assert " nan" not in " ".join([answer["summary"], *answer["notes"]]), analysis


def test_names_that_look_like_markup_stay_text_on_every_page(
    fleet, db_target, start_app, open_page
):
    rows = []
    for number, opened in enumerate(pd.date_range("2024-01-01 08:00", periods=160, freq="53h")):
        names = dict.fromkeys(
            ("vehicle", "environment", "workshop", "mechanic"), f"{MARKUP} {number % 4}"
        )
        rows.append(
            names
            | dict.fromkeys(("system", "part", "description"), f"{MARKUP} {number % 3 // 2}")
            | {"opened_at": f"{opened:%F %R}", "closed_at": f"{opened:%F} 23:59", "labour_hours": 1}
            | {"odometer": 1_000 + 100 * number + number**2 % 97, "cost": 10}
        )
    fleet.store("cards", [*rows[:-1], rows[-1] | {"status": "open", "closed_at": None}])
    url = start_app(db_target)
    page = open_page(url)
    assert MARKUP in page.get_by_test_id("stMain").inner_text()
    for name in PAGES:
        page.goto(f"{url}/{'' if name == 'overview' else name}")
        settle(page)
        main = page.get_by_test_id("stMain")
        assert main.locator("img, a[href*='example'], a[href='/l'], .katex").count() == 0, name
        assert (
            main.locator("strong, b, tspan[style*=bold]").get_by_text("y", exact=True).count() == 0
        ), name
        assert main.locator("b, tspan[style*=bold]").get_by_text("x", exact=True).count() == 0, name
        assert main.get_by_test_id("stException").count() == 0, name


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "arguments"),
    [
        ("overview", ["overview"]),
        ("data_quality", ["data-quality"]),
        ("workshop", ["workshop", "--system", "Brakes"]),
        ("repair_quality", ["repair-quality", "--system", "Brakes"]),
        ("reliability", ["reliability", "--system", "Brakes"]),
        ("recurrence", ["recurrence", "--system", "Brakes"]),
        ("environments", ["environments", "--system", "Brakes"]),
        ("planning", ["forecast", "--system", "Brakes"]),
        ("conditions", ["conditions"]),
    ],
)
def test_a_page_says_what_the_command_line_says(demo_file, page, arguments):
    summary = real_fleets.json_of(demo_file, "analyse", *arguments)["summary"]
    app = open_app(demo_file, page)
    if "--system" in arguments:
        app.selectbox(key="system").set_value("Brakes").run()
    # The conditions' second paragraph, on the traces, is in a tab of its own.
    assert missing_from(with_methods(app), summary.partition("\n\n")[0]) == []
