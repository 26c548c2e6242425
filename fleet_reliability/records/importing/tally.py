"""What an importer did with its rows."""

from collections.abc import Callable
from dataclasses import dataclass, field

from fleet_reliability.text.messages import Message

Progress = Callable[[float, str], None]


@dataclass(frozen=True)
class Tally:
    added: int
    updated: int
    notes: list[Message] = field(default_factory=list)
