"""Writes products, and plans them for small offices, to find what a listener would hear."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta
from textwrap import dedent
from zoneinfo import ZoneInfo

from formatter.config import OfficeConfig, TransmitterConfig
from formatter.crs import Language
from formatter.defaults import default_products
from formatter.planning import State, plan
from formatter.products import decode, split_products
from formatter.wording.product_text import read

NOW = datetime(2026, 5, 5, 21, 7, tzinfo=UTC)  # 4:07 PM CDT on a Tuesday
GREENE, CHRISTIAN, WEBSTER = "MOC077", "MOC043", "MOC225"
HOME = frozenset({GREENE, CHRISTIAN, WEBSTER})

WARNING = """
    The National Weather Service in Springfield has issued a

    * Tornado Warning for...
      Northern Greene County in southwestern Missouri...

    * Until 507 PM CDT.

    * At 405 PM CDT, a tornado was located near Willard, moving east at 30 mph.

    PRECAUTIONARY/PREPAREDNESS ACTIONS...

    Take cover now.

    &&
"""
ADVISORY = """
    ...WIND ADVISORY IN EFFECT UNTIL 507 PM CDT...

    * WHAT...South winds 25 to 35 mph.

    PRECAUTIONARY/PREPAREDNESS ACTIONS...

    Secure outdoor objects.

    &&

    Gusts are measured at the airport.
"""


def date_line(at):
    local = at.astimezone(ZoneInfo("America/Chicago"))
    return f"{local.hour % 12 or 12}{local:%M %p %Z %a %b} {local.day} {local.year}"


def segment(body, *events, ugc=GREENE, names="", at=NOW, minutes=60, office="KSGF"):
    """Each event is written "NEW TO.W", with its number after it if that is not 12."""
    end = at + timedelta(minutes=minutes)
    lines = [f"{ugc}-{end:%d%H%M}-"]
    for event in events:
        action, code, number, *_ = (*event.split(), "12")
        begin = f"{at:%y%m%dT%H%MZ}" if action == "NEW" else "000000T0000Z"
        lines.append(f"/O.{action}.{office}.{code}.{number:0>4}.{begin}-{end:%y%m%dT%H%MZ}/")
    lines += filter(None, (names, date_line(at)))
    return "\n".join(lines) + f"\n\n{dedent(body).strip(chr(10))}\n\n$$\n\n"


def product(awips_id, *segments, overview="", title="Message", at=NOW, office="KSGF", dated=None):
    masthead = f"{title}\nNational Weather Service Springfield MO\n{dated or date_line(at)}"
    text = (
        f"WWUS53 {office} {at:%d%H%M}\n{awips_id}\n\n{masthead}\n\n{dedent(overview)}\n\n{''.join(segments)}"
    )
    return decode(split_products(f"{text}Forecaster\n" if segments else f"{text}$$\nForecaster\n")[0], at)


def single(awips_id, body, *events, at=NOW, **coded):
    return product(awips_id, segment(body, *events, at=at, **coded), at=at)


def transmitter(label="SGF", **settings):
    return TransmitterConfig(label=label, **{"core": HOME, "time_zones": ("America/Chicago",), **settings})


def options(key, **changes):
    return replace(default_products()[key], **changes)


def office(*transmitters, products=(), **settings):
    """With no transmitters, one that covers everything. `products` holds changes to the defaults, by key."""
    everywhere = TransmitterConfig(label="ALL", covers_everything=True)
    changed = {key: options(key, **changes) for key, changes in dict(products).items()}
    return OfficeConfig(
        node="STL",
        transmitters=transmitters or (everywhere,),
        products={**default_products(), **changed},
        **settings,
    )


def played(config, *products):
    """The plan of the last product, and the state after it."""
    state = State()
    for each in products:
        planned = plan(each, config, state, each.issued, assume_approved=True)
        state = state.after(planned, each.issued)
        assert "segment_failed" not in {alarm.cause for alarm in planned.alarms}
    return planned, state


def messages(*products, config=None):
    return [bulletin.crs for bulletin in played(config or office(), *products)[0].messages]


def message(*products, config=None):
    [only] = messages(*products, config=config)
    return only


def heard(*products, config=None):
    """The text of the last product's one message, on one line."""
    return " ".join(message(*products, config=config).text.split())


def spoken(text, language=Language.ENGLISH):
    return " ".join(read(dedent(text).strip("\n"), language).text.split())
