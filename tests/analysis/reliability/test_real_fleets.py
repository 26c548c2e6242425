import pandas as pd
import pytest

from tests.pages import open_app, words
from tests.real_fleets import command, import_excavators, import_madison, json_of
from tests.shared_data import real_data


@pytest.fixture(scope="module")
def madison(tmp_path_factory):
    target = tmp_path_factory.mktemp("madison") / "fleet.db"
    import_madison(target)
    return target


def fits_of(answer, system):
    return {row["family"]: row for row in answer["tables"]["fits"] if row["system"] == system}


@pytest.mark.parametrize("sample", ["madison_all", "madison_first", "shock_absorbers", "idlers"])
def test_the_command_line_gives_survregs_fits(madison, sample):
    if sample.startswith("madison"):
        lives = sample.removeprefix("madison_")
        fits = fits_of(json_of(madison, "analyse", "reliability", "--lives", lives), "Engine")
    else:
        name = "../published/idlers.csv" if sample == "idlers" else f"textbook/{sample}.csv"
        fits = fits_of(json_of(madison, "fit", real_data(name)), "All lives")
    expected = pd.read_csv(real_data("expected_fits.csv")).query("sample == @sample")
    assert len(expected) == 4
    for row in expected.itertuples():
        found = list(fits[row.family]["parameters"].values())
        wanted = [row.first_parameter, row.second_parameter][: len(found)]
        assert found == pytest.approx(wanted, rel=1e-6)
        assert fits[row.family]["log_likelihood"] == pytest.approx(row.log_likelihood, abs=1e-3)


def test_madison_has_its_known_figures_on_the_page_and_the_terminal(madison):
    printed = command(madison, "analyse", "reliability")[1]
    shown = words(open_app(madison, "reliability"))
    for figure in ("124", "46,979,777", "378,869", "317,765", "455,509", "3.936", "265,684"):
        assert figure in printed
    for rounded in ("124", "47,000,000", "379,000", "318,000", "456,000", "290 lives"):
        assert rounded in shown


def test_madisons_monthly_readings_move_the_weibull_by_under_two_percent(tmp_path):
    import_madison(tmp_path / "fleet.db", "monthly_readings.csv")
    answer = json_of(tmp_path / "fleet.db", "analyse", "reliability", "--system", "Engine")
    (row,) = answer["tables"]["systems"]
    assert (row["failures"], row["exposure"]) == (124, pytest.approx(46_979_777))
    assert (row["shape"], row["scale"]) == pytest.approx((3.936, 265_684), rel=0.02)


def test_exported_lives_fit_as_the_records_do(madison, tmp_path):
    command(madison, "export", "lives", "--out", tmp_path / "lives.csv")
    weibull = fits_of(json_of(madison, "fit", tmp_path / "lives.csv"), "All lives")["weibull"]
    assert weibull["parameters"] == pytest.approx({"shape": 3.936332, "scale": 265_684})


def test_the_excavators_are_analysed_by_days(tmp_path):
    import_excavators(tmp_path / "fleet.db")
    answer = json_of(tmp_path / "fleet.db", "analyse", "reliability")
    assert answer["unit"] == "days"
    assert "weibull" in fits_of(answer, "Bucket")
