"""A decoded product."""

import hashlib
import re
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from anyascii import anyascii

from formatter.products.heading import NOTICES, Heading
from formatter.products.text_parts import Passage
from formatter.products.vtec import Vtec

METAR = "METAR"  # where a bulletin of airport reports has its id

_CORRECTION_MARK = re.compile(r"\.\.\. ?(?:CORRECT|RESENT)", re.IGNORECASE)
_TEST_IN_MASTHEAD = re.compile(r"\b(?:TEST|PRUEBA)\b")
_TEST_PHRASE = re.compile(
    r"\.\.\.TEST\.\.\.|THIS IS (?:ONLY )?A TEST\b|FOR TEST PURPOSES|(?<!\bNO )\bES (?:SOLO )?UNA PRUEBA\b"
)


def category_of(awips_id: str) -> str:
    """The NNN of an AWIPS id. Airport reports are read as an hourly roundup."""
    return "RWR" if awips_id == METAR else awips_id[:3]


@dataclass(frozen=True)
class CapFacts:
    """What a CAP alert has that a text product does not."""

    key: str  # of its sender and identifier
    references: tuple[str, ...]  # the keys of the alerts that it updates or cancels
    cancels: bool
    is_from_nws: bool
    bar: str = ""  # why it must not air
    may_tone: bool = True
    other_events: tuple[str, ...] = ()  # the SAME codes of the parts that are not read, as an alert has one


@dataclass(frozen=True)
class Segment:
    number: int  # from 1
    areas: tuple[str, ...]  # in UGC order; empty if the UGC could not be read
    purge: datetime | None
    vtec: tuple[Vtec, ...]
    names: tuple[str, ...]  # the name line, split at its dashes
    passage: Passage
    text: str  # as received, from the UGC on

    def name_of(self, area: str) -> str | None:
        """What the name line calls an area, where it lists one name for each."""
        if len(self.names) != len(self.areas) or area not in self.areas:
            return None
        return self.names[self.areas.index(area)]


@dataclass(frozen=True)
class Product:
    text: str  # from the WMO heading on
    heading: Heading
    awips_id: str
    issued: datetime
    masthead: tuple[str, ...]  # the lines above the date line: title, office
    time_zones: tuple[str, ...]  # of the date line, in capitals: ("CDT", "MDT")
    spanish: bool
    overview: Passage  # what precedes the first segment; all the text of a product without one
    segments: tuple[Segment, ...]
    warnings: tuple[str, ...]
    cap: CapFacts | None = None

    @property
    def office(self) -> str:
        """The issuing office, such as KOAX."""
        return self.heading.office

    @cached_property
    def category(self) -> str:
        """The NNN of the AWIPS id, such as TOR."""
        return category_of(self.awips_id)

    @cached_property
    def uses_fire_zones(self) -> bool:
        return self.category in ("RFW", "FWF", "RFD") or any(vtec.phenomenon == "FW" for vtec in self.vtec)

    @cached_property
    def is_notice(self) -> bool:
        return self.category in NOTICES

    @cached_property
    def is_correction(self) -> bool:
        """Whether it stands in for an earlier product, by its heading or by a mark on its title."""
        return self.heading.is_correction or any(map(_CORRECTION_MARK.search, self.masthead))

    @property
    def vtec(self) -> list[Vtec]:
        return [vtec for segment in self.segments for vtec in segment.vtec]

    @cached_property
    def is_test(self) -> bool:
        if any(vtec.is_test for vtec in self.vtec):
            return True
        text = self.text.upper().replace("_", " ")
        if "TEST" not in text and "PRUEBA" not in text:
            return False
        masthead, words = " ".join(self.masthead).upper().replace("_", " "), " ".join(text.split())
        return bool(_TEST_IN_MASTHEAD.search(masthead) or _TEST_PHRASE.search(words))

    @cached_property
    def fingerprint(self) -> str:
        """A digest that is equal for copies of one product, however they were framed or spaced."""
        if self.cap:
            # A forecaster's correction keeps the sender's identifier, so that alone does not tell them apart.
            parts = [(each.areas, str(each.purge), each.text) for each in self.segments]
            facts = self.cap.key, self.cap.may_tone, self.awips_id, str(self.issued), parts
            return hashlib.sha256(repr(facts).encode()).hexdigest()
        text = anyascii(self.text.partition("\n")[2]).upper().split()
        # A product sent again may get a new heading; its date line still tells it from the next.
        identity = " ".join((self.office, "" if self.time_zones else self.heading.time, *text))
        return hashlib.sha256(identity.encode()).hexdigest()
