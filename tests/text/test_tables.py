import pandas as pd

from fleet_reliability.text import columns
from fleet_reliability.text.tables import Context, readable


def test_a_heading_takes_the_fleets_own_units():
    context = Context(unit="mi", currency="PLN")
    headings = [context.heading(name) for name in ("mtbf", "hazard", "cost", "labour_share")]
    assert headings == ["MTBF (miles)", "Hazard λ (per mile)", "Cost (PLN)", "Labour share (%)"]
    assert Context().heading("cost") == "Cost"


def test_a_share_is_a_percentage_whatever_its_label(monkeypatch):
    reworded = columns.Column("Percentage of labour", kind=columns.Kind.SHARE, digits=3)
    monkeypatch.setitem(columns.COLUMNS, "labour_share", reworded)
    assert (
        readable(pd.DataFrame({"labour_share": [0.401]}), Context(), "totals").iat[0, 0] == "40.1"
    )


def test_a_column_named_by_a_user_is_neither_renamed_nor_scaled():
    rows = pd.DataFrame({"environment": ["North"], "load": [0.5], "Salt (%)": [40.1]})
    shown = readable(rows, Context(), "conditions-by-environment")
    assert dict(shown.iloc[0]) == {"Environment": "North", "load": "0.5000", "Salt (%)": "40.10"}


def test_a_cards_number_takes_no_thousands_mark():
    rows = pd.DataFrame({"card_id": [12_345], "failures": [12_345]})
    assert readable(rows, Context(), "duplicates").iloc[0].tolist() == ["12345", "12,345"]
