"""What a phone needs to put the app on its home screen: a manifest and icons."""

from pathlib import Path

from starlette.responses import FileResponse, JSONResponse, Response

_SIZES = (192, 512)
_MANIFEST = "/app.webmanifest"
PATHS = (_MANIFEST, *(f"/icon-{size}.png" for size in _SIZES))


def answer(path: str) -> Response:
    if path != _MANIFEST:
        return FileResponse(Path(__file__).with_name(path.removeprefix("/")))
    # The addresses are relative, so they hold under a base path too.
    manifest = {
        "name": "Fleet Reliability",
        "short_name": "Fleet",
        "start_url": "./",
        "scope": "./",
        "display": "standalone",
        "theme_color": "#0067a5",
        "background_color": "#ffffff",
        "icons": [
            {"src": f"icon-{size}.png", "sizes": f"{size}x{size}", "type": "image/png"}
            for size in _SIZES
        ],
    }
    return JSONResponse(manifest, media_type="application/manifest+json")
