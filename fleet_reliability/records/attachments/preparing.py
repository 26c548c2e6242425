"""From an uploaded file to what is stored: a picture drawn anew, or a PDF as it is."""

import io
import re
from dataclasses import dataclass

from PIL import Image, ImageOps, UnidentifiedImageError

from fleet_reliability.errors import FleetError
from fleet_reliability.text.messages import tr

LARGEST_PICTURE_MB, LARGEST_PDF_MB = 25, 10
JPEG, PDF = "image/jpeg", "application/pdf"
_FORMATS = ("JPEG", "PNG", "WEBP")
_MOST_PIXELS = 60_000_000  # as decoded; a JPEG is decoded at a fraction of its size
_SIDE, _THUMBNAIL_SIDE = 2_000, 320


@dataclass(frozen=True)
class Prepared:
    name: str
    media_type: str
    content: bytes
    thumbnail: bytes | None = None


def prepare(name: str, content: bytes) -> Prepared:
    """The content decides the type, whatever the name says."""
    name = "".join(filter(str.isprintable, re.split(r"[/\\]", name)[-1]))
    stem, is_pdf = (name.rpartition(".")[0] or name)[:100] or "file", content.startswith(b"%PDF-")
    most = LARGEST_PDF_MB if is_pdf else LARGEST_PICTURE_MB
    if len(content) > most * 1_000_000:
        raise FleetError(tr("{name} is over the limit of {most} MB.", name=name, most=most))
    if is_pdf:
        return Prepared(f"{stem}.pdf", PDF, content)
    picture = _pixels(name, content)
    return Prepared(f"{stem}.jpg", JPEG, _jpeg(picture, _SIDE), _jpeg(picture, _THUMBNAIL_SIDE))


def _pixels(name: str, content: bytes) -> Image.Image:
    """Upright, on white, and with nothing of the file but its pixels: no place, time or camera."""
    try:
        opened = Image.open(io.BytesIO(content), formats=_FORMATS)
        opened.draft("RGB", (_SIDE, _SIDE))
        if opened.width * opened.height > _MOST_PIXELS:
            raise Image.DecompressionBombError
        upright = ImageOps.exif_transpose(opened)
        if upright.mode.startswith("I"):  # 16 bits of grey, which a conversion would clip to white
            upright = upright.point(lambda level: level / 256).convert("L")
        upright = upright.convert("RGBA")
    except UnidentifiedImageError:
        raise FleetError(
            tr("{name} is no JPEG, PNG or WebP picture, and no PDF.", name=name)
        ) from None
    except Image.DecompressionBombError:
        raise FleetError(tr("{name} has too many pixels. Make it smaller.", name=name)) from None
    except (OSError, ValueError, SyntaxError):
        raise FleetError(tr("{name} is damaged or cut short.", name=name)) from None
    upright.thumbnail((_SIDE, _SIDE))
    plain = Image.new("RGB", upright.size, "white")
    plain.paste(upright, mask=upright)
    return plain


def _jpeg(picture: Image.Image, side: int) -> bytes:
    smaller, output = picture.copy(), io.BytesIO()
    smaller.thumbnail((side, side))
    smaller.save(output, "JPEG", quality=82, optimize=True)
    return output.getvalue()
