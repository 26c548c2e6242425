"""What an importer did with its rows."""

from collections.abc import Callable
from dataclasses import dataclass, field

Progress = Callable[[float, str], None]


@dataclass(frozen=True)
class Tally:
    added: int
    updated: int
    warnings: list[str] = field(default_factory=list)
