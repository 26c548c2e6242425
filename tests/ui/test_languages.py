"""What a mechanic sees is all translated, and files are not."""

import re
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier

import pandas as pd
import pytest
from babel.messages import Catalog
from babel.messages.pofile import read_po, write_po

from docs import translations
from fleet_reliability.analysis.behind import Behind
from fleet_reliability.errors import FleetError, NotAllowedError
from fleet_reliability.records import exporting
from fleet_reliability.records.accounts import users
from fleet_reliability.records.accounts.roles import Actor
from fleet_reliability.records.fleet import catalogue, reminders, settings, vehicles
from fleet_reliability.records.jobs import board, card_search, orders, visits, work_requests
from fleet_reliability.text import formats, language
from fleet_reliability.text.messages import placeholders, tr
from fleet_reliability.text.tables import Context
from fleet_reliability.ui import cards_behind, grid, labels
from fleet_reliability.ui.orders import sheet
from fleet_reliability.web import sign_in as sign_in_page
from tests.pages import open_app, words
from tests.real_fleets import command
from tests.ui.test_cards import fill, press
from tests.ui.test_roles import go, sign_in

# What is left of a text without its translated pieces: users' own words, names, units and markup.
_NOT_ENGLISH = (
    r"Mechanic 01|WO-|Fleet Reliability|CSV|Excel|English|Polski|Esperanto|:\w+-badge|\b(km|min)\b"
)


@pytest.fixture
def pseudo_language(tmp_path, monkeypatch):
    """A new language, by adding one file. It is English with brackets around each text."""
    made = Catalog("eo", fuzzy=False)
    for context, text in translations.entries():
        made.add(text, f"⟦{text}⟧", context=context)
    with (tmp_path / "eo.po").open("wb") as file:
        write_po(file, made)
    monkeypatch.setattr(language, "FOLDER", tmp_path)
    return "eo"


@pytest.fixture
def records(db, set_clock):
    set_clock("2024-05-06 10:00")
    catalogue.install_starter(db, "car")
    for name in ("101", "102"):
        vehicles.add(db, {"vehicle": name})
    job = {"system": "Brakes", "part": "Caliper", "labour_hours": 1.5, "cost": 1250.5}
    for day, odometer in ((date(2024, 1, 3), 141_800), (date(2024, 5, 3), 153_900)):
        visits.enter(db, 1, {"opened_at": day, "odometer": odometer}, [job])
    orders.open_order(db, 1, description=None, system="Wheels", bay="2", mechanic="Mechanic 01")
    orders.open_order(db, 2, description=None, system="Wheels", priority="urgent")
    work_requests.report(db, 1, "12")
    reminders.save(db, 1, {"reminder": "34", "due_on": date(2024, 5, 1)})


def untranslated(texts):
    missed = set()
    for text in texts:
        rest = re.sub(_NOT_ENGLISH, "", text.replace("\\", "").replace("\u2060", ""))
        while (inner := re.sub(r"⟦[^⟦⟧]*⟧", "", rest)) != rest:
            rest = inner
        if re.search("[A-Za-z]{2}", rest):
            missed.add(text)
    return missed


def texts_on(app):
    """Every text, label, hint and option."""
    found = words(app).splitlines()
    for node in app._tree:
        proto = getattr(node, "proto", None)
        for holder in (proto, getattr(proto, "tab", None), getattr(proto, "expandable", None)):
            found += [getattr(holder, name, "") for name in ("label", "placeholder", "help")]
        if getattr(proto, "label", "") != "⟦Position⟧":  # FL and the like are stored as they are
            found += [getattr(each, "content", each) for each in getattr(proto, "options", ())]
    return [text for text in found if isinstance(text, str)]


def in_html(page):
    return re.sub(r"(?s)<style.*?</style>|<svg.*?</svg>|<[^>]*>", "\n", page).splitlines()


@pytest.mark.slow
def test_a_pseudo_language_leaves_a_mechanic_no_english(records, db, db_target, pseudo_language):
    app = open_app(db_target)
    sign_in(app, db, "mechanic")
    users.set_language(db, "Mechanic 01", pseudo_language)
    seen = []
    for page, query in (
        ("my_jobs", {}),
        ("defect", {}),
        ("work_orders", {}),
        ("work_orders", {"order": "3"}),
        ("vehicles", {}),
        *(
            ("vehicles", {"vehicle": "101", "view": f"⟦{view}⟧"})
            for view in ("Story", "Readings", "Transfer or retire", "Details")
        ),
        ("repair_card", {"card": "1"}),
        ("repair_card", {"find": "1"}),
    ):
        app.query_params.clear()
        seen += texts_on(go(app, page, **query))
    app.query_params.clear()
    app.session_state["cards-tab"] = "⟦New card⟧"
    go(app, "repair_card", vehicle="101")
    for fields in ({"⟦Odometer⟧": "12", "⟦System⟧": "Brakes"}, {"⟦Odometer⟧": "154000"}):
        fill(app, fields)
        press(app, "⟦Save⟧")
        seen += texts_on(app)
    with language.using(pseudo_language):
        order, cards = board.order(db, 3), card_search.of_order(db, 3)
        seen += in_html(sheet.html(order, cards, orders.changes(db, 3), settings.load(db)))
        form = sign_in_page.page(200, form=True, retry=True, languages={})
        seen += in_html(form.body.decode())
        seen += in_html(labels.sheet("http://192.0.2.1", [("101", "")]))
    for expected in ("Not given to", "Save the reading", "More filters", "Not saved", "Saved as"):
        assert any(expected in text for text in seen), expected
    assert untranslated(["⟦Save⟧ it"]) and not untranslated(seen)


@pytest.mark.slow
def test_each_catalogue_has_every_text_with_the_same_placeholders():
    wanted = set(translations.entries())
    for path in language.FOLDER.glob("*.po"):
        with path.open("rb") as file:
            written = {(each.context, each.id): each.string for each in read_po(file) if each.id}
        assert set(written) == wanted, "Run: python -m docs.translations"
        for (_, english), text in written.items():
            assert text and placeholders(text) == placeholders(english), english


@pytest.mark.slow
def test_an_account_has_the_fleets_language_until_it_chooses(records, db, db_target):
    settings.save(db, locale="pl_PL")
    app = open_app(db_target)
    sign_in(app, db, "mechanic")
    go(app, "repair_card")
    go(app, "repair_card", vehicle="101")
    assert "Ostatni odczyt: 153\u00a0900 km, 03.05.2024" in words(app)
    fill(app, {"Układ": "Wheels", "Część": "Tyre", "Godziny": "1,5"})
    fill(app, {"Język": "en"})
    app.run()
    assert "Last reading: 153\u00a0900 km on 03.05.2024" in words(app)
    press(app, "Save")
    stored = exporting.cards(db).loc[5, ["system", "part", "labour_hours"]]
    assert stored.tolist() == ["Wheels", "Tyre", 1.5]


def test_only_a_manager_chooses_for_someone_else(db):
    for name in ("Mechanic 01", "Mechanic 02"):
        users.add(db, name, "mechanic", "three unrelated words")
    own = db.acting_as(Actor("Mechanic 01", "mechanic"))
    users.set_language(own, "Mechanic 01", "pl")
    with pytest.raises(NotAllowedError):
        users.set_language(own, "Mechanic 02", "pl")
    with pytest.raises(FleetError, match="one of en, pl"):
        users.set_language(db, "Mechanic 02", "../pl")
    assert [users.language_of(db, f"Mechanic 0{each}") for each in "12"] == ["pl", None]


def test_users_at_once_each_keep_their_language():
    both = Barrier(2)

    def saved(code):
        language.use(code, None)
        both.wait()
        return tr("Save")

    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(saved, ["pl", "en"])) == ["Zapisz", "Save"]


def test_polish_has_three_plurals():
    with language.using("pl"):
        written = [tr("Print {count:# label|# labels}", count=each) for each in (1, 2, 5, 12, 22)]
    nouns = ["etykietę", "etykiety", "etykiet", "etykiet", "etykiety"]
    assert [text.split()[-1] for text in written] == nouns


@pytest.mark.parametrize(
    ("locale", "day", "money"),
    [
        (None, "2024-05-03", "£0.0839"),
        ("en_GB", "03/05/2024", "£0.0839"),
        ("en-US", "05/03/2024", "£0.0839"),
        ("pl_PL", "03.05.2024", "0,0839 £"),
    ],
)
def test_dates_and_money_follow_the_locale(locale, day, money):
    with language.using(locale_code=locale):
        assert (formats.day(date(2024, 5, 3)), formats.money(0.0839, "£")) == (day, money)


def test_a_table_has_the_locales_marks_and_still_sorts_as_numbers():
    with language.using(locale_code="pl_PL"):
        styled = grid.with_marks(*grid.formatted(pd.DataFrame({"cost": [1250.5, 2.25]}), Context()))
    assert "1\u00a0250" in styled.to_string() and styled.data["cost"].tolist() == [1250.5, 2.25]


@pytest.mark.slow
def test_the_locale_changes_no_json_and_no_export(records, db_target):
    asked = (("analyse", "overview", "--json"), ("export", "cards", "--json"), ("export", "cards"))
    before = [command(db_target, *each) for each in asked]
    assert "locale=pl_PL" in command(db_target, "settings", "locale=pl_PL")[1]
    assert [command(db_target, *each) for each in asked] == before
    assert {code for code, _, _ in before} == {0}


def test_an_unknown_locale_is_refused(db):
    with pytest.raises(FleetError, match="'polish' is no locale"):
        settings.save(db, locale="polish")


def test_the_period_over_a_list_of_cards_follows_the_locale():
    with language.using(locale_code="de_DE"):
        said = cards_behind._subject(
            Behind(system="Brakes", since="2024-03-01", until="2024-05-29")
        )
    assert said == "Brakes · 01.03.2024 to 29.05.2024"
