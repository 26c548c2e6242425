"""The excavators' labelled orders, with most labels held out."""

import io
from typing import NamedTuple

import numpy as np
import pandas as pd

from tests.real_fleets import command, json_of
from tests.shared_data import real_data


def orders(labels="MajorSystem"):
    """Only the short text is given: the source's other columns were labelled too."""
    rows = pd.read_csv(real_data("excavators/orders.csv"), on_bad_lines="skip", encoding="latin-1")
    return pd.DataFrame(
        {
            "vehicle": rows["Asset"],
            "opened_at": rows["BscStartDate"],
            "work_order": [f"WO-{number}" for number in rows.index],
            "kind": np.where(rows["PMType"] == "PM01", "corrective", "preventive"),
            "description": rows["OriginalShorttext"],
            "system": rows[labels].mask(rows[labels] == "180"),
        }
    )


def imported(target, cards):
    cards.to_csv(target.with_name(f"{target.name}.csv"), index=False)
    json_of(target, "import", "cards", target.with_name(f"{target.name}.csv"))
    return target


def exported(target):
    return pd.read_csv(io.StringIO(command(target, "export", "cards")[1])).set_index("work_order")


def _mtbf(target):
    systems = json_of(target, "analyse", "reliability", "--family", "exponential")["tables"][
        "systems"
    ]
    return pd.DataFrame(systems).set_index("system")["mtbf"][1:]


def true_mtbf(target):
    """The five largest systems, and the source's label for two at once that ranks among them."""
    return _mtbf(imported(target, orders().dropna(subset="system"))).head(6)


class Trial(NamedTuple):
    coded: float  # of the held-out cards
    right: float  # of those coded
    stated: float
    mtbf: pd.Series


def trial(target, seed, given=0.2, precision=0.9, labels="MajorSystem"):
    """`labels` is the source's column that stands for the system."""
    cards = orders(labels).dropna(subset="system")
    shown = np.random.default_rng(seed).random(len(cards)) < given
    imported(target, cards.assign(system=cards["system"].where(shown)))
    answer = json_of(target, "classify", "--apply", "--precision", precision)
    held = cards[~shown].set_index("work_order")["system"]
    guess = exported(target)["system"][held.index].dropna()
    stated = answer["tables"]["totals"][0]["estimated_precision"]
    return Trial(len(guess) / len(held), (guess == held[guess.index]).mean(), stated, _mtbf(target))


class Strays(NamedTuple):
    coded: float  # of the held-out cards of known systems
    right: float  # of the held-out cards with a label that were coded
    stated: float
    forced: float  # of the cards of no known system


def strays(target, seed, unknown=None):
    """A fifth of the labels, among cards that belong to none of them.

    Those are the cards of an `unknown` system, or else those that the source left without one.
    """
    cards = orders().dropna(subset="system") if unknown else orders()
    true = cards.set_index("work_order")["system"]
    stray = true == unknown if unknown else true.isna()
    shown = (np.random.default_rng(seed).random(len(cards)) < 0.2) & ~stray.to_numpy()
    imported(target, cards.assign(system=cards["system"].where(shown)))
    stated = json_of(target, "classify", "--apply")["tables"]["totals"][0]["estimated_precision"]
    guess = exported(target)["system"][true.index[~shown]]
    coded = guess.notna()
    right = (guess == true[guess.index])[coded & true[guess.index].notna()]
    return Strays(coded[~stray].mean(), right.mean(), stated, coded[stray].mean())
