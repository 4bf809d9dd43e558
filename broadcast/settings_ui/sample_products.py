"""Products to try a configuration on: recent ones, the demonstration's, a made-up one, or pasted text."""

import textwrap
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.utils.html import strip_tags

from broadcast.configuration.changes import ItemKind
from broadcast.configuration.snapshot import Snapshot
from broadcast.demonstration.storm import OFFICE as DEMONSTRATION_OFFICE
from broadcast.demonstration.storm import quiet_day, storm
from broadcast.models import Office
from broadcast.models import Product as StoredProduct
from broadcast.settings_ui.product_families import is_at_sea
from broadcast.web.templatetags.times import utc
from formatter.areas.states import is_marine
from formatter.config.checks import KEY
from formatter.hazards import hazard
from formatter.planning.local_reports import CLIMATE, ROUNDUP
from formatter.products import Product, decode, split_products
from formatter.products.heading import WMO_HEADING
from formatter.products.ugc import whole_county
from formatter.text_files import UnreadableError, read_text

MADE_UP = "made-up"
PASTED = "pasted"

_RECENT = 25
_LOOKED_THROUGH = 2000
_DEMONSTRATIONS = {
    "tornado": ("TO.W", "Tornado Warning"),
    "tornado_update": ("", "Tornado Warning, continued"),
    "severe_thunderstorm": ("SV.W", "Severe Thunderstorm Warning"),
    "flash_flood": ("FF.W", "Flash Flood Warning"),
    "watch": ("TO.A", "Tornado Watch"),
    "outlook": ("HWO", "Hazardous Weather Outlook"),
    "forecast": ("ZFP", "Zone Forecast"),
    "roundup": (ROUNDUP, "Hourly Roundup"),
    "climate": (CLIMATE, "Climate Summary"),
}
_EXAMPLE = "This is a made-up example. Winds of 45 mph are expected north of I-70 until {until}."
_MADE_UP = """\
WWUS80 {icao} {now:%d%H%M}
{awips_id}

{name}
National Weather Service
{date_line}

{areas}-{end:%d%H%M}-
{vtec}{date_line}

{headline}{body}

{calls}$$
"""
_CALLS = "PRECAUTIONARY/PREPAREDNESS ACTIONS...\n\nThis is where its call to action would be.\n\n&&\n\n"


@dataclass(frozen=True)
class Focus:
    """What is being edited, so that the sample can be one that shows it."""

    key: str = ""
    label: str = ""
    areas: tuple[str, ...] = ()
    words: str = ""
    spanish: bool = False


@dataclass(frozen=True)
class Sample:
    product: Product
    is_elsewhere: bool = False  # its areas are another office's


def choices(office: Office, focus: Focus) -> tuple[list[tuple[str, object]], str]:
    """The samples, grouped for a menu, and the one that best shows the focus."""
    stored = office.products.filter(is_crs=False).exclude(fingerprint="").order_by("-received")
    lately = stored.filter(pk__in=stored.values("pk")[:_LOOKED_THROUGH])
    if "." in focus.key:
        fitting = lately.filter(events__hazard=focus.key, text__contains=".NEW.")
    elif focus.label and not focus.key:
        fitting = lately.filter(messages__transmitter=focus.label)
    else:
        fitting = lately.filter(awips_id__startswith=focus.key, status=StoredProduct.Status.DONE)
    columns = ("pk", "awips_id", "title", "received")
    best = list(fitting.values_list(*columns).distinct()[:5])
    recent = dict.fromkeys([*best, *stored.values_list(*columns)[:_RECENT]])
    received = [(str(pk), f"{name} {title}, {strip_tags(utc(at))}") for pk, name, title, at in recent]
    demonstrations = [(step, name) for step, (_, name) in _DEMONSTRATIONS.items()]
    groups: list[tuple[str, object]] = [
        (PASTED, "Text that you paste"),
        (MADE_UP, "A made-up example"),
        ("Recent products", received),
        ("The demonstration's products, for Springfield's counties", demonstrations),
    ]
    groups = [(name, members) for name, members in groups if members]
    is_table = focus.key[:3] in (ROUNDUP, CLIMATE)  # a made-up example has no table to read
    if (focus.words or focus.areas) and not is_table:
        return groups, MADE_UP
    if best:
        return groups, str(best[0][0])
    if is_table:
        return groups, "roundup" if focus.key.startswith(ROUNDUP) else "climate"
    if office.id != DEMONSTRATION_OFFICE:  # its products name Springfield's counties
        return groups, MADE_UP
    shown = (step for step, (key, _) in _DEMONSTRATIONS.items() if focus.key in ("", key) and not focus.label)
    return groups, next(shown, MADE_UP)


def sample(choice: str, pasted: str, snapshot: Snapshot, focus: Focus, now: datetime) -> Sample:
    """Raises `UnreadableError`."""
    if choice in _DEMONSTRATIONS:
        return Sample(_demonstration(choice, now), is_elsewhere=snapshot.office.id != DEMONSTRATION_OFFICE)
    if choice.isascii() and choice.isdigit() and len(choice) < 18:
        if stored := snapshot.office.products.filter(pk=int(choice), is_crs=False).first():
            return Sample(stored.decoded())
        raise UnreadableError("that product is no longer kept")
    if choice != PASTED:
        return Sample(_made_up(snapshot, focus, now))
    if not pasted.strip():
        raise UnreadableError("paste a whole product, or just a sentence or two")
    text = read_text(pasted.encode())
    if WMO_HEADING.search(text):
        return Sample(decode(split_products(text)[0], now))
    return Sample(_made_up(snapshot, replace(focus, words=text), now))


def _demonstration(name: str, now: datetime) -> Product:
    delay = next((step.time - now for step in storm(now) if step.name == name), timedelta())
    text = next(step.text for step in storm(now - delay) + quiet_day(now) if step.name == name)
    return decode(split_products(text)[0], now)


def _made_up(snapshot: Snapshot, focus: Focus, now: datetime) -> Product:
    if not focus.areas:
        raise UnreadableError("no transmitter has any areas to make up a product for")
    key = focus.key if KEY.fullmatch(focus.key) else "SPS" if focus.words else "WS.W"
    office, is_hazard, end = snapshot.office, "." in key, now + timedelta(hours=3)
    name = hazard(key).name if is_hazard else (snapshot.find(ItemKind.PRODUCT, key) or {}).get("name", key)
    local, until = now.astimezone(office.zone), f"{end.astimezone(office.zone):%I%M %p %Z}".lstrip("0")
    text = _MADE_UP.format(
        icao=office.icao,
        now=now,
        end=end,
        awips_id=f"NPW{office.id}" if is_hazard else key if key[3:] else f"{key}{office.id}",
        name="Comunicado especial" if focus.spanish else " ".join(name.split()),
        date_line=f"{local:%I%M %p %Z %a %b} {local.day} {local.year}".lstrip("0"),
        areas="-\n".join(focus.areas),
        vtec=f"/O.NEW.{office.icao}.{key}.0001.{now:%y%m%dT%H%MZ}-{end:%y%m%dT%H%MZ}/\n" if is_hazard else "",
        headline=f"...{name} in effect until {until}...\n\n".upper() if is_hazard else "",
        body=focus.words.strip() or textwrap.fill(_EXAMPLE.format(until=until), 66),
        calls=_CALLS if is_hazard else "",
    )
    return replace(decode(split_products(text)[0], now), spanish=focus.spanish)


def areas_for(key: str, served: set[str]) -> tuple[str, ...]:
    """The areas of a made-up product: at sea or on land, as suits it."""
    codes, at_sea = set(map(whole_county, served)), is_at_sea(key)
    return tuple(sorted({code for code in codes if is_marine(code) == at_sea} or codes))
