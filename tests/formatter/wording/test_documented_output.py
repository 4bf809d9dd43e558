"""The wording that NWRWAVES gave. Letter case, pauses and a leading zero may differ."""

import re
from datetime import UTC, datetime

from formatter.config import Word
from formatter.crs import read_crs
from formatter.products import decode, split_products
from tests.helpers.corpus import CORPUS, needs
from tests.helpers.hearing import message, office, transmitter

pytestmark = needs("documented")

SPRINGFIELD = frozenset({"MOC009", "MOC043", "MOC077", "MOC109", "MOC209", "MOC225"})


def documented(name):
    folder = CORPUS / "documented"
    [text] = split_products((folder / f"{name}.txt").read_text())
    [expected] = read_crs((folder / f"{name}.crs").read_text())
    return decode(text, datetime.now(UTC)), expected


def words(text):
    return [word.lstrip("0") for word in re.findall(r"\d+:\d+|\w+", text.upper())]


def header(crs):
    return crs.pil, crs.tone, crs.interrupt, crs.storage, crs.save, crs.expires, set(crs.areas)


def test_springfield_warning():
    warning, expected = documented("springfield-svr")
    crs = message(warning, config=office(transmitter(core=SPRINGFIELD)))
    assert words(crs.text) == words(expected.text)
    assert (header(crs), crs.mrd) == (header(expected), expected.mrd)


def test_springfield_follow_up():
    warning, _ = documented("springfield-svr")
    statement, expected = documented("springfield-svs")
    crs = message(warning, statement, config=office(transmitter(core=SPRINGFIELD)))
    assert words(crs.text) == words(expected.text)
    assert (header(crs), crs.replaces) == (header(expected), expected.replaces)


def test_topeka_with_no_time_zone_no_repeat_line_and_a_pause_after_radar():
    warning, expected = documented("topeka-svr")
    topeka = office(
        transmitter("TOP", core=frozenset({"KSC087"})),
        products={"SV.W": {"time_zone": False, "repeat_line": False}},
        words=(Word("RADAR", "RADAR,"),),
    )
    text = message(warning, config=topeka).text
    assert words(text) == words(expected.text)
    assert "DOPPLER RADAR, INDICATED" in text
