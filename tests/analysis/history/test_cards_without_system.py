"""What an answer says of the repairs that count for no system."""

import pandas as pd
from pytest import approx

from fleet_reliability.analysis.history import Caveat


def note(fleet, systems):
    """One repair a week, with these systems."""
    fleet.new_vehicle()
    days = pd.date_range("2020-01-08", periods=len(systems), freq="7D").strftime("%F")
    rows = zip(days, systems, strict=True)
    fleet.store("cards", [{"vehicle": "A", "opened_at": day, "system": each} for day, each in rows])
    return next(each for each in fleet.history().notes if each.code is Caveat.CARDS_WITHOUT_SYSTEM)


def test_the_note_bounds_how_much_too_long_an_mtbf_may_be(fleet):
    said = note(fleet, ["Brakes"] * 16 + ["Doors"] * 4 + [None] * 8)
    doubt = said.values["doubt"].values
    assert doubt["evenly"] == approx(28 / 20 - 1)
    assert [each.values["share"] for each in doubt["worst"]] == approx([24 / 16 - 1, 12 / 4 - 1])
    assert "at worst by 50% for Brakes and 200% for Doors." in str(said)


def test_a_stray_card_without_a_system_is_only_counted(fleet):
    assert str(note(fleet, ["Brakes"] * 50 + [None])).endswith("1 corrective card.")


def test_cards_that_are_few_for_the_fleet_but_many_for_a_system_get_the_bound(fleet):
    said = note(fleet, ["Brakes"] * 100 + ["Doors"] * 10 + [None] * 3)
    assert "at worst by 3% for Brakes and 30% for Doors." in str(said)


def test_there_is_no_bound_where_no_system_is_named(fleet):
    assert str(note(fleet, [None] * 10)).endswith("10 corrective cards.")
