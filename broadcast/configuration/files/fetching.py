"""Fetches the current coverage list and zone file from the National Weather Service's web site."""

import re
from contextlib import suppress
from datetime import date

import httpx
from django.conf import settings
from django.utils import timezone

from broadcast.configuration.files.coverage_file import MAX_COVERAGE_BYTES
from formatter.text_files import UnreadableError

_COVERAGE_PATH = "/source/nwr/JS/CCL.js"
_ZONE_PAGE = "/gis/ZoneCounty"
_ZONE_FOLDER = "/source/gis/Shapefiles/County/"
_ZONE_FILE = re.compile(r"bp(\d\d)([a-z]{2})(\d\d)\.dbx", re.ASCII)
_MONTHS = ("ja", "fe", "mr", "ap", "my", "jn", "jl", "au", "se", "oc", "no", "de")
_TIMEOUT_SECONDS = 20


def fetch_coverage_list() -> tuple[str, bytes]:
    """Return the list's name and content, or raise `UnreadableError`."""
    return "CCL.js", _get(_COVERAGE_PATH)


def fetch_zone_file() -> tuple[str, bytes]:
    """Return the name and content of the file in force. The site also lists the next, ahead of its date."""
    names, today = {}, timezone.now().date()
    for found in _ZONE_FILE.finditer(_get(_ZONE_PAGE).decode(errors="replace")):
        with suppress(ValueError):
            names[date(2000 + int(found[3]), _MONTHS.index(found[2]) + 1, int(found[1]))] = found[0]
    if not names:
        raise UnreadableError(
            f"{settings.NWRWEB_NWS_SITE}{_ZONE_PAGE} names no zone file; download and upload one"
        )
    name = names[max((day for day in names if day <= today), default=min(names))]
    return name, _get(_ZONE_FOLDER + name)


def _get(path: str) -> bytes:
    url, headers = settings.NWRWEB_NWS_SITE + path, {"User-Agent": f"nwrweb/{settings.NWRWEB_VERSION}"}
    body = bytearray()
    try:
        with httpx.stream(
            "GET", url, headers=headers, timeout=_TIMEOUT_SECONDS, follow_redirects=True
        ) as response:
            if response.status_code != httpx.codes.OK:
                raise UnreadableError(f"{url} answered {response.status_code} {response.reason_phrase}")
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > MAX_COVERAGE_BYTES:
                    raise UnreadableError(f"{url} is larger than any such list")
    except httpx.HTTPError as error:
        raise UnreadableError(f"{url} cannot be reached: {str(error) or type(error).__name__}") from None
    return bytes(body)
