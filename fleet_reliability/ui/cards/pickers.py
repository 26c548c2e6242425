"""Choosing a system, a part or a kind of work."""

from collections import Counter
from collections.abc import Callable
from typing import Any

from fleet_reliability.records.fields import WHOLE_VEHICLE
from fleet_reliability.records.fleet import names
from fleet_reliability.records.jobs.card_choices import Choices
from fleet_reliability.text.messages import tr
from fleet_reliability.text.spelling import in_order
from fleet_reliability.ui.cards import words
from fleet_reliability.ui.cards.draft import Draft

_PARTS_SEARCHED = 200  # of each system, the most used
_USUAL_KINDS, _OTHER = ("corrective", "preventive"), "other"


def kind(draft: Draft, field: str, label: str) -> str:
    """A phone's row has room for the usual two. The rest are a tap away."""
    last, unfolded = f"{field}.last", f"{field}.unfolded"
    chosen = draft.value(field) or "corrective"
    if chosen == _OTHER:
        chosen, draft.memo[unfolded] = draft.memo.get(last, "corrective"), True
        draft.put(field, chosen)
    draft.memo[last] = chosen
    labels = words.kinds()
    if chosen not in _USUAL_KINDS:
        draft.memo[unfolded] = True
    if not draft.memo.get(unfolded):
        labels = {each: labels[each] for each in _USUAL_KINDS} | {_OTHER: tr("Other…")}
    return str(draft.pills(label, field, labels, "corrective"))


def system(draft: Draft, field: str, choices: Choices, label: str = "") -> str | None:
    """The box searches its labels, so each has the system's code, name and parts."""
    shown = _shown([*choices.systems, WHOLE_VEHICLE])
    labels, sent = {}, draft.value(field)
    for name in shown:
        used = choices.parts.get(name, [])[:_PARTS_SEARCHED]
        parts = in_order({_without_numbers(words.named(each)) for each in used} - {""})
        held = f" ({', '.join(parts)})" if parts else ""
        title = _coded(choices.systems.get(name), shown[name])
        labels[name] = title + held
        # A browser sends the label that it has, which is stale once anyone adds a part.
        if sent and sent not in shown and f"{sent} (".startswith(f"{title} ("):
            draft.put(field, name)
    hint = tr("Name, code or part")
    chosen = draft.choice(
        label or tr("System"), field, labels, placeholder=hint, filter_mode="contains"
    )
    return chosen if chosen in labels else None


def part(
    draft: Draft, label: str, field: str, choices: Choices, of_system: str | None, **options: Any
) -> None:
    """The system's parts and those of no system, or without a system all of them, or a new one."""
    own = [*choices.parts.get(of_system, []), *choices.parts.get(None, [])]
    known = own if of_system else _all_parts(choices)
    draft.name_or_new(label, field, known, format_func=part_label(choices), **options)


def part_label(choices: Choices) -> Callable[[str], str]:
    """The same under any system, as a browser knows a choice by its label."""
    shown = _shown(_all_parts(choices))
    return lambda name: _coded(choices.part_codes.get(name), shown.get(name, name))


def stored_part(choices: Choices, of_system: str | None, typed: str | None) -> str | None:
    """A known part that was typed as its code, or in the user's language, keeps its own name."""
    if not typed:
        return None
    known = choices.parts.get(of_system, [])
    keys = {names.name_key(code): name for name, code in choices.part_codes.items()}
    keys |= {names.name_key(words.named(each)): each for each in known}
    keys |= {names.name_key(each): each for each in known}
    return keys.get(names.name_key(typed), typed)


def only_system_with(choices: Choices, part_name: str | None) -> str | None:
    owners = [name for name, parts in choices.parts.items() if part_name in parts]
    return owners[0] if len(owners) == 1 else None


def _without_numbers(name: str) -> str:
    """Or a search for a system's code would find every system that has a bolt of that size."""
    return " ".join(word for word in name.split() if not any(map(str.isdigit, word)))


def _all_parts(choices: Choices) -> list[str]:
    return sorted({name for parts in choices.parts.values() for name in parts}, key=str.casefold)


def _shown(stored: list[str]) -> dict[str, str]:
    """Each name in the user's language, unless two would then read the same."""
    shown = {name: words.named(name) for name in stored}
    alike = Counter(shown.values())
    return {name: text if alike[text] == 1 else name for name, text in shown.items()}


def _coded(code: str | None, name: str) -> str:
    return f"{code} {name}" if code else name
