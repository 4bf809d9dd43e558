"""Takes in products and CRS files. What it accepts is in the database before it returns."""

import logging
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime

from django.db import IntegrityError, transaction
from django.db.models import F, Q
from django.utils import timezone

from broadcast.models import Office, Priority, Product
from broadcast.pipeline.banners import REFUSED
from broadcast.pipeline.enqueue import wake
from broadcast.pipeline.inputs import Input, read_inputs
from broadcast.pipeline.office_state import lock_office
from broadcast.pipeline.priorities import priority_of, priority_of_messages
from broadcast.pipeline.routing import Routes, routes
from formatter.cap import is_xml
from formatter.crs import is_crs
from formatter.text_files import MAX_BYTES

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Receipt:
    """What became of one product, or of an input in which none could be found."""

    awips_id: str = ""
    stored: tuple[Product, ...] = ()  # a row for each office; with an error, the input as it was kept
    duplicate_in: tuple[str, ...] = ()  # offices that already had it
    error: str = ""

    def __str__(self) -> str:
        if self.error:
            return f"refused: {self.error}"
        if self.stored:
            return f"{self.awips_id} accepted for {', '.join(row.office_id for row in self.stored)}"
        if self.duplicate_in:
            return f"{self.awips_id} is a duplicate, and was dropped"
        return f"{self.awips_id} concerns no office here"

    def fields(self) -> dict[str, object]:
        """The receipt as commands and the API give it."""
        offices = [row.office_id for row in self.stored]
        return {"awips_id": self.awips_id, "offices": offices, "duplicate_in": list(self.duplicate_in)}


@dataclass(frozen=True)
class Resubmission:
    """A forecaster's word that what they hand in corrects a product."""

    original: Product
    by: str
    tone_again: bool = False

    @property
    def offices(self) -> set[str]:
        """Those that have the original, and so need the correction even if it no longer concerns them."""
        copies = Product.objects.filter(fingerprint=self.original.fingerprint).exclude(fingerprint="")
        return set(copies.values_list("office", flat=True))

    def original_in(self, office_id: str) -> Product | None:
        """An office's own row of the product, or of the correction that has already taken its place."""
        own = Q(pk=self.original.pk) | (Q(fingerprint=self.original.fingerprint) & ~Q(fingerprint=""))
        row = Product.objects.filter(own, office=office_id).first()
        return row.latest if row else None


def receive(
    data: bytes,
    source: str,
    office: Office | None = None,
    *,
    within: Collection[str] | None = None,
    sifting: bool = False,
    is_history: bool = False,
    by_hand: bool = False,
    corrects: Resubmission | None = None,
) -> list[Receipt]:
    """Store what a file holds for each office that it concerns, and wake the workers.

    `office` is the one it was handed to, which keeps it in any case unless it is `sifting` a national
    feed. `within` names the only offices that the sender may reach. `is_history` is for what was issued
    long before a feed began, which airs without tones. What comes `by_hand` to an office in practice is a
    drill. `corrects` holds for the first product in the file.
    """
    intake = _Intake(
        source[:200], office, within, sifting, routes(), timezone.now(), is_history, by_hand, corrects
    )
    rest = replace(intake, corrects=None)
    return [
        (rest if place else intake).take(each) for place, each in enumerate(read_inputs(data, intake.now))
    ]


@dataclass(frozen=True)
class _Intake:
    source: str
    office: Office | None
    within: Collection[str] | None
    sifting: bool
    routes: Routes
    now: datetime
    is_history: bool
    by_hand: bool
    corrects: Resubmission | None

    def take(self, given: Input) -> Receipt:
        if given.error:
            return self._refuse(given)
        try:
            concerned = self.routes.of(given)
        except Exception:  # planning has the last word, so too many offices do no harm
            logger.exception("could not route %s from %s", given.awips_id, self.source)
            concerned = set(self.routes.offices)
        concerned |= self.corrects.offices if self.corrects else set()
        stored, duplicate_in = [], []
        for row in (self._row(office_id, given) for office_id in self._recipients(concerned)):
            if self._insert_correction(row, self.corrects) if self.corrects else _insert(row, self.by_hand):
                logger.info("%s in: %s from %s", row.office_id, row, self.source)
                stored.append(row)
            else:
                logger.info("%s in: %s from %s, a duplicate", row.office_id, row.awips_id, self.source)
                duplicate_in.append(row.office_id)
        for row in stored:
            wake(row.office_id, Priority(row.priority))
        return Receipt(given.awips_id, tuple(stored), tuple(duplicate_in))

    def _row(self, office_id: str, given: Input) -> Product:
        product = given.product
        return Product(
            office_id=office_id,
            source=self.source,
            received=self.now,
            is_drill=self._is_drill(office_id),
            is_history=self.is_history and product is not None,
            text=given.text,
            is_crs=product is None,
            fingerprint=given.fingerprint,
            awips_id=given.awips_id,
            issuer=product.office if product else "",
            issued=product.issued if product else given.messages[0].created,
            title=given.title[:200],
            priority=priority_of(product) if product else priority_of_messages(given.messages),
        )

    def _refuse(self, given: Input) -> Receipt:
        logger.warning("refused from %s: %s", self.source, given.error)
        if self.sifting and "/O." not in given.text and not is_xml(given.text):
            return Receipt(error=given.error)  # a national feed carries much that is not for radio at all
        # With nobody named, any office might be the one whose warning this was.
        offices = [self.office.id] if self.office else self._allowed(set(self.routes.offices))
        with transaction.atomic():
            kept = tuple(self._keep_refused(office_id, given) for office_id in offices)
        return Receipt(stored=kept, error=given.error)

    def _keep_refused(self, office_id: str, given: Input) -> Product:
        row = Product.objects.create(
            office_id=office_id,
            source=self.source,
            is_drill=self._is_drill(office_id),
            text=given.text,
            raw=given.raw if len(given.raw) <= MAX_BYTES else b"",
            is_crs=is_crs(given.text),
            status=Product.Status.REFUSED,
            reason=given.error,
            processed=self.now,
        )
        REFUSED.report(office_id, f"From {self.source}: {given.error}.", product=row)
        return row

    def _is_drill(self, office_id: str) -> bool:
        return self.by_hand and not self.routes.offices[office_id].operational

    def _insert_correction(self, row: Product, corrects: Resubmission) -> bool:
        # Under the lock, so that two corrections at once come one after the other.
        with lock_office(row.office_id):
            original = corrects.original_in(row.office_id)
            if not original:
                return _insert(row, by_hand=True)
            row.corrector, row.tone_again = corrects.by, corrects.tone_again
            row.is_drill |= original.is_drill
            # A correction may go back to a wording that was itself corrected.
            earlier = Product.objects.filter(office=row.office_id, fingerprint=row.fingerprint)
            earlier.exclude(correction=None).update(fingerprint="")
            return _insert(row, by_hand=True) and bool(
                Product.objects.filter(pk=original.pk).update(correction=row)
            )

    def _recipients(self, concerned: set[str]) -> list[str]:
        if self.sifting:
            return self._allowed(concerned)
        if self.office:
            return self._allowed(concerned | {self.office.id})
        reachable = self._allowed(set(self.routes.offices))
        # A lone office keeps everything, so that its trace can say why something did not air.
        return reachable if len(reachable) == 1 else self._allowed(concerned)

    def _allowed(self, office_ids: set[str]) -> list[str]:
        offices = self.routes.offices
        # What is handed to an office in practice must not set off a neighbour's real receivers.
        practising = self.office and not offices[self.office.id].operational
        return [
            office_id
            for office_id in sorted(office_ids)
            if (self.within is None or office_id in self.within)
            and not (practising and offices[office_id].operational)
        ]


def _insert(row: Product, by_hand: bool) -> bool:
    """Insert the row, or return False if the office already has the product."""
    try:
        with transaction.atomic():
            row.save()
    except IntegrityError:
        first = Product.objects.filter(office=row.office_id, fingerprint=row.fingerprint).exclude(
            fingerprint=""
        )
        # What a feed brings too was no drill.
        if not first.update(repeats=F("repeats") + 1, is_drill=F("is_drill") if by_hand else False):
            raise
        return False
    return True
