from hypothesis import given
from hypothesis import strategies as st

from fleet_reliability.analysis.data_quality.answer import analyse
from fleet_reliability.records.fleet import catalogue, vehicle_list, vehicles
from fleet_reliability.records.jobs import card_search
from fleet_reliability.text.spelling import fold, in_order


def test_names_fold_to_plain_letters():
    assert fold("Układ Hamulcowy") == fold("UKLAD hamulcowy") == "uklad hamulcowy"
    assert fold("Żółć, København") == "zolc, kobenhavn"


def test_polish_names_sort_as_the_polish_alphabet_has_them():
    towns = ["Legnica", "Lublin", "Łańcut", "Łódź", "malbork", "Zabrze", "Żary"]
    assert in_order(reversed(towns)) == towns


@given(st.lists(st.integers(0, 10**30), unique=True))
def test_numbers_in_names_sort_by_their_value(numbers):
    assert in_order(f"Van {each}" for each in numbers) == [
        f"Van {each}" for each in sorted(numbers)
    ]


def test_every_list_of_names_is_in_that_order(db, fleet):
    names = ["Lublin 2", "Lublin 10", "Łódź 1", "Malbork"]
    for name in reversed(names):
        fleet.card("2024-01-01", vehicle=name, system=name)
    assert list(vehicles.listing(db)["vehicle"]) == names
    assert list(vehicle_list.load(db)["name"]) == names
    assert list(catalogue.entries(db, "systems")["name"]) == names
    assert list(card_search.list_names(db, "systems")) == names


def test_a_name_typed_without_its_accents_is_offered_for_merging(fleet):
    fleet.card("2024-01-01", system="Układ hamulcowy")
    fleet.card("2024-02-01", system="Uklad hamulcowy")
    found = analyse(fleet.history()).spellings
    assert found.to_numpy().tolist() == [["system", "Układ hamulcowy", "Uklad hamulcowy"]]
