"""A sound product, for tests to spoil."""

from datetime import UTC, datetime

from formatter.products import decode, split_products
from formatter.text_files import read_text

NOW = datetime(2025, 5, 6, 20, 5, tzinfo=UTC)
UGC = "MOC043-077-062045-"
VTEC = "/O.NEW.KSGF.TO.W.0012.250506T2000Z-250506T2045Z/"
DATE_LINE = "300 PM CDT Tue May 6 2025"
WARNING = f"""\
WFUS53 KSGF 062000
TORSGF
{UGC}
{VTEC}

BULLETIN - EAS ACTIVATION REQUESTED
Tornado Warning
National Weather Service Springfield MO
{DATE_LINE}

The National Weather Service in Springfield has issued a

* Tornado Warning for...
  Northern Christian County in southwestern Missouri...
  Southern Greene County in southwestern Missouri...

* Until 345 PM CDT.

* At 259 PM CDT, a tornado was near Nixa, moving north at 25 mph.

PRECAUTIONARY/PREPAREDNESS ACTIONS...

Go to a basement now. Stay away from windows.

&&

LAT...LON 3700 9340 3720 9340 3720 9310
      3700 9310
TIME...MOT...LOC 1959Z 180DEG 22KT 3704 9329

TORNADO...OBSERVED
MAX HAIL SIZE...1.00 IN

$$

Forecaster
"""
ADVISORY = f"""\
WWUS43 KSGF 062000
NPWSGF

URGENT - WEATHER MESSAGE
National Weather Service Springfield MO
{DATE_LINE}

...A WINDY NIGHT...

.A strong front crosses the Ozarks this evening.

MOZ090-095-070400-
/O.UPG.KSGF.WI.Y.0003.000000T0000Z-250507T0600Z/
/O.NEW.KSGF.HW.W.0001.250506T2300Z-250507T0600Z/
Greene-Christian-
Including the cities of Springfield and Nixa
{DATE_LINE}

...HIGH WIND WARNING IN EFFECT FROM 6 PM THIS EVENING TO 1 AM CDT
WEDNESDAY...
...WIND ADVISORY NO LONGER IN EFFECT...

* WHAT...Gusts to 60 mph.

PRECAUTIONARY/PREPAREDNESS ACTIONS...

Tie down loose things.

&&

More at the next update.

$$

MOZ104-070400-
/O.CON.KSGF.WI.Y.0003.000000T0000Z-250507T0600Z/
Taney-
{DATE_LINE}

...WIND ADVISORY REMAINS IN EFFECT...

* WHAT...Gusts to 45 mph.

$$
"""


def products(data, now=NOW):
    data = data.encode() if isinstance(data, str) else data
    return [decode(text, now) for text in split_products(read_text(data))]


def read(text=WARNING, *changes, now=NOW):
    """`changes` are pairs of old and new text."""
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    [product] = products(text, now)
    return product


def utc(text):
    return datetime.fromisoformat(text).replace(tzinfo=UTC)
