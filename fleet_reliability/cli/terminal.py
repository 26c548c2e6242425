"""Output that survives a terminal, or a redirect, whose code page lacks some characters."""

import codecs
import io
import sys
import unicodedata

_NEAREST = str.maketrans("ŁłĐđ−–—·×“”„‘’", 'LlDd----x"""\'\'') | str.maketrans(
    {"≤": "<=", "≥": ">=", "≈": "~", "→": "->"}
)


def never_fail_to_print() -> None:
    codecs.register_error(__name__, _in_plain_letters)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=__name__)


def _in_plain_letters(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return "".join(map(_nearest, error.object[error.start : error.end])), error.end


def _nearest(character: str) -> str:
    name = unicodedata.name(character, "")
    if name.startswith("GREEK") and "LETTER" in name:
        return name.partition("LETTER ")[2].split()[0].lower().replace("lamda", "lambda")
    plain = unicodedata.normalize("NFKD", character.translate(_NEAREST)).encode("ascii", "ignore")
    return (plain or character.encode("ascii", "backslashreplace")).decode()
