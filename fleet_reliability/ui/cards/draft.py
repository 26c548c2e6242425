"""A form's contents, from the first letter typed until they are saved or discarded."""

import secrets
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import streamlit as st

from fleet_reliability.errors import FleetError
from fleet_reliability.text import language
from fleet_reliability.text.messages import tr
from fleet_reliability.ui import inputs
from fleet_reliability.ui.cards import kept

_COPIED = ("given", "versions", "jobs", "token", "memo", "begun")


@dataclass
class Draft:
    """An unsaved form. Widget keys include its token, so a second tap on Save hits no button.

    The token outlives a restart, so the fields that a browser still shows are this draft's.
    """

    name: str
    given: dict[str, Any]  # what the fields hold before anyone types
    versions: tuple[int, ...] = ()  # of the records that `given` came from
    carried: dict[str, Any] = field(default_factory=dict)  # typed into an earlier draft
    jobs: list[int] = field(default_factory=lambda: [0])
    token: str = field(default_factory=lambda: secrets.token_hex(8))
    memo: dict[str, Any] = field(default_factory=dict)  # what the form notes beside its fields
    begun: bool = False  # whether there is anything to lose
    # The rest is this session's own.
    sent: bool = False  # and not refused
    restored: bool = False  # from its copy, in this run
    spare: kept.Copy | None = None  # one that was discarded or left, and can be taken up
    spoken: str = field(default_factory=language.current)

    def key(self, name: str) -> str:
        # A browser knows a choice by its label, so another language needs other widgets.
        return f"field-{self.token}-{self.spoken}-{name}"

    def value(self, name: str, default: Any = None) -> Any:
        return st.session_state.get(self.key(name), self._start(name, default))

    def put(self, name: str, value: Any) -> None:
        """Set a field from a callback, as if it had been typed."""
        st.session_state[self.key(name)] = value

    def changes(self) -> dict[str, Any]:
        """The fields that differ from what they were given."""
        prefix = self.key("")
        typed = {
            str(key).removeprefix(prefix): st.session_state[key]
            for key in st.session_state
            if str(key).startswith(prefix)
        }
        return {
            name: value
            for name, value in sorted((self.carried | typed).items())
            if (value or None) != (self.given.get(name) or None)
        }

    def copy(self) -> kept.Copy:
        return {name: getattr(self, name) for name in _COPIED} | {"carried": self.changes()}

    def keep(self) -> None:
        kept.write(self.name, self.copy())

    def discard(self) -> None:
        st.session_state.pop(f"draft-{self.name}", None)
        inputs.forget(self.key(""))
        st.session_state.pop(f"begun-{self.name}", None)
        kept.remove(self.name)

    def replace(self, new: "Draft") -> "Draft":
        self.discard()
        st.session_state[f"draft-{self.name}"] = new
        new.keep()
        return new

    def over(
        self, given: Mapping[str, Any], versions: tuple[int, ...] = (), **more: Any
    ) -> "Draft":
        """Replace this draft by one that has its changes, and `more`, on top of other values."""
        new = Draft(self.name, dict(given), versions, self.changes() | more, self.jobs)
        new.memo, new.begun, new.spare = self.memo, self.begun, self.spare
        return self.replace(new)

    def throw_away(self) -> None:
        """Empty the form. A slip of the thumb can be undone."""
        self.replace(Draft(self.name, self.given, self.versions, spare=self.copy()))

    def take_up_spare(self) -> None:
        if self.spare:
            if other := self.spare.get("tab"):
                kept.remove(self.name, other)
            self.replace(_from_copy(self.name, self.spare))

    def button(self, label: str, name: str, **options: Any) -> bool:
        return st.button(label, key=f"{name}-{self.token}", **options)

    def text(self, label: str, name: str, **options: Any) -> str:
        start = self._start(name) or ""
        return st.text_input(label, start, autocomplete="off", **self._kept(name), **options)

    def lines(self, label: str, name: str, **options: Any) -> str:
        start = self._start(name) or ""
        return st.text_area(label, start, height="content", **self._kept(name), **options)

    def tick(self, label: str, name: str, **options: Any) -> bool:
        return st.checkbox(label, bool(self._start(name)), **self._kept(name), **options)

    def day(self, label: str, name: str, *, optional: bool = False, **options: Any) -> Any:
        if optional:
            return inputs.day(label, None, **self._clearable(name), **options)
        return inputs.day(label, self._start(name), **self._kept(name), **options)

    def time(self, label: str, name: str) -> Any:
        return st.time_input(label, None, step=60, **self._clearable(name))

    def choice(
        self, label: str, name: str, labels: Mapping[Any, str], default: Any = None, **options: Any
    ) -> Any:
        start = self._start(name, default)
        index = list(labels).index(start) if start in labels else None
        options |= self._kept(name)
        return st.selectbox(
            label, list(labels), index, lambda each: labels.get(each, ""), **options
        )

    def pills(self, label: str, name: str, labels: Mapping[str, str], default: str) -> Any:
        options = {"format_func": labels.get, **self._clearable(name, default)}
        return st.pills(label, list(labels), required=True, wrap=True, width="stretch", **options)

    def name_or_new(self, label: str, name: str, known: Sequence[str], **options: Any) -> Any:
        own = filter(None, (self._start(name), self.value(name)))
        choices = list(dict.fromkeys([*known, *own]))
        return inputs.name(label, choices, None, **self._clearable(name), **options)

    def number(
        self, label: str, name: str, parse: Callable[[str | None], float | None]
    ) -> float | None:
        """What was typed into a text field, or a refusal that names the field."""
        try:
            return parse(self.value(name))
        except FleetError as refusal:
            raise FleetError(tr("{field}: {cause}", field=label, cause=refusal)) from None

    def _start(self, name: str, default: Any = None) -> Any:
        return self.carried.get(name, self.given.get(name, default))

    def _kept(self, name: str) -> dict[str, Any]:
        return {"key": self.key(name), "persist_state": "session"}

    def _clearable(self, name: str, default: Any = None) -> dict[str, Any]:
        """Widget arguments that start a field through its key.

        One with a default cannot be emptied.
        """
        if (start := self._start(name, default)) is not None:
            st.session_state.setdefault(self.key(name), start)
        return self._kept(name)


def current(name: str, given: Mapping[str, Any], versions: tuple[int, ...] = ()) -> Draft:
    """This tab's draft of that name. If there is none, one is begun from `given`."""
    draft: Draft | None = st.session_state.get(f"draft-{name}")
    if draft:
        draft.restored = False
        if draft.spoken != language.current():
            draft.carried = draft.changes()
            inputs.forget(draft.key(""))
            draft.spoken = language.current()
    elif copy := kept.read(name):
        draft = _from_copy(name, copy)
    else:
        draft = Draft(name, dict(given), versions)
        if other := kept.left_elsewhere(name):
            draft.spare = (left := kept.read(name, other)) and left | {"tab": other}
    st.session_state[f"draft-{name}"] = draft
    draft.keep()
    return draft


def was_begun(name: str) -> bool:
    """Whether a reload found that form begun, so that its tab or section should start open."""
    if f"begun-{name}" not in st.session_state:
        st.session_state[f"begun-{name}"] = (kept.read(name) or {}).get("begun", False)
    return bool(st.session_state[f"begun-{name}"])


def _from_copy(name: str, copy: kept.Copy) -> Draft:
    values = {each: copy[each] for each in (*_COPIED, "carried")}
    values["versions"] = tuple(copy["versions"])
    return Draft(name, **values, restored=True)
