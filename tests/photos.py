"""A synthetic photo, as a phone would make it."""

import io

from PIL import ExifTags, Image


def photo(size):
    """On its side, with a place and a camera."""
    exif, output = Image.Exif(), io.BytesIO()
    exif[ExifTags.Base.Orientation], exif[ExifTags.Base.Model] = 6, "Synthetic camera"
    exif.get_ifd(ExifTags.IFD.GPSInfo)[ExifTags.GPS.GPSLatitude] = (51.0, 6.0, 0.0)
    picture = Image.linear_gradient("L").resize(size).convert("RGB")
    picture.save(output, "JPEG", exif=exif, comment="Synthetic camera")
    return output.getvalue()
