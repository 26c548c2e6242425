"""The middleware that every page, download, upload and socket passes before Streamlit sees it."""

import logging
from contextlib import suppress
from functools import partial
from urllib.parse import quote, urlencode

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.requests import HTTPConnection, Request
from starlette.responses import PlainTextResponse, RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from fleet_reliability.errors import FleetError, StorageError
from fleet_reliability.records.accounts import sign_ins
from fleet_reliability.text import language
from fleet_reliability.text.messages import tr
from fleet_reliability.web import access, home_screen, sign_in
from fleet_reliability.web.access import RefusedError, SignedOutError, Visitor

_POLICY_VIOLATION = 1008
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "SAMEORIGIN",
    "Referrer-Policy": "same-origin",
}
_log = logging.getLogger(__name__)


class Gate:
    def __init__(self, app: ASGIApp, base_path: str = "") -> None:
        self._app = app
        self._base = f"/{base_path.strip('/')}".rstrip("/")

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            await self._app(scope, receive, send)
            return
        connection = HTTPConnection(scope)
        address = connection.client.host if connection.client else ""
        visitor = Visitor(address, connection.headers)
        if scope["type"] == "websocket":
            await self._socket(visitor, scope, receive, send)
            return
        path = scope["path"].removeprefix(self._base)
        spoken = language.first_known(visitor.last_language, *visitor.browser_languages)
        with language.using(spoken):
            answer = await self._answer(visitor, Request(scope, receive), path)
        await answer(scope, receive, _with_headers(send, private=not path.startswith("/static/")))

    async def _answer(self, visitor: Visitor, request: Request, path: str) -> ASGIApp:
        try:
            access.check_route(visitor)
            if not path:  # a browser sends the cookie only with the base's last slash
                return RedirectResponse(f"{self._base}/?{request.url.query}".rstrip("?"), 307)
            if path in home_screen.PATHS:  # a browser asks for these without its cookies
                return home_screen.answer(path)
            if path != "/_stcore/health":
                await run_in_threadpool(access.admit, visitor)
        except RefusedError as refusal:
            return _notice(request, str(refusal), 403)
        except StorageError as fault:
            _log.error("%s", fault)
            # The cause may name paths and servers, and nobody is known to be signed in.
            cause = str(fault) if visitor.is_local else tr("The database is out of service.")
            return _notice(request, cause, 503)
        except SignedOutError as refusal:
            if path == "/sign-in":
                return await sign_in.answer(request, visitor, self._base)
            if not _wants_a_page(request):
                return PlainTextResponse(str(refusal), 401)
            wanted = f"{quote(request.scope['path'])}?{request.url.query}".rstrip("?")
            return RedirectResponse(f"{self._base}/sign-in?{urlencode({'next': wanted})}", 303)
        if path == "/sign-in":
            return sign_in.onward(request, self._base)
        if path == "/signed-in":  # open tabs ask, and POST while they are being used
            if request.method == "POST" and visitor.token:
                with suppress(StorageError):  # the next call will do as well
                    await run_in_threadpool(sign_ins.renew, access.database(), visitor.token)
            return Response(status_code=204)
        return partial(self._download, visitor) if "/media/" in path else self._app

    async def _download(self, visitor: Visitor, scope: Scope, receive: Receive, send: Send) -> None:
        """Only the answer's type tells which file it is, and so who may have it."""
        refused = False

        async def send_if_allowed(message: Message) -> None:
            nonlocal refused
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["Content-Security-Policy"] = "sandbox"  # no file may run as a page
                media_type = headers.get("content-type", "")
                try:
                    await run_in_threadpool(access.admit_to_download, visitor, media_type)
                except FleetError as refusal:
                    refused = True
                    await PlainTextResponse(str(refusal), 403)(scope, receive, send)
            if not refused:
                await send(message)

        await self._app(scope, receive, send_if_allowed)

    async def _socket(self, visitor: Visitor, scope: Scope, receive: Receive, send: Send) -> None:
        close = {"type": "websocket.close", "code": _POLICY_VIOLATION}
        try:
            access.check_route(visitor)
            await run_in_threadpool(access.admit, visitor)
        except (RefusedError, SignedOutError, StorageError):
            await send(close)
            return

        async def receive_while_admitted() -> Message:
            """A socket outlives a sign-out, and a fragment can draw without asking again."""
            message = await receive()
            if message["type"] == "websocket.receive":
                try:
                    await run_in_threadpool(access.admit, visitor)
                except (RefusedError, SignedOutError):
                    await send(close)
                    return {"type": "websocket.disconnect", "code": _POLICY_VIOLATION}
                except StorageError:
                    pass  # the page meets the same fault, and can explain it
            return message

        await self._app(scope, receive_while_admitted, send)


def _wants_a_page(request: Request) -> bool:
    return request.method == "GET" and "text/html" in request.headers.get("accept", "")


def _notice(request: Request, message: str, status: int) -> Response:
    if _wants_a_page(request):
        return sign_in.page(status, message=message, retry=status == 503)
    return PlainTextResponse(message, status)


def _with_headers(send: Send, private: bool) -> Send:
    async def send_with_headers(message: Message) -> None:
        if message["type"] == "http.response.start":
            headers = MutableHeaders(scope=message)
            headers.update(_HEADERS)
            if private:  # or a download could be had from a cache after signing out
                headers["Cache-Control"] = "no-store"
        await send(message)

    return send_with_headers
