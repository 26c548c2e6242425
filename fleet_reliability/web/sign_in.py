"""The sign-in page: plain HTML, so that nothing of Streamlit runs for a stranger."""

import re
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, urlencode

import jinja2
from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import HTMLResponse, RedirectResponse, Response

from fleet_reliability.errors import FleetError, StorageError
from fleet_reliability.records.accounts import sign_ins, users
from fleet_reliability.records.accounts.throttle import ThrottledError
from fleet_reliability.records.fleet import settings
from fleet_reliability.text import language
from fleet_reliability.text.messages import tr
from fleet_reliability.web import access

_LARGEST_FORM = 8_192
_OWN_PATH = re.compile(r"/(?!/)[!-\[\]-~]*")  # browsers read //host and /\host as another site
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'"


async def answer(request: Request, visitor: access.Visitor, base: str) -> Response:
    """For a visitor who is signed out: the form, or what comes of sending it."""
    fleets = None
    with suppress(StorageError):  # the form meets the same fault, and explains it
        fleets = (await run_in_threadpool(settings.load, access.database())).locale
    asked = request.query_params.get("language")
    wanted = (asked, visitor.last_language, fleets, *visitor.browser_languages)
    with language.using(language.first_known(*wanted)):
        return await _answer(request, visitor, base)


async def _answer(request: Request, visitor: access.Visitor, base: str) -> Response:
    page = partial(_form, request.query_params.get("next", ""))
    if request.method != "POST":
        response = page(200)
        if visitor.token:
            response.delete_cookie(access.COOKIE, f"{base}/")
        return response
    body = b""
    async for chunk in request.stream():
        body += chunk
        if len(body) > _LARGEST_FORM:
            return page(413, message=tr("That is too long for a name and a password."))
    form = dict(parse_qsl(body.decode(errors="replace")))
    name, password = form.get("name", ""), form.get("password", "")
    try:
        token = await run_in_threadpool(
            sign_ins.start, access.database(), name, password, visitor.address
        )
    except FleetError as refusal:
        statuses: dict[type, int] = {ThrottledError: 429, StorageError: 503}
        return page(statuses.get(type(refusal), 401), name=name, message=str(refusal))
    if (chosen := request.query_params.get("language")) in language.available():
        await run_in_threadpool(_keep_language, token, chosen)
    # The Origin tells of TLS even when the proxy that ends it does not.
    origin = visitor.headers.get("origin", "")
    response = onward(request, base)
    response.set_cookie(
        access.COOKIE,
        token,
        max_age=sign_ins.LONGEST_SECONDS,
        path=f"{base}/",
        secure=request.scope["scheme"] == "https" or origin.startswith("https:"),
        httponly=True,
        samesite="lax",
    )
    return response


def _keep_language(token: str, code: str | None) -> None:
    """A language that was picked on the form becomes the account's."""
    with suppress(FleetError):  # no reason to refuse the sign-in
        db = access.database()
        if actor := sign_ins.actor_of(db, token):
            users.set_language(db.acting_as(actor), actor.name or "", code)


def onward(request: Request, base: str) -> Response:
    """Redirect to the page that was asked for, if it is one of this app's."""
    wanted = request.query_params.get("next", "")
    return RedirectResponse(wanted if _OWN_PATH.fullmatch(wanted) else f"{base}/", 303)


def _form(wanted: str, status: int, **values: Any) -> Response:
    others = {
        own_name: "?" + urlencode({"next": wanted, "language": code})
        for code, own_name in language.available().items()
        if code != language.current()
    }
    return page(status, form=True, languages=others, **values)


def page(status: int, **values: Any) -> Response:
    values |= {"tr": tr, "language": language.current()}
    return HTMLResponse(_template().render(values), status, {"Content-Security-Policy": _POLICY})


@cache
def _template() -> jinja2.Template:
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    return jinja2.Environment(autoescape=True).from_string(source)
