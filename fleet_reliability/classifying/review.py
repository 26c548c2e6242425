"""The suggestions as an answer: what is sure, and what a person should decide, in groups."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from fleet_reliability.analysis.result import Result, table
from fleet_reliability.classifying import vocabulary
from fleet_reliability.classifying.classifier import FEWEST_EXAMPLES
from fleet_reliability.classifying.messages import Finding, Note
from fleet_reliability.classifying.suggestions import Suggestions
from fleet_reliability.classifying.words import Texts
from fleet_reliability.text.messages import Message, counted

_LISTED, _NEW_SYSTEMS = 200, 5
_FEWEST_FOR_A_SYSTEM, _SHORTEST_WORD = 3, 4


@dataclass(frozen=True, eq=False, kw_only=True)
class Review(Result):
    totals: pd.DataFrame = table()
    systems: pd.DataFrame = table()
    groups: pd.DataFrame = table()
    new_systems: pd.DataFrame = table()
    sure: pd.DataFrame = field(default_factory=pd.DataFrame)  # as `card_texts.store` takes it
    members: pd.Series = field(default_factory=pd.Series)  # by card id, its label in `groups`


def review(found: Suggestions, precision: float, containing: str = "") -> Review:
    """`containing` narrows the groups to the cards that have this text."""
    cards, sure = found.cards, found.sure(precision)
    coded = sure["system"].dropna()
    chance = cards["system_chance"][coded.index]
    estimate = chance.mean() if found.examples else np.nan
    uncoded = int(cards["stored_system"].isna().sum()) + found.without_text
    totals = {"cards": uncoded, "systems": len(coded), "parts": int(sure["part"].count())}
    totals |= {"kinds": int(sure["kind"].count()), "examples": found.examples}
    # A service or an inspection needs no system.
    service = sure["kind"].reindex(cards.index).fillna(cards["stored_kind"]) == "preventive"
    settled = service | cards.index.isin(coded.index) | cards["stored_system"].notna()
    pending = cards.assign(settled=settled)[~cards["coded"]]
    left = pending[~pending["settled"]]
    if containing:
        pending = pending[pending["text"].str.contains(containing.strip(), case=False, regex=False)]
    groups, members = _groups(pending)
    by_system = chance.groupby(coded).agg(["size", "mean"]).sort_values("size", ascending=False)
    return Review(
        title="Systems and kinds from the text",
        findings=_findings(totals, estimate, len(left)),
        notes=[Note.ON_MARKS(), *counted([Note.WITHOUT_TEXT(count=found.without_text)])],
        totals=pd.DataFrame([totals | {"precision": precision, "estimated_precision": estimate}]),
        systems=pd.DataFrame(
            {"system": by_system.index, "cards": by_system["size"].to_numpy()}
            | {"estimated_precision": by_system["mean"].to_numpy() if found.examples else np.nan}
        ),
        groups=groups.head(_LISTED),
        new_systems=_new_systems(left),
        sure=sure,
        members=members,
    )


def _findings(totals: dict[str, int], estimate: float, left: int) -> list[Message]:
    cards, systems, examples = totals["cards"], totals["systems"], totals["examples"]
    said = [Finding.NONE_SURE(cards=left) if left else Finding.ALL_CODED()]
    if systems:
        said = [Finding.SYSTEMS(count=systems, cards=cards)]
        measured = Finding.ESTIMATE(share=min(estimate, 0.99), examples=examples)
        said.append(measured if examples else Finding.NO_ESTIMATE(needed=FEWEST_EXAMPLES))
        said += counted([Finding.LEFT(count=left)])
    return said + counted([Finding.KINDS(count=totals["kinds"])])


def _groups(cards: pd.DataFrame) -> tuple[pd.DataFrame, pd.Series]:
    """Cards about the same things and with the same suggestion; the undecided and largest first."""
    system = cards["stored_system"].fillna(cards["system"].where(cards["system_chance"] > 0.3, ""))
    kind = cards["kind"].where(
        (cards["kind"] != "") & (cards["kind_chance"] > 0.5), cards["stored_kind"]
    )
    about = cards["topic"].copy()
    unknown = about == ""
    about[unknown] = _telling_words(cards["text"][unknown])
    keys = pd.DataFrame(
        {"settled": cards["settled"], "system": system, "kind": kind, "about": about}
    )
    members = keys.groupby(list(keys), sort=False).ngroup()
    groups = keys.assign(description=cards["description"], chance=cards["system_chance"]).groupby(
        members
    )
    table = groups[["description", "system", "kind", "settled"]].first()
    table.insert(1, "cards", groups.size())
    table["system"] = table["system"].mask(table["system"] == "")
    table["to_decide"] = ~table.pop("settled")
    # A decision is worth the cards that would otherwise be uncoded or wrong.
    worth = table["cards"] * np.where(table["to_decide"], 1, 1 - groups["chance"].mean())
    return table.iloc[np.lexsort((-worth, ~table["to_decide"]))], members


def _telling(text: pd.Series) -> tuple[pd.DataFrame, np.ndarray]:
    """Each distinct text's `row` with each `word` that the vocabulary lacks; the cards' rows."""
    texts, rows = Texts.distinct(text)
    words = np.array(texts.words, dtype=object)
    new = np.array(
        [word.isalpha() and len(word) > 2 and not vocabulary.is_known(word) for word in words], bool
    )
    kept = new[texts.codes]
    pairs = pd.DataFrame(
        {"row": texts.owner[kept], "word": words[texts.codes[kept]]}
    ).drop_duplicates()
    pairs["cards"] = np.bincount(rows, minlength=len(texts))[pairs["row"]]
    return pairs, rows


def _telling_words(text: pd.Series) -> np.ndarray:
    """For each text, its two commonest new words; or else the text itself."""
    pairs, rows = _telling(text)
    pairs["all"] = pairs.groupby("word")["cards"].transform("sum")
    ranked = pairs.sort_values(["all", "word"], ascending=False)
    place = ranked.groupby("row").cumcount()
    first, second = (
        ranked[place == each].set_index("row")["word"].reindex(rows) for each in (0, 1)
    )
    words = (first.astype("str") + " " + second.astype("str").fillna("")).to_numpy(object)
    return np.where(pd.isna(words), text.str.lower().to_numpy(object), words)


def _new_systems(cards: pd.DataFrame) -> pd.DataFrame:
    """Subjects that the fleet has no system for, and frequent words that fit no subject."""
    lacking = cards["lacking"][(cards["lacking"] != "") & ~cards["several"]].value_counts()
    pairs, _ = _telling(cards["text"][(cards["topic"] == "") & (cards["kind"] != "preventive")])
    words = pairs[pairs["word"].str.len() >= _SHORTEST_WORD] if len(pairs) else pairs
    frequent = words.groupby("word")["cards"].sum().rename(str.capitalize)
    counts = pd.concat([lacking, frequent]).sort_values(ascending=False, kind="stable")
    counts = counts[counts >= _FEWEST_FOR_A_SYSTEM].head(_NEW_SYSTEMS)
    return pd.DataFrame({"system": pd.array(counts.index, "str"), "cards": counts.to_numpy(int)})
