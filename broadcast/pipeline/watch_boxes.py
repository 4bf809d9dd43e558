"""Alarms and alerts for watch boxes that reach an office's two circles."""

from dataclasses import dataclass, replace
from datetime import datetime

from broadcast.models import BannerType, Level, Office, Product
from broadcast.pipeline.office_state import LockedOffice
from formatter import products
from formatter.areas import directory, outline
from formatter.hazards import hazard
from formatter.planning import Note, Plan
from formatter.planning.dangerous_watches import LONGEST_WATCH, dangerous_watch
from formatter.planning.state import DangerousWatch
from formatter.products.ugc import is_zone
from formatter.watch_boxes import Box, Watch, read_watch

WATCH_BOX = BannerType(
    "watch_box",
    "A watch box is near",
    "Read it. If it has your counties and no county notification follows, start a local watch message.",
)


@dataclass(frozen=True)
class LocalWatch:
    """What a forecaster's own watch message starts from."""

    hazard: str
    number: int
    ends: datetime | None
    counties: tuple[str, ...]  # those of the office's transmitters that the box reaches


def announce_watch(row: Product, product: products.Product, locked: LockedOffice) -> Plan:
    """Raise the banner for a watch box.

    It gives no message, since its counties come with the WOU and the WCN.
    """
    watch = _placed(row, product)
    if not watch:
        return _noted("it names no watch")
    office, name = locked.office, f"{hazard(watch.hazard).name} {watch.number}"
    if watch.box:
        miles = watch.box.miles_from((office.longitude, office.latitude))
        where = f"comes within {miles:.0f} miles" if miles else "covers the centre of the circles"
        level = (
            Level.ALARM
            if miles <= office.alarm_miles
            else Level.ALERT
            if miles <= office.alert_miles
            else None
        )
    else:
        states = {code[:2] for transmitter in locked.config.transmitters for code in transmitter.core}
        named = {area[:2] for segment in product.segments for area in segment.areas}
        where, level = "has no known box", Level.ALERT if states & named else None
    if not level:
        return _noted(f"{name} {where}, which calls for no alarm or alert")
    text = f"{name} is cancelled." if watch.cancelled else f"{name} {where}."
    if product.is_test:
        text, level = f"A test: {text}", Level.ALERT
    replace(WATCH_BOX, level=level).report(office.id, text, product=row)
    return _noted(f"a watch box is not aired; it gave an {level}: {text}")


def dangerous_watches(office: Office, now: datetime) -> tuple[DangerousWatch, ...]:
    """The particularly dangerous situations among the last day's watches."""
    ids = [f"SEL{digit}" for digit in range(10)]
    rows = office.products.filter(awips_id__in=ids, received__gt=now - LONGEST_WATCH)
    return tuple(filter(None, (dangerous_watch(row.decoded()) for row in rows)))


def local_watch(row: Product) -> LocalWatch | None:
    """The local watch message to start from, if the product is a SAW or SEL whose watch stands."""
    readable = row.status != Product.Status.REFUSED and not row.is_crs
    watch = _placed(row, row.decoded()) if readable else None
    if not watch or watch.cancelled:
        return None
    counties = _counties_in(watch.box, row.office) if watch.box else ()
    return LocalWatch(watch.hazard, watch.number, watch.ends, counties)


def _placed(row: Product, product: products.Product) -> Watch | None:
    """The product's watch with its box, which an SEL or a cancellation takes from the watch's SAW."""
    watch = read_watch(product)
    if not watch or watch.box:
        return watch
    near = (row.received - LONGEST_WATCH, row.received + LONGEST_WATCH)
    saws = Product.objects.filter(
        office=row.office_id, awips_id=f"SAW{watch.number % 10}", received__range=near
    )
    known = (read_watch(saw.decoded()) for saw in saws.order_by("-received"))
    return replace(
        watch,
        box=next((each.box for each in known if each and each.box and each.number == watch.number), None),
    )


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
