"""Users' text, kept from being read as Markdown."""

import re

_MARKUP = re.compile(r"[\\`*_\[\]<>#|~$&]")
_LINE_MARKER = re.compile(r"^(\s*\d*)([-+=]|(?<=\d)[.)](?=\s|$))", re.MULTILINE)
# Links, emoji, icons and arrows are found after escapes are resolved. A word joiner breaks them.
_PATTERNS = re.compile(
    r"(?<=www)(?=\.)|(?<=@)|(?<=:)(?=[^\s\d]|\d\w*:)|(?<=[-<>~])(?=[->=])", re.IGNORECASE
)


def literal(text: object) -> str:
    """Escape Markdown, for any label, heading or alert that holds a name or a message."""
    escaped = _MARKUP.sub(r"\\\g<0>", _PATTERNS.sub("\u2060", str(text)))
    return _LINE_MARKER.sub(r"\1\\\2", escaped).replace("\n", "  \n")
