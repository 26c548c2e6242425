"""The systems, parts and kinds that a fleet's uncoded cards most likely have."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fleet_reliability.classifying.classifier import Classifier, Target, sure
from fleet_reliability.classifying.vocabulary import System, Vocabulary
from fleet_reliability.classifying.words import Texts
from fleet_reliability.errors import FleetError
from fleet_reliability.records.fields import KEPT_TEXT, WRITTEN
from fleet_reliability.records.fleet import catalogue
from fleet_reliability.records.jobs import card_texts
from fleet_reliability.records.storage.database import Database

PRECISION = 0.9
_RECENT_CARDS = 3_000
_SAMPLE = 2_000
_ON_A_FORM = 0.8


@dataclass(frozen=True, eq=False)
class Suggestions:
    """`cards` has, by id, each card with text whose system or kind nobody has entered.

    Beside its `text` and the vocabulary's verdict it has the `stored_system` and `stored_kind`, the
    suggested `system`, `part` and `kind` or "", for system and kind a `_chance`, `_learnt` and
    `_offered`, and whether a person has `coded` its system.
    """

    cards: pd.DataFrame
    without_text: int  # cards that have no system either
    examples: int  # the coded cards that were learnt from; 0 if they are too few

    def sure(self, precision: float = PRECISION) -> pd.DataFrame:
        """By id, what would be stored. The rest of a row is empty."""
        cards, found = self.cards, pd.DataFrame(index=self.cards.index)
        for name, open_ in (
            ("system", cards["stored_system"].isna()),
            ("kind", (cards["stored_kind"] == "corrective") & (cards["kind"] != "corrective")),
        ):
            suggested = {
                "chance": cards[f"{name}_chance"],
                "offered": cards[f"{name}_offered"] & open_,
                "learnt": cards[f"{name}_learnt"],
            }
            found[name] = cards[name].where(sure(pd.DataFrame(suggested), precision))
        found["part"] = cards["part"].where(found["system"].notna() & (cards["part"] != ""))
        # Without a system, an overhaul would renew the whole vehicle.
        unplaced = found["system"].isna() & cards["stored_system"].isna()
        found["kind"] = found["kind"].mask(unplaced & (found["kind"] == "overhaul"))
        return found.dropna(how="all")


def check_precision(precision: float) -> None:
    if not 0.5 <= precision < 1:
        raise FleetError(f"The precision is a share from 0.5 to below 1, not {precision:g}.")


def systems_of(db: Database) -> list[System]:
    systems, parts = (catalogue.entries(db, kind) for kind in ("systems", "parts"))
    owned = parts.groupby("system_id")["name"].agg(list)
    return [
        System(name, aliases, owned.get(key, []))
        for key, name, aliases in zip(
            systems.index, systems["name"], systems["aliases"], strict=True
        )
    ]


def suggest(db: Database) -> Suggestions:
    cards = card_texts.read(db)
    coded = _system_was_entered(cards)
    text = _text(cards, _like_the_uncoded(cards, coded))
    texts, rows = Texts.distinct(text)
    verdicts = Vocabulary(systems_of(db)).read(texts)
    written = np.diff(texts.starts)[rows] > 0
    wanted = written & (~coded | cards["kind_inferred"].to_numpy())
    found = verdicts.take(rows[wanted]).set_axis(cards.index[wanted])
    found = found.assign(
        text=text[wanted], stored_system=cards["system"][wanted], stored_kind=cards["kind"][wanted]
    )
    by_vocabulary, examples = found["system"], 0
    targets: dict[Target, tuple[np.ndarray, np.ndarray]] = {
        "system": (coded, ~coded),
        "kind": (_kind_was_entered(cards), cards["kind_inferred"].to_numpy()),
    }
    for name, (known, open_) in targets.items():
        known, asked = known & written, open_[wanted]
        known &= asked.any()
        labels = cards[name][known].to_numpy(object)
        uncoded = rows[wanted][asked]
        classifier = Classifier(name, texts, verdicts, rows[known], labels, uncoded)
        if name == "system" and classifier.has_learnt:
            examples = classifier.examples
        guess = classifier.suggest(texts, verdicts, uncoded).set_axis(found.index[asked])
        found[name] = guess["label"].astype("str").reindex(found.index, fill_value="")
        found[f"{name}_chance"] = guess["chance"].reindex(found.index, fill_value=0.0)
        for flag in ("learnt", "offered"):
            found[f"{name}_{flag}"] = guess[flag].reindex(found.index, fill_value=False)
    found["part"] = found["part"].where(found["system"] == by_vocabulary, "")
    found["description"] = cards["description"][wanted].fillna(found["text"])
    found["coded"] = coded[wanted]
    return Suggestions(found, int((~written & cards["system"].isna()).sum()), examples)


def _text(cards: pd.DataFrame, hidden: dict[str, np.ndarray] | None = None) -> pd.Series:
    text = pd.Series("", cards.index, dtype="str")
    for name in WRITTEN:
        if cards[name].notna().any():
            text = (
                text
                + " "
                + cards[name].mask((hidden or {}).get(name, np.zeros(len(cards), bool))).fillna("")
            )
    return text.str.replace(KEPT_TEXT, "", regex=True).str.strip()


def _like_the_uncoded(cards: pd.DataFrame, coded: np.ndarray) -> dict[str, np.ndarray]:
    """The fields to hide on coded cards, so that those are no fuller than the others.

    A part or a failure mode often gives the system away, and would flatter the estimate.
    """
    if coded.all() or not coded.any():
        return {}
    rng, hidden = np.random.default_rng(0), {}
    for name in WRITTEN[:-1]:
        given = cards[name].notna().to_numpy()
        hidden[name] = coded & (rng.random(len(cards)) * given[coded].mean() > given[~coded].mean())
    return hidden


def _system_was_entered(cards: pd.DataFrame) -> np.ndarray:
    return (cards["system"].notna() & ~cards["system_inferred"]).to_numpy()


def _kind_was_entered(cards: pd.DataFrame) -> np.ndarray:
    """An import with nothing but repairs may have had no kinds at all, and teaches none."""
    entered = ~cards["kind_inferred"]
    telling = cards["batch_id"][entered & (cards["kind"] != "corrective")].unique()
    return (entered & (cards["batch_id"].isna() | cards["batch_id"].isin(telling))).to_numpy()


def best_starter(db: Database) -> str:
    """The catalogue with a system for most of the fleet's texts. Of equals, the smallest."""
    cards = card_texts.read(db)
    texts, rows = Texts.distinct(_text(cards.iloc[:: len(cards) // _SAMPLE + 1]))
    scores = {}
    for starter in catalogue.STARTERS:
        systems = [
            System(name, (), parts) for name, (_, parts) in catalogue.starter(starter).items()
        ]
        scores[starter] = (
            (Vocabulary(systems).read(texts)["system"][rows] != "").sum(),
            -len(systems),
        )
    return max(scores, key=scores.__getitem__)


class SystemGuesser:
    """The system of one description at a time, for a form."""

    def __init__(self, db: Database) -> None:
        self._vocabulary = Vocabulary(systems_of(db))
        cards = card_texts.read(db, newest=_RECENT_CARDS).dropna(subset="description")
        texts, rows = Texts.distinct(cards["description"])
        written = np.diff(texts.starts)[rows] > 0
        rows, cards = rows[written], cards[written]
        coded, verdicts = _system_was_entered(cards), self._vocabulary.read(texts)
        labels = cards["system"].to_numpy(object)[coded]
        self._classifier = Classifier("system", texts, verdicts, rows[coded], labels, rows[~coded])

    def __call__(self, description: str) -> str | None:
        texts = Texts.distinct(pd.Series([description]))[0]
        found = self._classifier.suggest(texts, self._vocabulary.read(texts), np.zeros(1, int))
        # The mechanic sees it at once, and a wrong one costs no more than an empty field.
        return str(found["label"][0]) if sure(found, _ON_A_FORM)[0] else None
