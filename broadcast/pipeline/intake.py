"""Takes in products and CRS files. What it accepts is in the database before it returns."""

import hashlib
import logging
from collections.abc import Collection
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from django.db import IntegrityError, transaction
from django.db.models import F, Q
from django.utils import timezone

from broadcast.models import Office, Priority, Product
from broadcast.pipeline.banners import REFUSED
from broadcast.pipeline.enqueue import wake
from broadcast.pipeline.office_state import lock_office
from broadcast.pipeline.priorities import priority_of, priority_of_messages, title_of
from broadcast.pipeline.routing import Routes, routes
from formatter.cap import is_xml
from formatter.crs import CrsMessage, is_crs, read_crs
from formatter.inputs import decode_input, split_input
from formatter.text_files import MAX_BYTES, UnreadableError, read_text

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
    try:
        text = read_text(data)
    except UnreadableError as error:
        return [intake.refuse(error, data, "")]
    try:
        if is_crs(text):
            return [intake.take_messages(text)]
        texts = split_input(text)
    except UnreadableError as error:
        return [intake.refuse(error, data, text)]
    rest = replace(intake, corrects=None)
    return [(rest if place else intake).take_product(each) for place, each in enumerate(texts)]


def fingerprint_of(messages: list[CrsMessage]) -> str:
    return hashlib.sha256("".join(each.written() for each in messages).encode()).hexdigest()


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

    def take_product(self, text: str) -> Receipt:
        try:
            product = decode_input(text, self.now)
            concerned = self.routes.of_product(product)
        except UnreadableError as error:
            return self.refuse(error, text.encode(), text)
        except Exception as error:
            logger.exception("could not decode a product from %s", self.source)
            return self.refuse(f"the decoder failed on it: {error!r}", text.encode(), text)
        return self._store(
            concerned,
            text=text,
            fingerprint=product.fingerprint,
            awips_id=product.awips_id,
            issuer=product.office,
            issued=product.issued,
            title=title_of(product)[:200],
            priority=priority_of(product),
            is_history=self.is_history,
        )

    def take_messages(self, text: str) -> Receipt:
        messages = read_crs(text)
        return self._store(
            self.routes.of_messages(messages),
            text=text,
            is_crs=True,
            fingerprint=fingerprint_of(messages),
            awips_id=messages[0].pil,
            issued=messages[0].created,
            title="CRS file",
            priority=priority_of_messages(messages),
        )

    def refuse(self, cause: object, data: bytes, text: str) -> Receipt:
        logger.warning("refused from %s: %s", self.source, cause)
        if self.sifting and "/O." not in text and not is_xml(text):
            return Receipt(error=str(cause))  # a national feed carries much that is not for radio at all
        # With nobody named, any office might be the one whose warning this was.
        offices = [self.office.id] if self.office else self._allowed(set(self.routes.offices))
        with transaction.atomic():
            kept = tuple(self._keep_refused(office_id, str(cause), data, text) for office_id in offices)
        return Receipt(stored=kept, error=str(cause))

    def _keep_refused(self, office_id: str, cause: str, data: bytes, text: str) -> Product:
        row = Product.objects.create(
            office_id=office_id,
            source=self.source,
            is_drill=self._is_drill(office_id),
            text=text,
            raw=data if len(data) <= MAX_BYTES else b"",
            is_crs=is_crs(text),
            status=Product.Status.REFUSED,
            reason=cause,
            processed=self.now,
        )
        REFUSED.report(office_id, f"From {self.source}: {cause}.", product=row)
        return row

    def _store(self, concerned: set[str], **fields: Any) -> Receipt:
        stored, duplicate_in = [], []
        if self.corrects:
            concerned |= self.corrects.offices
        for office_id in self._recipients(concerned):
            row = Product(office_id=office_id, source=self.source, received=self.now, **fields)
            row.is_drill = self._is_drill(office_id)
            if self._insert_correction(row, self.corrects) if self.corrects else _insert(row, self.by_hand):
                logger.info("%s in: %s from %s", office_id, row, self.source)
                stored.append(row)
            else:
                logger.info("%s in: %s from %s, a duplicate", office_id, row.awips_id, self.source)
                duplicate_in.append(office_id)
        for row in stored:
            wake(row.office_id, Priority(row.priority))
        return Receipt(fields["awips_id"], tuple(stored), tuple(duplicate_in))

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
