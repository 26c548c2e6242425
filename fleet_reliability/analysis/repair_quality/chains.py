"""Chains of repeats: a primary failure and those that came each within the window of the last."""

import numpy as np
import pandas as pd

from fleet_reliability.analysis import arrays
from fleet_reliability.analysis.history import History
from fleet_reliability.analysis.repair_quality.repairs import Judgement
from fleet_reliability.analysis.repair_quality.results import Review
from fleet_reliability.records import exporting


def chains(judgement: Judgement) -> pd.DataFrame:
    """The chains with a repeat in the selection, newest first, by the first failure's row.

    A dismissed repeat stays in its chain, so that the verdict can be taken back.
    """
    rows, followed = judgement.every.rows, judgement.every.outcomes.repeated
    repeats = np.flatnonzero(np.roll(followed, 1))
    begins = ~np.roll(followed, 2)[repeats]
    chain, first, size = np.cumsum(begins) - 1, repeats[begins] - 1, int(begins.sum())
    count = np.bincount(chain, minlength=size)
    confirmed, dismissed, selected = (
        np.bincount(chain, flags.to_numpy()[repeats], size)
        for flags in (
            rows["repeat_verdict"] == "confirmed",
            rows["repeat_verdict"] == "dismissed",
            rows["selected"],
        )
    )
    table = rows[["vehicle", "system", "workshop", "mechanic"]].iloc[first].set_axis(first)
    table["first_repair"] = rows["opened_at"].to_numpy()[first]
    table["last_repeat"] = rows["opened_at"].to_numpy()[first + count]
    table["repeats"] = count
    for name in ("downtime_hours", "cost"):
        table[name] = arrays.known_sum(size, chain, rows[name].to_numpy()[repeats])
    reviews = {
        Review.CONFIRMED: confirmed == count,
        Review.DISMISSED: dismissed == count,
        Review.PARTLY_CONFIRMED: confirmed + dismissed == count,
        Review.PARTLY_REVIEWED: confirmed + dismissed > 0,
        Review.NOT_REVIEWED: np.ones(size, dtype=bool),
    }
    first_true = np.argmax(list(reviews.values()), axis=0)
    table["review"] = pd.array(list(map(str, reviews)), dtype="str").take(first_true)
    return table[selected > 0].sort_values("last_repeat", ascending=False, kind="stable")


def with_card_numbers(judgement: Judgement, listed: pd.DataFrame) -> pd.DataFrame:
    ids = judgement.every.rows["card_id"].to_numpy()
    cards = [ids[first : first + count + 1].tolist() for first, count in listed["repeats"].items()]
    return listed.assign(cards=pd.Series(cards, listed.index, object)).reset_index(drop=True)


def review_of(repeat_verdict: str | None) -> Review:
    """A chain's state of review, from the verdict that is stored on a card."""
    reviews = {"confirmed": Review.CONFIRMED, "dismissed": Review.DISMISSED}
    return reviews.get(repeat_verdict or "", Review.NOT_REVIEWED)


def cards_of(history: History, judgement: Judgement, first: int, repeats: int) -> pd.DataFrame:
    """One chain's failures, with what was written on the first card of each."""
    rows = judgement.every.rows.iloc[first : first + repeats + 1]
    written = exporting.cards_by_id(history.db, rows["card_id"].tolist())
    written["cause"] = written["cause"].str.replace("_", " ").str.capitalize()
    return pd.DataFrame(
        {
            "card": rows["card_id"],
            "opened_at": rows["opened_at"],
            "days_after": rows["up_time"].shift().round(1),
            "review": ["First repair", *map(review_of, rows["repeat_verdict"][1:])],
            "mechanic": rows["mechanic"],
            "cost": rows["cost"],
        }
    ).join(written[["work_order", "part", "cause", "remedy", "description"]], on="card")
