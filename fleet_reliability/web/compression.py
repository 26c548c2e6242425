"""Streamlit's scripts and styles, compressed once each and kept.

Streamlit sends them as they are, to spare the processor, and Starlette's own middleware would
compress them again for every visitor. Their names hold a hash of their contents, so a copy never
goes stale.
"""

import gzip
import re

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_SCRIPT = re.compile(r"/static/(js|css)/[\w.-]+\.(js|css)")
_TAKES_GZIP = re.compile(r"\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))")


class CompressedScripts:
    def __init__(self, app: ASGIApp, base_path: str = "") -> None:
        self._app = app
        self._base = f"/{base_path.strip('/')}".rstrip("/")
        self._kept: dict[str, tuple[bytes, dict[str, str]]] = {}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope.get("path", "").removeprefix(self._base)
        wanted = (
            scope.get("method") == "GET"
            and _SCRIPT.fullmatch(path)
            and _TAKES_GZIP.search(Headers(scope=scope).get("accept-encoding", ""))
        )
        if wanted and path not in self._kept:
            await self._keep(path, scope, receive)
        if wanted and path in self._kept:
            body, headers = self._kept[path]
            await Response(body, headers=headers)(scope, receive, send)
        else:
            await self._app(scope, receive, send)

    async def _keep(self, path: str, scope: Scope, receive: Receive) -> None:
        messages: list[Message] = []

        async def collect(message: Message) -> None:
            messages.append(message)

        # The whole file, whatever range or version this visitor asked for.
        host = [(name, value) for name, value in scope["headers"] if name == b"host"]
        await self._app({**scope, "headers": host, "extensions": {}}, receive, collect)
        start, *pieces = messages
        sent = Headers(raw=start["headers"])
        body = b"".join(piece.get("body", b"") for piece in pieces)
        # An unknown name may be answered with the app's page, and a visitor may leave half way.
        whole = start["status"] == 200 and sent.get("content-length") == str(len(body))
        if whole and "html" not in sent.get("content-type", "html"):
            headers = {
                name: sent[name] for name in ("content-type", "cache-control") if name in sent
            }
            headers |= {"content-encoding": "gzip", "vary": "Accept-Encoding"}
            self._kept[path] = await run_in_threadpool(gzip.compress, body), headers
