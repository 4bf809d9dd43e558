"""An alert: what one part of a product says, on however many transmitters, and what people decided about it.

Each transmitter's message is a copy of an alert. Copies come and go as products are sent again and
transmitters leave and return, so decisions are kept here, where every planning run finds them.
"""

from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum
from hashlib import sha256

from anyascii import anyascii

from formatter.crs import CrsMessage
from formatter.hazards import CONVECTIVE_WATCHES
from formatter.products import Passage, Product, Segment

AlertKeys = dict[int | None, str]  # by the number of a segment, and under None for the product as a whole


class Approval(StrEnum):
    NONE = "none"
    HELD = "held"
    APPROVED = "approved"
    RELEASED = "released"  # by its countdown
    REJECTED = "rejected"
    REMOVED = "removed"

    @property
    def is_refusal(self) -> bool:
        return self in (Approval.REJECTED, Approval.REMOVED)

    @property
    def is_release(self) -> bool:
        return self in (Approval.APPROVED, Approval.RELEASED)

    @property
    def stops_countdown(self) -> bool:
        return self is Approval.HELD or self.is_refusal


@dataclass(frozen=True)
class Edit:
    """All that forecasters have changed in an alert."""

    by: str  # the last of them
    crs: CrsMessage  # the alert as they left it, worded for all of its areas
    fields: frozenset[str] = frozenset()  # those of `crs` that they changed, besides the areas
    added: frozenset[str] = frozenset()  # areas
    removed: frozenset[str] = frozenset()
    count: int = 1  # of the edits that it sums up


@dataclass(frozen=True)
class Decision:
    approval: Approval = Approval.NONE
    by: str = ""
    edit: Edit | None = None
    proposed: Edit | None = None  # of what is on the air, while that edit waits for approval

    @property
    def newest_edit(self) -> Edit | None:
        return self.proposed or self.edit


@dataclass(frozen=True)
class TrackedAlert:
    key: str  # see `alert_keys`
    forgotten_at: datetime
    subject: str = ""  # what its messages claim, if it stands alone
    decision: Decision = Decision()  # for every transmitter that has none of its own, also one yet to come
    exceptions: Mapping[str, Decision] = field(default_factory=dict, hash=False)  # by label
    toned: Mapping[str, frozenset[str]] = field(default_factory=dict, hash=False)  # areas, by label
    corrected_by: str = ""  # the fingerprint of the product that took its place
    displaced: frozenset[str] = frozenset()  # the transmitters on which that product has taken it off the air
    corrector: str = ""  # the forecaster who wrote it, as a correction

    @property
    def decisions(self) -> list[Decision]:
        return [each for each in (self.decision, *self.exceptions.values()) if each != Decision()]

    def out_of_practice(self, drills: Container[str]) -> "TrackedAlert":
        """The alert as never toned, and not corrected by a product with one of these fingerprints."""
        if self.corrected_by in drills:
            return replace(self, toned={}, corrected_by="", displaced=frozenset())
        return replace(self, toned={})

    def plays_on(self, label: str) -> bool:
        """Whether a corrected alert is still to air on a transmitter, while its correction waits."""
        return self.decision_on(label).approval.is_release and label not in self.displaced

    def decision_on(self, label: str) -> Decision:
        return self.exceptions.get(label, self.decision)

    def toned_on(self, label: str) -> frozenset[str]:
        return self.toned.get(label, frozenset())

    def with_toned(self, more: Mapping[str, frozenset[str]]) -> "TrackedAlert":
        added = {label: self.toned_on(label) | areas for label, areas in more.items()}
        return replace(self, toned={**self.toned, **added})


def alert_keys(product: Product) -> AlertKeys:
    """Return the key of each segment's alert.

    A product that is sent again has the same keys, whatever its date line. A follow-up with a later
    time, and a product whose heading calls it a correction, get new keys.
    """
    marks = product.is_test, product.heading.bbb if product.heading.is_correction else ""
    shared = product.awips_id, marks, product.cap and product.cap.key, _said(product.overview)
    keys: AlertKeys = {None: product.fingerprint[:32]}
    for segments in _segments_alike(product):
        first, areas = segments[0], sorted(area for each in segments for area in each.areas)
        codes = [(str(vtec.action), vtec.event, str(vtec.end), vtec.forecast_point) for vtec in first.vtec]
        is_timed = not first.purge or not all(vtec.action.starts for vtec in first.vtec)
        times = str(first.purge), str(product.issued) if is_timed else ""
        key = sha256(repr((shared, areas, codes, times, _said(first.passage))).encode()).hexdigest()[:32]
        keys |= {each.number: key for each in segments}
    return keys


def _segments_alike(product: Product) -> Iterable[list[Segment]]:
    """Group the segments that are read together on a transmitter that serves them all."""
    alike: dict[object, list[Segment]] = {}
    for each in product.segments:
        is_watch = each.vtec and all(vtec.hazard in CONVECTIVE_WATCHES for vtec in each.vtec)
        words = "" if is_watch else each.number if each.vtec else words_of(each.passage)
        alike.setdefault((each.vtec, each.purge, words), []).append(each)
    return alike.values()


def words_of(passage: Passage) -> str:
    parts = (*passage.headlines, passage.body, passage.calls_to_action, passage.supplement)
    return " ".join(" ".join(parts).split())


def _said(passage: Passage) -> object:
    return anyascii(words_of(passage)).upper(), sorted(passage.tags.items())
