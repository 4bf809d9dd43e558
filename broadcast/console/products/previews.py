"""What products and CRS files would give in an office, with nothing stored."""

import logging
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import cached_property

from broadcast.console.compose.build_messages import DraftMessage
from broadcast.console.products.trace import Trace, arrange
from broadcast.console.products.uploads import Upload
from broadcast.models import Message, Office, OfficeCounters, Product, Transmitter
from broadcast.pipeline.external_crs import plan_external
from broadcast.pipeline.inputs import Input
from broadcast.pipeline.intake import Resubmission
from broadcast.pipeline.office_state import LockedOffice
from broadcast.pipeline.processing import correction_of, state_for
from broadcast.pipeline.routing import routes
from broadcast.web.display_names import Sites
from formatter.planning import MessageState, Note, Plan, State, plan
from formatter.watch_boxes import WATCH_BOX_PRODUCTS

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Preview:
    office: Office
    transmitters: list[Transmitter]
    plan: Plan

    @cached_property
    def trace(self) -> Trace[Message]:
        """The plan's trace, with unsaved rows so that they can be shown as real messages are."""
        rows = [Message(office=self.office) for _ in self.plan.messages]
        for row, bulletin in zip(rows, self.plan.messages, strict=True):
            row.store(bulletin, bulletin.crs.created)
        return arrange(self.transmitters, rows, self.plan.notes)

    @cached_property
    def undoing(self) -> list[tuple[str, str]]:
        """What it would undo of people's decisions and of the air, each with the sites."""
        known, sites = Sites((each.label, each.site) for each in self.transmitters), defaultdict(list)
        for note in (each for each in self.plan.notes if each.undoes):
            sites[note.text].append(known[note.transmitter])
        return [(what, ", ".join(dict.fromkeys(where))) for what, where in sites.items()]

    @property
    def going_out(self) -> list[DraftMessage]:
        """What would go to the air without passing through Pending."""
        labelled = {each.label: each for each in self.transmitters}
        live = (each for each in self.plan.released if each.standing is MessageState.LIVE)
        return [
            DraftMessage(labelled[each.transmitter], each.crs)
            for each in live
            if each.transmitter in labelled
        ]


class Previewer:
    """Previews products in turn, each as if those before it had been sent."""

    def __init__(
        self,
        office: Office,
        readings: Iterable[Input],
        now: datetime,
        *,
        alone: bool = False,
        is_rerun: bool = False,
        corrects: Resubmission | None = None,
    ) -> None:
        """Start from the office's present state, or with `alone` from an office with nothing on the air.

        `corrects` holds for the first product.
        """
        self._office, self._transmitters = office, list(office.transmitters.all())
        self._locked = LockedOffice(OfficeCounters.objects.select_related("office").get(office=office), now)
        self._is_rerun, self._tone_again = is_rerun, bool(corrects and corrects.tone_again)
        self._original = corrects.original_in(office.id) if corrects else None
        self._correction = (
            correction_of(self._original, corrects.by, tone_again=self._tone_again) if corrects else None
        )
        decoded = [each.product for each in readings if each.product]
        if self._correction:
            decoded.append(self._correction.original)
        self._state = State() if alone else state_for(decoded, self._locked)

    def preview(self, reading: Input) -> Preview:
        try:
            planned = self._plan(reading)
        except Exception as error:
            # What failed a worker will fail here too, and that is the preview's answer.
            logger.exception("%s could not preview a product", self._office.id)
            planned = Plan(notes=(Note(f"it could not be formatted: {error!r}", skipped=True),))
        return Preview(self._office, self._transmitters, planned)

    def _plan(self, reading: Input) -> Plan:
        locked, original, correction = self._locked, self._original, self._correction
        self._original = self._correction = None
        if original and (barred := original.why_barred(locked.office)):
            return Plan(notes=(Note(barred, skipped=True),))
        if not reading.product:
            unsaved = Product(text=reading.text, is_crs=True, tone_again=self._tone_again)
            return plan_external(unsaved, locked, original)
        if reading.product.category in WATCH_BOX_PRODUCTS:
            return Plan(
                notes=(Note("a watch box is not aired; near the office, it raises a banner", skipped=True),)
            )
        planned = plan(
            reading.product,
            locked.config,
            self._state,
            locked.now,
            is_rerun=self._is_rerun,
            correction=correction,
        )
        self._state = self._state.after(planned, locked.now)
        return planned


@dataclass(frozen=True)
class UploadPreview:
    name: str
    reading: Input
    previews: list[Preview] = field(default_factory=list)  # for each office that would take it
    earlier: int | None = None  # the key of the copy that this office already has


def preview_uploads(
    own: Office,
    reach: dict[str, Office],
    readings: list[tuple[Upload, Input]],
    now: datetime,
    corrects: Resubmission | None = None,
) -> list[UploadPreview]:
    sound = [reading for _, reading in readings if not reading.error]
    copies = Product.objects.filter(office__in=reach, fingerprint__in=[each.fingerprint for each in sound])
    copies = copies.filter(correction=None) if corrects else copies  # it may go back to an earlier wording
    stored = copies.exclude(fingerprint="").values_list("pk", "office", "fingerprint")
    had: dict[tuple[str, str], int | None] = {(office, fingerprint): pk for pk, office, fingerprint in stored}
    known = routes()
    previewers: dict[str, Previewer] = {}
    upload_previews = []
    for given, reading in readings:
        if reading.error:
            upload_previews.append(UploadPreview(given.name, reading))
            continue
        upload = UploadPreview(given.name, reading, earlier=had.get((own.id, reading.fingerprint)))
        concerned = known.of(reading) | {own.id} | (corrects.offices if corrects else set())
        for office in reach.values():
            if office.id in concerned and (office.id, reading.fingerprint) not in had:
                had[office.id, reading.fingerprint] = None
                if office.id not in previewers:
                    previewers[office.id] = Previewer(office, sound, now, corrects=corrects)
                upload.previews.append(previewers[office.id].preview(reading))
        upload_previews.append(upload)
    return upload_previews
