"""Choosing a system or a part, by its name, its code or what it holds."""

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


def system(draft: Draft, field: str, choices: Choices, label: str = "") -> str | None:
    """The box searches its labels, so each has the system's code, name and parts."""
    shown = _shown([*choices.systems, WHOLE_VEHICLE])
    labels = {}
    for name in shown:
        parts = in_order(map(words.named, choices.parts.get(name, [])[:_PARTS_SEARCHED]))
        held = f" ({', '.join(parts)})" if parts else ""
        labels[name] = _coded(choices.systems.get(name), shown[name]) + held
    hint = tr("Name, code or part")
    chosen = draft.choice(
        label or tr("System"), field, labels, placeholder=hint, filter_mode="contains"
    )
    return chosen if chosen in labels else None


def part(
    draft: Draft, label: str, field: str, choices: Choices, of_system: str | None, **options: Any
) -> None:
    """The system's parts, or without a system all of them, or a new one."""
    known = choices.parts.get(of_system, []) if of_system else _all_parts(choices)
    draft.name_or_new(label, field, known, format_func=part_label(choices), **options)


def part_label(choices: Choices) -> Callable[[str], str]:
    """The same under any system, as a browser knows a choice by its label."""
    shown = _shown(_all_parts(choices))
    return lambda name: _coded(choices.part_codes.get(name), shown.get(name, name))


def stored_part(choices: Choices, of_system: str | None, typed: str | None) -> str | None:
    """A known part that was typed in the user's language is that part, and not a new one."""
    known = choices.parts.get(of_system, [])
    keys = {names.name_key(words.named(each)): each for each in known}
    keys |= {names.name_key(each): each for each in known}
    return keys.get(names.name_key(typed), typed) if typed else None


def only_system_with(choices: Choices, part_name: str | None) -> str | None:
    owners = [name for name, parts in choices.parts.items() if part_name in parts]
    return owners[0] if len(owners) == 1 else None


def _all_parts(choices: Choices) -> list[str]:
    return sorted({name for parts in choices.parts.values() for name in parts}, key=str.casefold)


def _shown(stored: list[str]) -> dict[str, str]:
    """Each name in the user's language, unless two would then read the same."""
    shown = {name: words.named(name) for name in stored}
    alike = Counter(shown.values())
    return {name: text if alike[text] == 1 else name for name, text in shown.items()}


def _coded(code: str | None, name: str) -> str:
    return f"{code} {name}" if code else name
