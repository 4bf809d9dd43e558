"""What a product has to tell one transmitter: its `News`, made of one `Topic` for each event of a segment."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from functools import lru_cache

from formatter.config import ProductOptions, TransmitterConfig
from formatter.hazards import hazard
from formatter.planning.bulletins import Claim, Key
from formatter.products import Action, Passage, Product, Segment, Vtec
from formatter.times import whole_minute
from formatter.wording.tags import declares

ENDING_LIFE = timedelta(minutes=10)

_EXPERIMENTAL_PRODUCT = "E"
# A purge time further than this past the end of a short-fused warning is mistyped.
_LONGEST_PAST_END = timedelta(hours=1)


@dataclass(frozen=True)
class Topic:
    """One event of a segment, or a segment without VTEC, as it concerns one transmitter."""

    product: Product
    segment: Segment | None
    transmitter: TransmitterConfig
    fire: bool  # its zones are fire weather zones
    alert: str
    options: ProductOptions
    areas: tuple[str, ...]
    action: Action
    subject: str
    vtec: Vtec | None
    quiet: frozenset[str] = frozenset()  # areas that have had this news, or that missed the issuance
    raised: frozenset[str] = frozenset()  # areas that have been told of an emergency
    is_partial: bool = False  # it came too late for other areas, which its text still names

    @property
    def place(self) -> tuple[str, int | None]:
        """Its transmitter's label and its segment's number, which say where a note belongs in the trace."""
        return self.transmitter.label, self.segment.number if self.segment else None

    @property
    def passage(self) -> Passage:
        return self.segment.passage if self.segment else self.product.overview

    @property
    def rank(self) -> tuple[bool, tuple[int, int]]:
        return self.action.ends, hazard(self.vtec.hazard).rank if self.vtec else (0, 0)

    @property
    def raising_phrase(self) -> str | None:
        """The first of the tags and phrases that call for tones which its text declares."""
        phrases = self.options.raise_tones_on
        return _first_declared(phrases, self.passage) if phrases else None

    @property
    def is_raised(self) -> bool:
        return not self.action.ends and bool(self.raising_phrase)

    @property
    def may_go_unattended(self) -> bool:
        """Test and experimental products always wait for a person."""
        return not (self.product.is_test or (self.vtec and self.vtec.product_class == _EXPERIMENTAL_PRODUCT))

    @property
    def expires(self) -> datetime:
        issued, purge = self.product.issued, self.segment.purge if self.segment else None
        end = self.vtec.end if self.vtec else None
        if purge and purge > issued and not self.options.always_default_expiry:
            is_short_fused = self.vtec and hazard(self.vtec.hazard).short_fused and not self.action.ends
            return end if is_short_fused and end and issued < end < purge - _LONGEST_PAST_END else purge
        if self.action.ends:
            return issued + ENDING_LIFE
        default = whole_minute(issued) + timedelta(minutes=self.options.default_minutes)
        return min(default, end) if end else default

    def release_time(self, now: datetime) -> datetime | None:
        """Return when its message goes out by itself, if it waits for approval from now."""
        minutes = self.options.release_minutes if self.may_go_unattended else 0
        return now + timedelta(minutes=minutes) if minutes else None

    def keys_in(self, areas: tuple[str, ...]) -> frozenset[Key]:
        return frozenset((self.subject, area) for area in areas)

    @property
    def claims(self) -> list[Claim]:
        event, until = (self.vtec.event, self.vtec.end) if self.vtec else ("", None)
        ended, raised = self.action.ends, self.is_raised
        return [Claim(self.subject, area, event, until, ended, raised) for area in self.areas]

    def merged(self, *others: "Topic") -> "Topic":
        """Return it for the areas of these other topics too."""
        if not others:
            return self
        topics = (self, *others)
        return replace(
            self,
            areas=tuple(dict.fromkeys(area for topic in topics for area in topic.areas)),
            quiet=frozenset(area for topic in topics for area in topic.quiet),
            raised=frozenset(area for topic in topics for area in topic.raised),
        )


@dataclass
class News:
    transmitter: TransmitterConfig
    segments: list[list[Topic]] = field(default_factory=list)  # the topics of each segment that has any
    late_issuances: list[Topic] = field(default_factory=list)  # for areas that have had only a follow-up
    changes_events: bool = False


@lru_cache(maxsize=16)
def _first_declared(phrases: tuple[str, ...], passage: Passage) -> str | None:
    return next((phrase for phrase in phrases if declares(passage, phrase)), None)
