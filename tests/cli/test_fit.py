import pytest

from fleet_reliability.demo.bench_test import DESIGNS, bench_test
from tests.real_fleets import command, json_of


@pytest.fixture
def lives(tmp_path):
    def write(text):
        (tmp_path / "lives.csv").write_text(text)
        return tmp_path / "unused.db", "fit", tmp_path / "lives.csv"

    return write


def test_counts_and_entry_are_read_and_no_database_is_made(lives):
    arguments = lives("time,failed,count,entry\n10,1,3,0\n20,1,2,5\n40,0,,\n")
    answer = json_of(*arguments)
    fits = {row["family"]: row for row in answer["tables"]["fits"]}
    assert fits["exponential"]["parameters"] == pytest.approx({"scale": 100 / 5})
    assert not arguments[0].exists()


def test_two_designs_are_told_apart(lives):
    answer = json_of(*lives(bench_test().to_csv(index=False)))
    assert "The groups differ" in answer["summary"]
    assert "Design B lasts" in answer["summary"]
    assert answer["unit"] == "hours"
    for row in answer["tables"]["groups"]:
        assert row["shape_low"] < DESIGNS[row["group"]][0] < row["shape_high"]
    assert {row["group"] for row in answer["tables"]["figures"]} == set(DESIGNS)
    assert any("complete lives only" in note for note in answer["notes"])


def test_the_group_column_can_be_left_out(lives):
    answer = json_of(*lives(bench_test().to_csv(index=False)), "--map", "group=")
    assert {row["system"] for row in answer["tables"]["fits"]} == {"All lives"}


def test_the_analysts_options_reach_their_tables(lives):
    table = "time\n" + "\n".join(str(100 * number) for number in range(1, 21))
    options = ("--set", "failed=1", "--family", "exponential", "--percent", 80, "--at", 1050)
    tables = json_of(*lives(table), *options, "--classes", "0,500,1500", "--bootstrap")["tables"]
    (b20,) = (row for row in tables["figures"] if "B20" in row["figure"])
    assert (b20["value"], b20["observed"]) == pytest.approx((1050 * 0.22314355, 400))
    assert tables["at_ages"][0]["reliability"] == pytest.approx(0.36787944)
    assert [row["failures"] for row in tables["classes"]] == [4, 10, 6]
    # From scipy.stats.goodness_of_fit; 199 replicates leave a standard error of 0.03.
    assert tables["kolmogorov"][0]["p_value"] == pytest.approx(0.22, abs=0.08)


@pytest.mark.parametrize(
    ("text", "families", "why"),
    [
        ("time,failed\n5,0\n9,0\n", [], "no life ended in failure"),
        ("time,failed\n5,1\n9,1\n", [], "a fit needs 5"),
        ("time,failed,count\n5,1,8\n", ["exponential"], "same age"),
    ],
)
def test_a_family_without_an_estimate_has_a_note_and_no_row(lives, text, families, why):
    answer = json_of(*lives(text))
    assert [row["family"] for row in answer["tables"]["fits"]] == families
    assert any(why in note for note in answer["notes"])


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("time,failed\n", "no lives"),
        ("time,failed\n5,1\n0,1\n", "Row 3, time"),
        ("time,failed\n5,1\n-2,1\n", "Row 3, time"),
        ("time,failed\n5,1\nsoon,1\n", "Row 3, time"),
        ("time,failed\n5,1\n6,\n", "Row 3, failed"),
        ("time,failed\n5,1\n6,2\n", "row 3"),
        ("time,failed,entry\n5,1,0\n6,1,6\n", "Row 3, entry"),
        ("time,failed,count\n5,1,1.5\n", "Row 2, count"),
        ("time,censored\n5,1\n", "failed"),
    ],
)
def test_a_bad_table_is_refused_by_its_row(lives, text, words):
    code, output, errors = command(*lives(text), "--json")
    assert (code, output) == (1, "")
    assert words in errors


@pytest.mark.parametrize("times", [("1.5e-3", "2.5e-3"), ("1.125", "2.375"), ("1e+09", "3e+09")])
def test_times_are_read_as_a_program_writes_them(lives, times):
    answer = json_of(*lives("time,failed\n" + "".join(f"{each},1\n" for each in times)))
    assert answer["tables"]["systems"][0]["exposure"] == pytest.approx(sum(map(float, times)))


def test_tables_and_plots_go_to_a_folder(lives, tmp_path, monkeypatch):
    monkeypatch.setattr("fleet_reliability.charts.chrome.find_browser", lambda: None)
    assert command(*lives(bench_test().to_csv(index=False)), "--out", tmp_path / "out")[0] == 0
    written = {path.name for path in (tmp_path / "out").iterdir()}
    assert {"fits.csv", "pairs.csv", "groups-on-paper.html"} <= written
