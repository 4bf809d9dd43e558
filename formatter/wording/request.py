"""What planning asks the wording for, and what it gets back."""

from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from formatter.config import OfficeConfig, ProductOptions, TransmitterConfig
from formatter.crs import Language
from formatter.observations.observation import Observation
from formatter.products import Product, Segment, Vtec


class Audience(NamedTuple):
    office: OfficeConfig
    transmitter: TransmitterConfig
    now: datetime


class ZoneStatement(NamedTuple):
    zones: tuple[str, ...]
    text: str


class WordingRequest(NamedTuple):
    """One message to be worded."""

    product: Product
    segment: Segment | None  # None for a product without a UGC, whose text is its overview
    vtec: tuple[Vtec, ...]  # the events to speak for, the leading one first
    areas: tuple[str, ...]  # the segment's areas on this transmitter; those of equal segments too
    options: ProductOptions
    audience: Audience
    statements: tuple[ZoneStatement, ...] = ()  # the bodies of a TCV's segments, where several are joined
    is_dangerous_watch: bool = False  # it is called a particularly dangerous situation
    observations: tuple[Observation, ...] = ()  # of a roundup: those to read, in order


class Script(NamedTuple):
    text: str  # empty if nothing can be said; the notes say why
    language: Language
    notes: tuple[str, ...] = ()  # for the trace, such as a table that was left out
    timed_call: str = ""


@dataclass(frozen=True)
class EventInForce:
    """A line of the summary."""

    hazard: str
    areas: tuple[str, ...]
    begin: datetime | None  # None: already begun
    end: datetime | None  # None: until further notice
