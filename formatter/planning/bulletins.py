"""`Bulletin`, a planned message, and the events and areas that it speaks for."""

from collections.abc import Set
from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from functools import cached_property

from formatter.crs import CrsMessage, Tone
from formatter.crs.bmh import for_bmh
from formatter.crs.replacement import identity
from formatter.planning.alerts import Edit
from formatter.products import Product
from formatter.products.product import METAR

WHOLE_TRANSMITTER = "ALL"  # the area of a claim that has no UGC
NO_TRANSMITTER = ""  # in `Bulletin.transmitter` of a shared file, which belongs to none of its transmitters
Key = tuple[str, str]  # subject, area

_TEST, _KEYED = "TEST ", "@"  # see `subject_for`
_CAP = "CAP"  # ends the AWIPS id that a CAP alert is given


class MessageState(StrEnum):
    PENDING = "pending"
    LIVE = "live"  # released to the air
    REPLACED = "replaced"
    SUPERSEDED = "superseded"  # a newer message came while it was still pending
    REJECTED = "rejected"
    REMOVED = "removed"  # taken off the air by an operator
    WITHDRAWN = "withdrawn"  # taken off by a correction, a change of mode, or a removal that it told of
    SUSPENDED = "suspended"  # its transmitter left service


class Kind(StrEnum):
    PRODUCT = "product"
    NARROWED = "narrowed"  # again, for the areas that a follow-up left out
    UPGRADED = "upgraded"  # again, for ten minutes after an upgrade
    TONED_LATE = "toned_late"  # again, with tones that a blackout or a late issuance held back
    RESENT = "resent"  # again, once its timed call is over or because BMH may have missed it
    EDITED = "edited"  # again, as a forecaster has changed it
    REMOVAL = "removal"
    SUMMARY = "summary"
    MANUAL = "manual"
    EXTERNAL = "external"  # another program's CRS file


# These only take a message off the air, so they do not count as copies of its alert.
CLOSING_KINDS = (Kind.REMOVAL, Kind.UPGRADED)


def subject_for(name: str, *, is_test: bool = False, key: str = "") -> str:
    """Write the subject of a claim, which the properties of `Claim` read.

    A test has its own, so that it never replaces the real thing. A `key` sets an alert that stands alone
    apart from the other products of its name.
    """
    return f"{_TEST if is_test else ''}{name}{_KEYED if key else ''}{key}"


def subject_of(product: Product, key: str = "") -> str:
    """Return the subject of a product without VTEC. It begins with the category, which METAR does not."""
    name = product.category + METAR if product.awips_id == METAR else product.awips_id
    return subject_for(name, is_test=product.is_test, key=key)


@dataclass(frozen=True)
class Claim:
    """A message speaks for one subject in one area. A newer message with the same claim replaces it."""

    subject: str  # a tracked event, or a product without VTEC
    area: str
    event: str = ""  # as the VTEC names it
    until: datetime | None = None
    ended: bool = False  # the message tells of the event's end
    raised: bool = False  # the message declares an emergency or the like

    @property
    def key(self) -> Key:
        return self.subject, self.area

    @property
    def hazard(self) -> str:
        """The hazard's code, such as TO.W, or empty without VTEC."""
        return self.event[5:9]

    @property
    def etn(self) -> int | None:
        return int(self.event[10:]) if self.event else None

    @property
    def is_test(self) -> bool:
        return self.subject.startswith(_TEST)

    @property
    def name(self) -> str:
        """The AWIPS id of its product, such as SPSSGF, or empty with VTEC."""
        return "" if self.event else self.subject.removeprefix(_TEST).partition(_KEYED)[0]

    @property
    def category(self) -> str:
        """The NNN of its product, such as SPS, or empty with VTEC."""
        return self.name[:3]

    @property
    def cap_key(self) -> str:
        """The key of its CAP alert, or empty for any other product."""
        return self.subject.partition(_CAP + _KEYED)[2]

    def holds(self, now: datetime) -> bool:
        return not self.ended and (self.until is None or self.until > now)


@dataclass(frozen=True)
class UnheardTones:
    """Tones that areas have yet to hear. They pass from a message to whatever replaces it."""

    nnn: str
    tone: Tone
    interrupt: bool
    keys: frozenset[Key]
    due: datetime | None = None  # None: as soon as the message airs
    alert: str = ""  # the one that they were first meant for

    def without(self, keys: Set[Key]) -> "UnheardTones | None":
        left = self.keys - keys
        return replace(self, keys=left) if left else None


OwedTones = UnheardTones  # its earlier name, which other programs may use


@dataclass(frozen=True, kw_only=True)
class Bulletin:
    number: int = 0  # unique within the office; the planning run gives it
    transmitter: str
    title: str
    crs: CrsMessage
    issued: datetime
    claims: tuple[Claim, ...] = ()
    kind: Kind = Kind.PRODUCT
    standing: MessageState = MessageState.PENDING
    needs_approval: bool = False
    release_at: datetime | None = None  # when it leaves pending by itself, unless a forecaster holds it
    override: bool = False  # an operator's Emergency Override
    threat: str = ""  # an emergency or a damage tag, in a word
    wants_mrd: bool = True
    etn: int | None = None
    segment: int | None = None
    fire: bool = False  # its zones are fire weather zones
    upgrades: frozenset[str] = frozenset()  # subjects that give way to another in this message
    sounds_for: frozenset[Key] = frozenset()  # what its tones announce; see `toned_keys`
    owed: UnheardTones | None = None  # the tones that it is to sound later, after a blackout
    ceded: frozenset[Key] = frozenset()  # the claims that it lost to newer messages while pending
    notice: str = ""  # the opening sentence that narrowing added
    copy_of: int | None = None
    replaced_by: int | None = None
    shared_text: str = ""  # the words of the shared file, if other transmitters have the same PIL
    filed_as: int | None = None  # the number of that file
    bmh_text: str = ""  # the words in its file, where BMH would not take its own
    remover_pil: str = ""  # the PIL to use if its file is overtaken, and is sent only for its R
    alert: str = ""  # the key of the alert that it is a copy of; a summary has none
    alert_text: str = ""  # where a person may edit it, the alert's words for all of its areas
    edit: Edit | None = None
    approved_by: str = ""  # a person; never a countdown
    tones_of: str = ""  # the alert whose tones it has taken over

    @property
    def is_shared_file(self) -> bool:
        return self.transmitter == NO_TRANSMITTER

    @property
    def has_file(self) -> bool:
        """Whether it is delivered as a file of its own."""
        return self.kind is not Kind.EXTERNAL and (self.is_shared_file or not self.shared_text)

    @property
    def for_bmh(self) -> CrsMessage:
        """The message as its file holds it."""
        return self.crs if self.kind is Kind.EXTERNAL else for_bmh(self.crs, self.bmh_text)

    @property
    def alerts(self) -> set[str]:
        """Its own alert, and those whose tones it carries."""
        return {self.alert, self.tones_of, self.owed.alert if self.owed else ""} - {""}

    @property
    def own_words(self) -> str:
        """Its text without the notice that narrowing added."""
        return self.crs.text.removeprefix(self.notice).lstrip()

    @property
    def words(self) -> str:
        """Its words for all of the alert's areas, which are equal in copies that say the same."""
        return self.alert_text or self.own_words

    @cached_property
    def keys(self) -> frozenset[Key]:
        return frozenset(claim.key for claim in self.claims)

    @property
    def events(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(claim.event for claim in self.claims if claim.event))

    @property
    def areas(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(claim.area for claim in self.claims))

    @property
    def all_areas(self) -> tuple[str, ...]:
        """Its header's areas, and those that a toned header leaves out."""
        claimed = () if self.fire else (area for area in self.areas if area != WHOLE_TRANSMITTER)
        return tuple(dict.fromkeys((*self.crs.areas, *claimed)))

    @property
    def identity(self) -> tuple[object, ...]:
        """The fields by which BMH replaces a live message with a new one that has no MRD."""
        return self.transmitter, identity(self.crs)

    @property
    def toned_keys(self) -> frozenset[Key]:
        """What its tones announce. Tones that a person set announce every claim in the header's areas."""
        if not self.crs.toned:
            return frozenset()
        return self.sounds_for or frozenset(key for key in self.keys if key[1] in self.crs.areas) or self.keys

    @property
    def toned_areas(self) -> frozenset[str]:
        """The areas that its tones are for, as its claims name them."""
        return frozenset(area for _, area in self.toned_keys) or frozenset(self.crs.areas * self.crs.toned)

    def tones_for(self, keys: frozenset[Key]) -> UnheardTones:
        """Its tones, for another message to sound."""
        crs = self.crs
        return UnheardTones(crs.nnn, crs.tone, crs.interrupt, keys, alert=self.tones_of or self.alert)

    def stands_alone_as(self, product: Product) -> bool:
        """Whether it is an alert that stands alone, from a product with the same AWIPS id as this one."""
        return bool(self.claims) and self.claims[0].subject.startswith(subject_of(product) + _KEYED)

    def holding(self, now: datetime) -> frozenset[Key]:
        return frozenset(claim.key for claim in self.claims if claim.holds(now))

    def left_by(self, covered: Set[Key], now: datetime) -> tuple[Claim, ...]:
        """What this message must go on saying once newer ones speak for `covered`.

        An event that is over keeps no message alive in an area that a newer one speaks for.
        """
        updated = {key[1] for key in self.keys if key in covered}
        left = (claim for claim in self.claims if claim.key not in covered)
        return tuple(claim for claim in left if claim.holds(now) or claim.area not in updated)

    def unheard_tones(self, now: datetime) -> UnheardTones | None:
        if self.standing is MessageState.PENDING and self.crs.toned:
            return self.tones_for(self.toned_keys & self.holding(now))
        return self.owed

    def edited(self, crs: CrsMessage) -> "Bulletin":
        """Return it with a forecaster's changes.

        It speaks for the areas that they added, not those they removed.
        """
        removed = set(self.crs.areas) - set(crs.areas)
        added = [area for area in crs.areas if area not in self.crs.areas and area not in self.areas]
        subjects = {claim.subject: claim for claim in self.claims if claim.area != WHOLE_TRANSMITTER}
        kept = [claim for claim in self.claims if claim.area not in removed]
        gained = [replace(claim, area=area) for claim in subjects.values() for area in added]
        is_reworded = crs.text != self.crs.text
        return replace(
            self,
            crs=crs,
            claims=(*kept, *gained),
            sounds_for=self.sounds_for if crs.areas == self.crs.areas else frozenset(),
            owed=None if crs.toned and not self.crs.toned else self.owed,
            shared_text=crs.text if self.shared_text and is_reworded else self.shared_text,
            alert_text="" if is_reworded else self.alert_text,
        )
