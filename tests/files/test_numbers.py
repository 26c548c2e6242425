import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fleet_reliability.errors import FleetError
from fleet_reliability.files.typed import parse_hours, parse_money, parse_number, parse_odometer

PARSERS = (parse_hours, parse_money, parse_number, parse_odometer)
quick = settings(max_examples=120, derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize("parse", PARSERS)
def test_blank_is_unknown_and_a_comma_is_a_decimal_mark(parse):
    assert [parse(text) for text in (None, "", " \u00a0")] == [None] * 3
    assert parse("15,65") == parse("15.65") == 15.65


@pytest.mark.parametrize(
    "text", ["1,5", "1.5", "1:30", "01:30:00", "1h30", "1 h 30 min", "90 min", "1,5 godz.", "１.５"]
)
def test_an_hour_and_a_half_has_many_spellings(text):
    assert parse_hours(text) == 1.5


@pytest.mark.parametrize(
    ("text", "amount"),
    [
        ("$1,204.50", 1204.5),
        ("$1,204", 1204),
        ("1.115,65 €", 1115.65),
        ("1\u202f115,65 zł", 1115.65),
        ("CHF 1'115.65", 1115.65),
        ("₹12,34,567", 1234567),
        ("120,-", 120),
        ("($80.00)", -80),
        ("-$80", -80),
        ("−80", -80),
        ("80.00-", -80),
    ],
)
def test_money_is_read_with_its_sign_and_currency(text, amount):
    assert parse_money(text) == amount


@pytest.mark.parametrize("text", ["154754", "154,754", "154.754", "154 754 km", "154754,0"])
def test_three_digits_after_a_mark_are_thousands_on_an_odometer(text):
    assert parse_odometer(text) == 154754


@pytest.mark.parametrize(
    ("parse", "text"),
    [
        (parse_hours, "1:75"),
        (parse_hours, "-2"),
        (parse_hours, "2 km"),
        (parse_hours, "4:05 PM"),
        (parse_hours, "30 min 1 h"),
        (parse_hours, "1,250"),
        (parse_money, "1.250"),
        (parse_money, "12,34,5"),
        (parse_money, "5k"),
        (parse_number, "inf"),
        (parse_number, "1e999"),
        (parse_number, "1 5"),
        (parse_number, "2-3"),
        (parse_odometer, "about 150"),
        (parse_odometer, "-5"),
        (parse_odometer, "5 kg"),
    ],
)
def test_what_is_not_clearly_one_number_is_refused(parse, text):
    with pytest.raises(FleetError):
        parse(text)


@pytest.mark.slow
@quick
@given(
    st.integers(-(10**11), 10**11),
    st.sampled_from([(".", ","), (",", "."), (",", " "), (".", "'"), (",", ""), (".", "")]),
    st.sampled_from(["{}", "{} €", "PLN {}", "{}zł"]),
)
def test_any_amount_in_any_convention_is_read_exactly(cents, marks, pattern):
    written = f"{cents / 100:,.2f}".translate({ord("."): marks[0], ord(","): marks[1]})
    assert parse_money(pattern.format(written)) == cents / 100


@quick
@given(st.integers(0, 9999), st.integers(0, 59))
def test_any_clock_duration_is_hours_and_sixtieths(hours, minutes):
    assert parse_hours(f"{hours}:{minutes:02}") == pytest.approx(hours + minutes / 60)


@pytest.mark.slow
@quick
@given(st.text(max_size=12) | st.text("0123456789.,:-+()e $h'", max_size=9))
def test_no_text_crashes_a_parser(text):
    for parse in PARSERS:
        try:
            value = parse(text)
        except FleetError:
            continue
        assert value is None or abs(value) < float("inf")
