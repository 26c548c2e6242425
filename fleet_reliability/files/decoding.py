"""From a path or an upload to bytes, and from the bytes of a text file to UTF-8."""

import codecs
import gzip
import io
import re
import zlib
from collections import Counter
from pathlib import Path

from fleet_reliability.errors import FleetError
from fleet_reliability.files import limits, scripts
from fleet_reliability.files.cells import quoted
from fleet_reliability.records.importing.notes import Assumed
from fleet_reliability.text.messages import Message

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_POLISH = "ąćęłńóśźżé"
_WESTERN = ("äöüßé", "àâçéèêëîïôùûœ", "áéíóúñü", "ãõáéíóúâêôçà", "àèéìòù", "åäöé", "æøåé")
_CENTRAL = (_POLISH, "áčďéěíňóřšťúůýž", "áäčďéíľĺňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž")
# General detectors need more text than a few accented words, so each language's letters decide.
_CODE_PAGES = {
    "cp1252": _WESTERN,
    "cp1250": _CENTRAL,
    "iso8859-2": _CENTRAL,
    "cp1254": ("çğıöşüi̇",),
    "cp1257": ("ąčęėįšųūž", "āčēģīķļņšūž"),
    "cp852": (_POLISH,),
    "cp850": _WESTERN,
    "mac-roman": _WESTERN,
}
_PUNCTUATION = "\xa0–—’°"
_SYMBOLS = "€£¥§©®±µ²³½¼¾×·«»„“”‘…•№"
_POLISH_HEADING = re.compile(rb"(?i)\b(data|pojazd\w*|opis|koszt\w*|przebieg|licznik\w*)\b")
_SAMPLE_WORDS = 2000


def load(source: Path | str | bytes) -> bytes:
    """The content of a file, unpacked if it is gzipped."""
    try:
        if not isinstance(source, bytes):
            limits.check_size(Path(source).stat().st_size, limits.MAX_FILE_BYTES)
            with Path(source).open("rb") as file:
                source = _read_within_limit(file, "The file")
    except OSError as error:
        raise FleetError(f"Cannot read {source!s}: {error.strerror}.") from error
    limits.check_size(len(source), limits.MAX_FILE_BYTES)
    if not source.startswith(b"\x1f\x8b"):
        return source
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(source)) as packed:
            return _read_within_limit(packed, "Unpacked, the file")
    except (OSError, EOFError, zlib.error) as error:
        raise FleetError("The gzip file is damaged or cut short. Export it again.") from error


def to_utf8(content: bytes, encoding: str | None = None) -> tuple[bytes, list[Message]]:
    """The text as UTF-8 with no byte-order mark, and a warning if its code page was inferred."""
    encoding = _marked_encoding(content) or encoding
    if encoding:
        try:
            return content.decode(encoding).removeprefix("\ufeff").encode(), []
        except LookupError as error:
            raise FleetError(f"{quoted(encoding)} is not an encoding. Try cp1250.") from error
        except UnicodeError as error:
            raise FleetError(f"The file is damaged, or is not {encoding} text.") from error
    content = content.removeprefix(codecs.BOM_UTF8)
    head = content[:4096]
    if len(re.findall(rb"[\x01-\x08\x0e-\x19]", head)) > len(head) / 20 or head[:4] == b"%PDF":
        raise FleetError("This is not a table. Use a CSV, TSV, xlsx, xls, ods or Parquet file.")
    try:
        if not content.isascii():
            content.decode()
    except UnicodeDecodeError:
        return _from_code_page(content)
    return content, []


def _read_within_limit(file: io.BufferedIOBase, what: str) -> bytes:
    content = io.BytesIO()
    while block := file.read(1 << 24):
        limits.check_size(content.tell() + len(block), limits.MAX_FILE_BYTES, what)
        content.write(block)
    return content.getvalue()


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:400]
    for zeros, others, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if head[zeros::2].count(0) > len(head) / 4 > 10 * head[others::2].count(0):
            return encoding
    return None


def _from_code_page(content: bytes) -> tuple[bytes, list[Message]]:
    words = _accented_words(content)
    legacy = [word for word in words if not _is_utf8(word)] or words
    code_page = _code_page(legacy, content)
    sound = len(re.findall(r"[^\x00-\x7f]", b" ".join(words).decode(errors="ignore")))
    if code_page in (*_CODE_PAGES, "cp1251"):
        is_mixed = sound >= len(legacy) or len(words) > 1.2 * len(legacy)
    else:  # pairs of bytes in the other scripts are often UTF-8 by chance
        is_mixed = len(words) > 2 * len(legacy)
    if is_mixed:
        # UTF-8 with some text pasted in from a code page: only the stray bytes are converted.
        text = re.sub(
            "[\udc80-\udcff]+",
            lambda stray: stray[0].encode(errors="surrogateescape").decode(code_page, "replace"),
            content.decode(errors="surrogateescape"),
        )
    else:
        text = content.decode(code_page, "replace")
    example = next((word for word in _accented_words(text.encode()) if b"\xc2" not in word), b"")
    shown = quoted(example.decode(errors="ignore")) if example else ""
    return text.encode(), [Assumed.CODE_PAGE(code_page=code_page, example=shown)]


def _accented_words(content: bytes) -> list[bytes]:
    words: dict[bytes, None] = {}
    # The second byte of an East Asian character may be an ASCII sign, such as [ or @.
    runs = re.finditer(rb"[\x80-\xff](?:[A-Za-z\x80-\xff]|(?<=[\x80-\xff])[@-~])*", content)
    for count, found in enumerate(runs):
        before = content[max(found.start() - 30, 0) : found.start()]
        words[re.split(rb"[^A-Za-z]", before)[-1] + found[0]] = None
        if len(words) == _SAMPLE_WORDS or count == 20 * _SAMPLE_WORDS:
            break
    return list(words)


def _is_utf8(word: bytes) -> bool:
    return word.decode(errors="ignore").encode() == word


def _code_page(words: list[bytes], content: bytes) -> str:
    names = list(_CODE_PAGES)
    if _POLISH_HEADING.search(content[:500]):
        names.insert(0, "cp1250")
    sample = b" ".join(words)
    fits = {name: _fit(sample.decode(name, "replace"), _CODE_PAGES[name]) for name in names}
    best = max(fits, key=fits.__getitem__)
    spaces = len(set(re.findall(rb"[\x80-\xff]{2} [\x80-\xff]{2}", content[: 1 << 16])))
    return scripts.code_page(sample, fits[best], spaces) or best


def _fit(text: str, alphabets: tuple[str, ...]) -> float:
    """The share of the non-ASCII characters that one language would use where they stand."""
    total = len(re.findall(r"[^\x00-\x7f]", text))
    # Latin scripts have few long runs of accents, and no accented capital after a small letter.
    text = re.sub(r"[^\x00-\x7f]{5,}|(?<=[a-z])[À-Þ]", "", text)
    text = re.sub(rf"(?<=[^\W\d])[{_SYMBOLS}]+(?=[^\W\d])|[£¥³](?=[a-z])", "", text)
    counts = Counter(text.lower())
    return max(
        sum(counts[sign] for sign in alphabet + _PUNCTUATION + _SYMBOLS if not sign.isascii())
        for alphabet in alphabets
    ) / max(total, 1)
