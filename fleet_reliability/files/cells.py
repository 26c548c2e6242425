"""Cell text: tidying it, and telling a value from a way of writing "unknown"."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from fleet_reliability.text.spelling import PLACEHOLDER, PLACEHOLDER_WORD, fold

# What exports write for an unknown value, even in a column of text.
UNKNOWN_TEXT = r"na|n/a|n\.a\.|#n/a|#n/d!?|null|\(null\)|<na>|nan|\\n|b/d|[-–—]+"
# Words that could be meant as text, but never as a number, a date or a choice.
UNKNOWN_VALUE = f"{UNKNOWN_TEXT}|nat|{PLACEHOLDER_WORD}"
# Text that a CSV export puts behind an apostrophe, and that an import takes out again.
GUARDED = rf"(?is)^'*(?:[=+\-@\t\r].*|{UNKNOWN_TEXT})$"
# In the fleet's records, that is also a name which an import would take for a placeholder.
GUARDED_IN_RECORDS = rf"{GUARDED}|^'*(?:{PLACEHOLDER})$"
FILLED = r"[^\s\p{Z}\x00]"
DATE_SHAPE = r"^\s*(?:\d{4}[-./]\d\d?[-./]\d|\d\d?[-./ ](?:\d\d?|[A-Za-z]{3,9})[-./ ]\d\d)"

_INVISIBLE = r"\x1b\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\x{200b}\x{feff}\x{ad}]"


def matches(cells: pa.Array, pattern: str) -> np.ndarray:
    found = pc.match_substring_regex(cells, pattern)
    return pc.fill_null(found, False).to_numpy(zero_copy_only=False)


def _start_with(cells: pa.Array, start: str) -> np.ndarray:
    return pc.fill_null(pc.starts_with(cells, start), False).to_numpy(zero_copy_only=False)


def present(cells: pa.Array) -> np.ndarray:
    return cells.is_valid().to_numpy(zero_copy_only=False)


def blank_out(cells: pa.Array, where: np.ndarray) -> pa.Array:
    return pc.if_else(where, None, cells) if where.any() else cells


def rewrite(cells: pa.Array, where: np.ndarray, pattern: str, replacement: str) -> pa.Array:
    """Replace `pattern` in the marked cells only, which spares the rest a slow scan."""
    if not where.any():
        return cells
    changed = pc.replace_substring_regex(cells.filter(where), pattern, replacement)
    return pc.replace_with_mask(cells, pa.array(where), changed)


def tidy(cells: pa.Array, *, plain_digits: bool = False) -> pa.Array:
    """Trim, compose accents and drop invisible characters. Blank cells become null.

    `plain_digits` also turns full-width and similar forms into their ordinary characters.
    """
    if not pc.all(pc.ascii_is_printable(cells), min_count=0).as_py():
        cells = pc.utf8_normalize(cells, "NFKC" if plain_digits else "NFC")
        for pattern, new in ((_INVISIBLE, ""), (r"[\x{a0}\x{202f}]", " "), (r"\r\n?", "\n")):
            cells = rewrite(cells, matches(cells, pattern), pattern, new)
    cells = pc.utf8_trim_whitespace(cells)
    empty = pc.equal(cells, "")
    return pc.if_else(empty, None, cells) if empty.true_count else cells


def unguard(cells: pa.Array) -> pa.Array:
    """Undo the two ways in which a CSV file tells a spreadsheet that a cell is text."""
    wrapped = r'^="([^"]*)"$'
    cells = rewrite(cells, _start_with(cells, '="'), wrapped, r"\1")
    guarded = _start_with(cells, "'")
    if guarded.any():
        cells = rewrite(cells, guarded & matches(cells, GUARDED_IN_RECORDS), r"(?s)^'(.*)$", r"\1")
    return cells


def key(text: str) -> str:
    """A header or keyword without its case, accents, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", fold(text).replace("#", "no"))


def quoted(text: str, longest: int = 40) -> str:
    """A cell as a message shows it: on one line and short."""
    line = " ".join(text.split())
    return f'"{line[:longest]}…"' if len(line) > longest + 1 else f'"{line}"'
