"""Whether some bytes are text in a script other than Latin, and in which code page.

Each reading is given the log of its probability, so that readings of two bytes a character and of
one can be compared. `vocabulary/characters.toml` says which characters are common.
"""

import math
import re
from collections import Counter
from functools import cache

from fleet_reliability.files import vocabulary

# An East Asian character: one of the hundreds that make most text, of thousands more, or any other.
_COMMON, _USUAL, _RARE = math.log(0.85 / 600), math.log(0.14 / 2_500), math.log(0.01 / 20_000)
_LETTER, _ACCENT, _CAPITAL, _STRAY = map(math.log, (1 / 28, 1 / 50, 1 / 2, 1e-5))
# Korean has short words with spaces between them. Chinese and Japanese run on.
_KOREAN, _LONGER, _SPACE = "cp949", math.log(1 / 3), math.log(1 / 20)
_JOINED = math.log(1 / 200)
_SIGNS = "\xa0–—’°«»“”„…№€،؟"
_FINAL_LETTERS = "ςםןךףץة"


def code_page(sample: bytes, latin_fit: float, spaces: int) -> str | None:
    """The likeliest code page for some words, or None if Latin letters explain them better.

    `latin_fit` is the share of their bytes beyond ASCII that suit one European language, and
    `spaces` counts the spaces that the file has between such words.
    """
    high = sum(byte > 0x7F for byte in sample)
    if latin_fit < 0.9 or re.search(rb"[\x80-\xff]{3}", sample):
        listed = vocabulary.load("characters")
        scores = {name: _as_alphabet(sample, name) for name in listed["alphabets"]}
        scores |= {name: _as_characters(sample, name, spaces) for name in listed["east_asian"]}
        best = max(scores, key=scores.__getitem__)
        as_latin = high * (latin_fit * _ACCENT + (1 - latin_fit) * _STRAY) + _ascii(sample)
        if scores[best] > as_latin:
            return best
    return None


def _ascii(sample: bytes) -> float:
    """The plain letters and signs count too, as a reading may take them into its characters."""
    letters, signs = (len(re.findall(each, sample)) for each in (rb"[A-Za-z]", rb"[@\[-`{-~]"))
    return letters * _LETTER + signs * _STRAY


def _as_characters(sample: bytes, name: str, spaces: int) -> float:
    text = sample.decode(name, "replace")
    counts = Counter(re.sub(r"[\x00-\x7f]", "", text))
    score = sum(count * _character(sign, name) for sign, count in counts.items())
    # ABS or LED may stand in such a word, but small letters beside it are a European word's.
    joined = len(re.findall(r"(?<=[a-z])[^\x00-\x7f]|[^\x00-\x7f](?=[a-z])", text))
    if name == _KOREAN:
        score += sum(len(word) - 4 for word in re.findall("[가-힣]{5,}", text)) * _LONGER
    else:
        score += spaces * _SPACE
    return score + joined * _JOINED + _ascii(text.encode("ascii", "ignore"))


def _character(sign: str, name: str) -> float:
    listed = vocabulary.load("characters")["east_asian"][name]
    if sign in listed["common"]:
        return _COMMON
    code = int.from_bytes(sign.encode(name, "ignore"))
    # Only in Big5 and Shift JIS does a character in general use end in a low byte.
    in_use = code & 0xFF > 0xA0 or name in ("big5", "cp932")
    if in_use and any(low <= code <= high for low, high in listed["usual"]):
        return _USUAL
    return 2 * _RARE if sign == "\ufffd" else _RARE


def _as_alphabet(sample: bytes, name: str) -> float:
    text, letters, score = sample.decode(name, "replace"), _letters(name), _ascii(sample)
    for (before, sign), count in Counter(zip(f" {text}", text, strict=False)).items():
        if sign.isascii():
            # A word has one script.
            score += count * _STRAY * (sign.isalpha() and before.lower() in letters)
        elif sign in _SIGNS:
            score += count * _ACCENT
        elif _cannot_follow(before, sign):
            score += count * _STRAY
        else:
            score += count * (letters.get(sign.lower(), _STRAY) + _CAPITAL * sign.isupper())
    return score


def _cannot_follow(before: str, sign: str) -> bool:
    in_latin_word = before.isascii() and before.isalpha()
    return in_latin_word or before in _FINAL_LETTERS or (before.islower() and sign.isupper())


@cache
def _letters(name: str) -> dict[str, float]:
    """Letters thin out evenly along their list: the last is 50 times rarer than the first."""
    letters = vocabulary.load("characters")["alphabets"][name]
    weights = [50 ** (-rank / len(letters)) for rank in range(len(letters))]
    return {
        sign: math.log(each / sum(weights)) for sign, each in zip(letters, weights, strict=True)
    }
