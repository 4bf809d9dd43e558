"""What a segment has to tell one transmitter: which events, for which areas."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from formatter.config import ProductOptions
from formatter.hazards import SHORT_FUSED, hazard
from formatter.planning.bulletins import Claim
from formatter.products import Action, Product, Segment, Vtec
from formatter.times import whole_minute

ENDING_LIFE = timedelta(minutes=10)

_EXPERIMENTAL_PRODUCT = "E"
# A purge time further than this past the end of a short-fused warning is mistyped.
_LONGEST_AFTERLIFE = timedelta(hours=1)


@dataclass(frozen=True)
class Topic:
    """One event, or a product without VTEC, as it concerns one transmitter."""

    subject: str
    options: ProductOptions
    action: Action
    areas: tuple[str, ...]
    vtec: Vtec | None = None
    quiet: frozenset[str] = frozenset()  # areas that have had this news, or that missed the issuance
    raised: frozenset[str] = frozenset()  # areas that have been told of an emergency
    is_partial: bool = False  # it came too late for other areas, which its text still names
    is_test: bool = False
    alert: str = ""

    @property
    def rank(self) -> tuple[bool, tuple[int, int]]:
        return self.action.ends, hazard(self.vtec.hazard).rank if self.vtec else (0, 0)

    @property
    def may_go_unattended(self) -> bool:
        """Test and experimental products always wait for a person."""
        return not self.is_test and not (self.vtec and self.vtec.product_class == _EXPERIMENTAL_PRODUCT)

    def release_time(self, now: datetime) -> datetime | None:
        """When its message, if it waits for approval from now, goes out by itself."""
        minutes = self.options.release_minutes if self.may_go_unattended else 0
        return now + timedelta(minutes=minutes) if minutes else None

    def claims(self, *, raised: bool) -> list[Claim]:
        event, until = (self.vtec.event, self.vtec.end) if self.vtec else ("", None)
        ended = self.action.ends
        return [Claim(self.subject, area, event, until, ended, raised) for area in self.areas]

    def merged(self, others: list["Topic"]) -> "Topic":
        if not others:
            return self
        topics = (self, *others)
        return replace(
            self,
            areas=tuple(dict.fromkeys(area for topic in topics for area in topic.areas)),
            quiet=frozenset(area for topic in topics for area in topic.quiet),
            raised=frozenset(area for topic in topics for area in topic.raised),
        )

    def expiry(self, product: Product, segment: Segment | None) -> datetime:
        purge = segment.purge if segment else None
        end = self.vtec.end if self.vtec else None
        if purge and purge > product.issued and not self.options.always_default_expiry:
            is_request = self.vtec and self.vtec.hazard in SHORT_FUSED and not self.action.ends
            return end if is_request and end and product.issued < end < purge - _LONGEST_AFTERLIFE else purge
        if self.action.ends:
            return product.issued + ENDING_LIFE
        default = whole_minute(product.issued) + timedelta(minutes=self.options.default_minutes)
        return min(default, end) if end else default
