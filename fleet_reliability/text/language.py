"""The language and the locale of whoever is being served, and the gettext catalogues.

Both are context variables, as one server has many users. Where nobody has set them, as on the
command line and in a download, the text is English and the dates are ISO.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar, copy_context
from functools import cache
from pathlib import Path
from typing import TypeVar

from babel import Locale, UnknownLocaleError
from babel.messages.pofile import read_po

_Value = TypeVar("_Value")
ENGLISH = "en"
FOLDER = Path(__file__).with_name("translations")
_language: ContextVar[str] = ContextVar("language", default=ENGLISH)
_locale: ContextVar[Locale | None] = ContextVar("locale", default=None)


def available() -> dict[str, str]:
    """Each language's own name, by its code. A `.po` file in `FOLDER` is a language."""
    codes = [ENGLISH, *sorted(path.stem for path in FOLDER.glob("*.po"))]
    return {code: (Locale.parse(code).display_name or code).capitalize() for code in codes}


def parse_locale(code: str | None) -> Locale | None:
    """The locale for a code such as pl, pl_PL or pl-PL. None if there is no such locale."""
    try:
        return Locale.parse(code.replace("-", "_")) if code else None
    except (ValueError, UnknownLocaleError):
        return None


def first_known(*codes: str | None) -> str:
    """The first of these languages or locales that there is a catalogue for."""
    known = available()
    for found in filter(None, map(parse_locale, codes)):
        for code in (str(found), found.language):
            if code in known:
                return code
    return ENGLISH


def current() -> str:
    return _language.get()


def locale() -> Locale | None:
    """The fleet's locale, if it has chosen one."""
    return _locale.get()


def use(language: str, locale_code: str | None) -> None:
    """For the rest of this thread or task."""
    _language.set(language)
    _locale.set(parse_locale(locale_code))


@contextmanager
def using(language: str = ENGLISH, locale_code: str | None = None) -> Iterator[None]:
    earlier = _language.set(language), _locale.set(parse_locale(locale_code))
    try:
        yield
    finally:
        _language.reset(earlier[0])
        _locale.reset(earlier[1])


def carried(make: Callable[[], _Value]) -> Callable[[], _Value]:
    """`make` in the present language and locale, whichever thread calls it."""
    context = copy_context()
    return lambda: context.copy().run(make)


def translated(text: str, context: str | None = None) -> str:
    """The catalogue's text, or the English if it has none."""
    code = current()
    return text if code == ENGLISH else _catalogue(FOLDER / f"{code}.po").get((context, text), text)


def translatable(text: str) -> str:
    """Put a constant in the catalogues. It is translated where it is shown."""
    return text


@cache
def _catalogue(path: Path) -> dict[tuple[str | None, str], str]:
    with path.open("rb") as file:
        entries = [each for each in read_po(file) if each.id and each.string and not each.fuzzy]
    return {(each.context, str(each.id)): str(each.string) for each in entries}
