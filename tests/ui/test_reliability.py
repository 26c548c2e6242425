import pytest
from scipy.stats import chi2

from fleet_reliability.demo.bench_test import bench_test
from tests.analysis.reliability.small_fleets import ageing_fleet, one_van
from tests.browsing import choose, settle
from tests.pages import open_app, with_methods, words
from tests.stats.life.samples import IDLERS


def views(app):
    return with_methods(app).pills(key="method").options


def opened(app, view):
    app.session_state["view"] = view
    return app.run()


def uploaded(target, content):
    app = open_app(target, "life_table")
    return app.file_uploader[0].upload("lives.csv", content.encode()).run()


@pytest.mark.slow
def test_every_view_opens(fleet, db_target):
    ageing_fleet(fleet)
    app = open_app(db_target, "reliability")
    assert len(views(app)) == 11
    for view in ("Life", *views(app)):
        assert not opened(app, view).error
        assert "Brakes failures come faster" in app.warning[0].value


def test_a_costly_view_is_not_worked_out_until_it_is_opened(fleet, db_target):
    one_van(fleet)
    app = open_app(db_target, "reliability")
    assert "class table" not in words(app)
    assert "uses the 6 complete lives" in words(opened(app, "Classes and χ²"))


def test_a_part_can_be_chosen(fleet, db_target):
    one_van(fleet)
    app = open_app(db_target, "reliability")
    assert "MTBF 5,000 km" in words(app)
    assert "MTBF 6,000 km" in words(app.selectbox(key="part").select("Pad").run())


def test_the_chosen_confidence_reaches_the_tables_of_parts_and_lives(fleet, db_target):
    one_van(fleet)
    app = open_app(db_target, "reliability")
    app.selectbox(key="confidence").select(0.8).run()
    # Exact Poisson limits: twice the 30,000 km over chi-square's 90% point, for 5 and 6 failures.
    for view, failures in (("Parts", 5), ("First and later lives", 6)):
        table = opened(app, view).dataframe[-1]
        row = table.value[table.value["failures"] == failures].iloc[0]
        assert row["mtbf_low"] == pytest.approx(60_000 / chi2.ppf(0.9, 2 * failures + 2), abs=5)
        assert "80% from" in table.proto.columns


def test_a_name_with_markup_stays_text(fleet, db_target):
    one_van(fleet, system="<b>[x](y)</b>")
    app = with_methods(open_app(db_target, "reliability"))
    assert r"\<b\>\[x\]" in app.subheader[0].value


def test_one_card_gets_advice_and_no_figures(fleet, db_target):
    fleet.card("2020-01-01", 500)
    app = open_app(db_target, "reliability")
    assert "needs" in words(app)
    assert not app.metric


def test_an_uploaded_table_is_fitted_with_no_vehicles(db_target):
    app = uploaded(db_target, IDLERS.read_text())
    assert "Weibull shape 2.078" in words(app)
    for view in views(app):
        assert not opened(app, view).error


def test_uploaded_groups_are_compared(db_target):
    assert "Design B lasts" in words(uploaded(db_target, bench_test().to_csv(index=False)))


def test_unknown_columns_and_words_are_asked_about(db_target):
    app = uploaded(db_target, "ran,how\n" + "".join(f"{n},bang\n" for n in range(1, 7)))
    assert "Choose the column" in words(app)
    app.selectbox[0].select("ran").run().selectbox[1].select("how").run()
    assert "bang" in app.selectbox[-1].label
    assert "6 of 6 lives" in words(app.selectbox[-1].select("yes").run())


def test_a_bad_row_is_named(db_target):
    assert "Row 3, time" in words(uploaded(db_target, "time,failed\n4,1\n0,1\n"))


@pytest.mark.browser
def test_a_manager_reads_a_system_and_an_analyst_tests_its_fit(
    fleet, db_target, start_app, open_page
):
    from playwright.sync_api import expect

    one_van(fleet)
    page = open_page(f"{start_app(db_target)}/reliability")
    expect(page.get_by_text("every 5,000 km").first).to_be_visible()
    choose(page, "Part", "Pad")
    expect(page.get_by_text("every 6,000 km").first).to_be_visible()
    page.get_by_text("For analysts: methods and tests").click()
    page.get_by_text("Kolmogorov test").click()
    settle(page)
    page.get_by_text("Simulate the p-values").click()
    expect(page.get_by_text("The simulation rejects")).to_be_visible()
