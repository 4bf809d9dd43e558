"""Inputs and airings dated now, and ways to read what came of them."""

import html
import io
import math
import wave
from array import array
from datetime import timedelta

from django.utils import timezone
from django.utils.html import strip_tags

from broadcast.models import Airing, Lease
from broadcast.pipeline.intake import receive
from formatter.crs import read_crs

GREENE, TANEY, JASPER = "MOC077", "MOC213", "MOC097"


def take(office, text):
    """The row of a product that came from a feed."""
    [receipt] = receive(text if isinstance(text, bytes) else text.encode(), "a feed", office)
    return office.products.get(pk=receipt.stored[0].pk)


def roundup(tone="N", nnn="HWR"):
    """Another program's CRS file."""
    now = timezone.now()
    times = f"{now:%y%m%d%H%M}" * 2
    header = f"T_ENGSTL{nnn}SGF{times}        CD  {tone}{GREENE}c{now + timedelta(hours=1):%y%m%d%H%M}"
    return f"\x1ba{header}\n\nAt Springfield it was sunny and 54 degrees.\n\n\x1bb\n"


def watch_box():
    """Tornado watch 47, over Joplin."""
    now = timezone.now()
    return (
        f"WWUS30 KWNS {now:%d%H%M}\nSAW7\nSPC AWW {now:%d%H%M}\n"
        f"WW 47 TORNADO KS MO {now:%d%H%M}Z - {now + timedelta(hours=5):%d%H}00Z\n\n"
        "LAT...LON 36909480 37309480 37309420 36909420\n"
    )


def wav(seconds=1, level=8000, rate=8000):
    samples = array("h", (int(level * math.sin(place / 3)) for place in range(seconds * rate)))
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(samples.tobytes())
    return buffer.getvalue()


def playing(office):
    """As if a playout process drove the office."""
    renewed = timezone.now() + timedelta(hours=1)
    Lease.objects.create(office=office, token="a token", data_folder="", address="", renewed=renewed)


def airing(message, seconds_ago=60, **fields):
    """An unsaved line of the as-run log."""
    started = timezone.now() - timedelta(seconds=seconds_ago)
    usual = {
        "transmitter": message.transmitter,
        "title": message.title,
        "pil": message.pil,
        "suite": "Exclusive",
        "started": started,
        "ended": started + timedelta(seconds=40),
        "outcome": Airing.Outcome.AIRED,
    }
    return Airing(office_id=message.office_id, message=message, **usual | fields)


def aired(message, seconds_ago=60, **fields):
    row = airing(message, seconds_ago, **fields)
    row.save()
    return row


HEADER = "ZCZC-WXR-DMO-999000+0045-3550600-KSGF/NWS-"
TONED = {"toned": True, "headers": [HEADER], "tone_hertz": 440, "verified": True}


def words(response):
    """What a page says, without its markup."""
    return " ".join(html.unescape(strip_tags(response.text.replace("<", " <"))).split())


def confirmed(client, url, data):
    """Post a form, and then agree to whatever the server asks."""
    asked = client.post(url, data)
    for upload in data.get("uploads", [data["wav"]] if "wav" in data else []):
        upload.seek(0)
    return client.post(url, data | {"confirmed": asked.context["confirmation"].seal}, follow=True)


def files(office):
    """The messages that have been delivered."""
    paths = sorted(office.folder("ready" if office.operational else "test").iterdir())
    return [message for path in paths for message in read_crs(path.read_text())]
