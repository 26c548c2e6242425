"""Photos and invoices: what is kept of a file, and where it goes."""

import io

import pytest
from PIL import ExifTags, Image

from fleet_reliability.errors import FleetError
from fleet_reliability.records.attachments import preparing, stored
from fleet_reliability.records.importing import batches
from fleet_reliability.records.jobs import work_requests
from fleet_reliability.records.storage import backups
from fleet_reliability.records.storage.database import open_database
from tests.photos import photo

INVOICE = b"%PDF-1.4 synthetic"


def test_a_picture_is_shrunk_turned_upright_and_loses_its_place():
    original = photo((4_000, 3_000))
    assert Image.open(io.BytesIO(original)).getexif().get_ifd(ExifTags.IFD.GPSInfo)
    made = preparing.prepare("..\\C:/dir/<b>mirror.JPEG", original)
    picture = Image.open(io.BytesIO(made.content))
    assert (made.name, picture.size) == ("<b>mirror.jpg", (1_500, 2_000))
    assert not picture.getexif() and b"Synthetic camera" not in made.content + made.thumbnail


@pytest.mark.parametrize(("mode", "colour"), [("RGBA", (0, 0, 0, 0)), ("I;16", 65_535), ("P", 0)])
def test_any_png_becomes_a_plain_jpeg(mode, colour):
    output = io.BytesIO()
    Image.new(mode, (40, 30), colour).save(output, "PNG")
    made = preparing.prepare("page.html", output.getvalue() + b"<script>alert(1)</script>")
    assert (made.name, made.media_type) == ("page.jpg", "image/jpeg")
    assert b"script" not in made.content
    assert Image.open(io.BytesIO(made.content)).getpixel((5, 5))[0] == (0 if mode == "P" else 255)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: b"<svg onload='alert(1)'/>", "is no JPEG, PNG or WebP"),
        (lambda: b"", "is no JPEG, PNG or WebP"),
        (lambda: photo((800, 600))[:2_000], "damaged or cut short"),
        (lambda: INVOICE + bytes(10_000_000), "over the limit of 10 MB"),
        (lambda: photo((80, 60)) + bytes(25_000_000), "over the limit of 25 MB"),
    ],
)
def test_what_is_beyond_the_limits_is_refused_by_name(content, cause):
    with pytest.raises(FleetError, match=rf"a\.jpg .*{cause}"):
        preparing.prepare("a.jpg", content())


def test_a_small_file_of_very_many_pixels_is_refused():
    output = io.BytesIO()
    Image.new("1", (9_000, 9_000)).save(output, "PNG")
    with pytest.raises(FleetError, match="too many pixels"):
        preparing.prepare("a.png", output.getvalue())


def test_files_are_in_a_backup_and_a_restore_and_outlive_an_undone_import(db, fleet, tmp_path):
    fleet.vehicle()
    fleet.card("2024-03-01")
    files = [preparing.prepare("a.pdf", INVOICE), preparing.prepare("b.jpg", photo((80, 60)))]
    stored.add(db, "card", 1, files + files)
    assert [each.name for each in stored.of(db, "work_order", 1)] == ["a.pdf", "b.jpg"]
    backup = backups.back_up(db, tmp_path / "copy.db")
    copy = open_database(backup)
    assert stored.content(copy, 2) == files[1].content
    copy.close()
    stored.remove(db, 1)
    backups.restore(db, backup)
    assert stored.content(db, 1) == INVOICE
    assert "moved to their vehicles: 2" in batches.undo(db, 2).notes[0]
    assert len(stored.of(db, "vehicle", 1)) == 2


def test_a_defects_photo_follows_it_to_its_order_which_opens_once(db, fleet):
    fleet.vehicle()
    request, again = (work_requests.report(db, 1, "Mirror", token="tap") for _ in "12")
    stored.add(db, "work_request", request, [preparing.prepare("a.jpg", photo((80, 60)))])
    order = work_requests.bring_in(db, request)
    assert (again, work_requests.bring_in(db, request)) == (request, order)
    assert len(stored.of(db, "card", 1)) == 1 and work_requests.waiting(db).empty
    with pytest.raises(FleetError, match="Someone else has dealt"):
        work_requests.dismiss(db, request)
