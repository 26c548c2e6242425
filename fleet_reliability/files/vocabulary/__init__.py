"""The words by which files are understood, kept as data. Each file explains itself at its top."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


@cache
def load(name: str) -> dict[str, Any]:
    return tomllib.loads(files(__name__).joinpath(f"{name}.toml").read_text("utf-8"))


def entries(listed: str | dict[str, str]) -> list[str]:
    """The entries of a list with commas between them, or of one such list for each language."""
    text = listed if isinstance(listed, str) else ",".join(listed.values())
    return [" ".join(entry.split()) for entry in text.split(",") if entry.strip()]
