"""Alarms and alerts for watch boxes that reach an office's two circles."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime

from django.utils import timezone

from broadcast.models import BannerType, Level, Office, Product
from broadcast.pipeline.office_state import LockedOffice
from formatter import products
from formatter.areas import directory, outline
from formatter.hazards import hazard
from formatter.planning import Kind, Note, Plan
from formatter.planning.dangerous_watches import LONGEST_WATCH, dangerous_watch
from formatter.planning.state import DangerousWatch
from formatter.products.ugc import is_zone
from formatter.watch_boxes import WATCH_BOX_PRODUCTS, Box, Watch, read_watch

WATCH_BOX = BannerType(
    "watch_box",
    "A watch box is near",
    "Read it. If it has your counties and no county notification follows, start a local watch message.",
)
_CANCELLED = BannerType(WATCH_BOX.code, "A watch box is cancelled", "There is nothing to do.", Level.ALERT)
_STILL_ON_AIR = BannerType(
    WATCH_BOX.code, "A cancelled watch is still on the air", "Remove the local watch message under Broadcast."
)


@dataclass(frozen=True)
class LocalWatch:
    """What a forecaster's own watch message starts from."""

    title: str
    hazard: str
    number: int
    ends: datetime | None
    counties: tuple[str, ...]  # those of the office's transmitters that the box reaches


def announce_watch(row: Product, product: products.Product, locked: LockedOffice) -> Plan:
    """Raise the banner for a watch box, unless its watch is over.

    It gives no message, since its counties come with the WOU and the WCN.
    """
    told = read_watch(product)
    if not told:
        return _noted("it names no watch")
    related = _related(row, told)
    watch, title = _completed(told, related.values()), _title(told)
    level, where = _nearness(watch, product, locked)
    if told.cancelled:
        raised = locked.office.banners.filter(code=WATCH_BOX.code, product__in=related, cleared=None)
        raised.update(cleared=locked.now)
        if not watch.is_test and (sites := _sites_airing(title, locked)):
            text = f"{title} is cancelled, but the local watch is still on the air on {sites}."
            return _announced(_STILL_ON_AIR, text, row, watch)
    elif ending := _ending(watch, locked.now):
        return _noted(f"{title} {ending}, which calls for no alarm or alert")
    if not level:
        return _noted(f"{title} {where}, which calls for no alarm or alert")
    if told.cancelled:
        return _announced(_CANCELLED, f"{title} is cancelled.", row, watch)
    return _announced(replace(WATCH_BOX, level=level), f"{title} {where}.", row, watch)


def dangerous_watches(office: Office, now: datetime) -> tuple[DangerousWatch, ...]:
    """The particularly dangerous situations among the last day's watches."""
    ids = [f"SEL{digit}" for digit in range(10)]
    rows = office.products.filter(awips_id__in=ids, received__gt=now - LONGEST_WATCH)
    return tuple(filter(None, (dangerous_watch(row.decoded()) for row in rows)))


def local_watch(row: Product) -> LocalWatch | None:
    """The local watch message to start from, if the product is a SAW or SEL whose watch is in force."""
    watch = watch_in_force(row)
    if not watch:
        return None
    counties = _counties_in(watch.box, row.office) if watch.box else ()
    return LocalWatch(_title(watch), watch.hazard, watch.number, watch.ends, counties)


def watch_in_force(row: Product) -> Watch | None:
    """A product's watch, unless it is cancelled or has ended."""
    watch = _watch_of(row)
    return watch if watch and not _ending(watch, timezone.now()) else None


def why_watch_is_over(row: Product) -> str | None:
    """Words such as "Tornado Watch 47 is cancelled", or None if the product has no watch that is over."""
    watch = _watch_of(row)
    return f"{_title(watch)} {ending}" if watch and (ending := _ending(watch, timezone.now())) else None


def _watch_of(row: Product) -> Watch | None:
    told = read_watch(row.decoded()) if row.is_readable and not row.is_crs else None
    return told and _completed(told, _related(row, told).values())


def _related(row: Product, watch: Watch) -> dict[int, Watch]:
    """What each of the office's products says of the same watch, by primary key and newest first."""
    rows = Product.objects.exclude(status=Product.Status.REFUSED).filter(
        office=row.office_id,
        awips_id__in=[f"{category}{watch.number % 10}" for category in WATCH_BOX_PRODUCTS],
        received__range=(row.received - LONGEST_WATCH, row.received + LONGEST_WATCH),
    )
    return {
        each.pk: told
        for each in rows.order_by("-received")
        if (told := read_watch(each.decoded()))
        and (told.number, told.is_test) == (watch.number, watch.is_test)
    }


def _completed(watch: Watch, related: Collection[Watch]) -> Watch:
    """A watch with what its other products tell: the SAW's box, and any cancellation."""
    return replace(
        watch,
        box=next((each.box for each in (watch, *related) if each.box), None),
        cancelled=any(each.cancelled for each in (watch, *related)),
    )


def _title(watch: Watch) -> str:
    return f"{hazard(watch.hazard).name} {watch.number}"


def _ending(watch: Watch, now: datetime) -> str | None:
    if watch.cancelled:
        return "is cancelled"
    return "has ended" if watch.ends and watch.ends <= now else None


def _nearness(watch: Watch, product: products.Product, locked: LockedOffice) -> tuple[Level | None, str]:
    """The level of banner that a watch's place calls for, and that place in words."""
    office = locked.office
    if not watch.box:
        states = {code[:2] for transmitter in locked.config.transmitters for code in transmitter.core}
        named = {area[:2] for segment in product.segments for area in segment.areas}
        return Level.ALERT if states & named else None, "has no known box"
    miles = watch.box.miles_from((office.longitude, office.latitude))
    where = f"comes within {miles:.0f} miles" if miles else "covers the centre of the circles"
    if miles <= office.alarm_miles:
        return Level.ALARM, where
    return Level.ALERT if miles <= office.alert_miles else None, where


def _sites_airing(title: str, locked: LockedOffice) -> str:
    """The sites at which a local watch message is live."""
    live = locked.office.messages.live(locked.now).filter(kind=Kind.MANUAL, title=title)
    transmitters = locked.office.transmitters.filter(label__in=live.values("transmitter"))
    return ", ".join(sorted(each.site for each in transmitters))


def _announced(banner: BannerType, text: str, row: Product, watch: Watch) -> Plan:
    if watch.is_test:
        banner, text = replace(banner, level=Level.ALERT), f"A test: {text}"
    banner.report(row.office_id, text, product=row)
    return _noted(f"a watch box is not aired; it gave an {banner.level}: {text}")


def _counties_in(box: Box, office: Office) -> tuple[str, ...]:
    served = {code for transmitter in office.transmitters.filter(enabled=True) for code in transmitter.areas}
    counties = {
        county for code in served for county in (directory().counties_of(code) if is_zone(code) else (code,))
    }
    return tuple(
        sorted(code for code in counties if any(box.holds(point) for ring in outline(code) for point in ring))
    )


def _noted(reason: str) -> Plan:
    return Plan(notes=(Note(reason, skipped=True),))
