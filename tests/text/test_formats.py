from hypothesis import given
from hypothesis import strategies as st

from fleet_reliability.text import formats


def test_a_huge_number_is_not_written_out():
    assert formats.number(1_234_567_890_123) == "1,234,567,890,123"
    assert formats.number(-1.234e150) == "-1.23e+150"


def test_a_list_is_cut_only_where_that_makes_it_shorter():
    assert formats.listing(list("ABC"), most=2) == "A, B and C"
    assert formats.listing(list("ABCD"), most=2) == "A, B and 2 more"


@given(st.floats(-1e12, 1e12), st.integers(0, 6))
def test_babel_changes_no_digit_of_pythons_own_formats(value, decimals):
    assert formats.fixed(value, decimals) == f"{value:,.{decimals}f}"
    assert formats.percent(value, decimals) == f"{value:.{decimals}%}"
    assert formats.exact(value) == f"{value:,.10g}"


@given(st.floats())
def test_no_number_is_too_large_small_or_unknown_to_be_written(value):
    for write in (formats.integer, formats.number, formats.about, formats.percent):
        assert "nan" not in write(value) and "inf" not in write(value)


def test_a_chance_never_reads_as_a_certainty():
    written = [formats.chance(each) for each in (0, 0.123, 0.9876, 1)]
    assert written == ["under 0.1%", "12%", "98.8%", "over 99.9%"]


def test_a_change_always_has_its_sign():
    assert [formats.change(share) for share in (0.0141, -0.492, 0)] == ["+1.4%", "-49.2%", "+0.0%"]
