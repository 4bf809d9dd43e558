"""Puts a corrected product in its original's place, and withdraws the original from everywhere else."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from formatter.planning.alerts import Approval, Decision, alert_keys
from formatter.planning.apply_vtec import Tracker
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin, Key, MessageState
from formatter.planning.coverage import coverage
from formatter.planning.decisions import note_lost_edit, record
from formatter.planning.derived_messages import remainder
from formatter.planning.events import LATEST_ARRIVAL
from formatter.planning.new_information import name_of
from formatter.planning.planning_run import PlanningRun
from formatter.planning.replacement import supplant, take_off_air
from formatter.products import Action, Product, Segment


@dataclass(frozen=True)
class Correction:
    """A forecaster's word that a product corrects another."""

    original: Product
    by: str
    tone_again: bool = False  # for the areas that the original toned


class Originals:
    """The alerts whose place a product takes. Most products have none."""

    def __init__(
        self,
        product: Product,
        keys: Mapping[int | None, str],
        correction: Correction | None,
        run: PlanningRun,
    ) -> None:
        self._correction, self._run = correction, run
        self.product = product
        self._keys: set[str] = set()
        self._narrowed: list[Bulletin] = []
        if correction:
            self._succeed_product(correction, keys)
        elif product.is_correction and not product.cap:
            for segment in product.segments or (None,):
                key = keys[segment.number if segment else None]
                if not run.alert(key).subject and (original := _guessed(product, segment, run)):
                    self._succeed({original.alert} - set(keys.values()), key, original.claims[0].subject)
        self._mark_corrected(product.fingerprint)

    def make_way(self, label: str, drafts: list[Bulletin]) -> list[Bulletin]:
        """Take from a transmitter's originals what its drafts do not speak for, and route the drafts."""
        if not self._keys:
            return drafts
        run, spoken = self._run, {key for draft in drafts for key in draft.keys}
        originals = [copy for key in sorted(self._keys) for copy in run.copies(key, label)]
        for old in originals:
            self._narrow(old, spoken)
        decisions = [run.alert(key).decision_on(label) for key in sorted(self._keys)]
        for edit in filter(None, (each.proposed or each.edit for each in decisions if originals or drafts)):
            note_lost_edit(edit, label, run)
        is_live = any(old.standing is MessageState.LIVE for old in originals)
        return [self._routed(draft, decisions, is_live) for draft in drafts]

    def resend_narrowed(self) -> None:
        """Send again, for the areas that they have left, the originals whose correction must wait."""
        run = self._run
        for old in self._narrowed:
            if run.is_standing(old, MessageState.LIVE):
                supplant(old, run.enter(remainder(old, run.current(old).claims, run)), run)

    def _succeed_product(self, correction: Correction, keys: Mapping[int | None, str]) -> None:
        product, original, run = self.product, correction.original, self._run
        originals = set(alert_keys(original).values()) - set(keys.values())
        is_same_type = original.awips_id == product.awips_id
        subjects = (run.alert(key).subject for key in sorted(originals) if is_same_type)
        subject = next(filter(None, subjects), "")
        self._keys |= originals
        for key in set(keys.values()):
            self._succeed(originals if is_same_type and not correction.tone_again else set(), key, subject)
        # It may mend the original's time, and is never late for that.
        heading = replace(product.heading, bbb="CCA")
        self.product = replace(product, heading=heading, issued=max(product.issued, original.issued))
        _undo_events(original, self.product, run)

    def _succeed(self, originals: set[str], key: str, subject: str) -> None:
        """Have an alert claim what its originals did, and count their tones as its own."""
        alert = self._run.alert(key)
        toned = dict(alert.toned)
        for label, areas in (pair for each in originals for pair in self._run.alert(each).toned.items()):
            toned[label] = areas.union(toned.get(label, ()))
        self._keys |= originals
        alert = replace(alert, subject=subject or alert.subject, toned=toned, corrected_by="")
        self._run.track_alert(alert, until=_last_time(self.product))

    def _mark_corrected(self, fingerprint: str) -> None:
        original = self._correction.original if self._correction else self.product
        for key in self._keys:
            alert = replace(self._run.alert(key), corrected_by=fingerprint)
            self._run.track_alert(alert, until=_last_time(original))

    def _narrow(self, old: Bulletin, spoken: set[Key]) -> None:
        run, left = self._run, tuple(claim for claim in old.claims if claim.key in spoken)
        if left == old.claims:
            return
        for code in sorted(set(old.areas) - {area for _, area in spoken}):
            area = run.config.areas.area(code, fire=old.fire)
            name = f"{area.name} ({code})" if area and area.name else code
            run.undo(f"the original is withdrawn from {name}", old.transmitter)
        if left:
            run.update(replace(old, claims=left))
            self._narrowed.append(old)
        elif old.standing is MessageState.LIVE:
            take_off_air(old, MessageState.WITHDRAWN, run)
        else:
            run.update(replace(old, standing=MessageState.SUPERSEDED))

    def _routed(self, draft: Bulletin, decisions: list[Decision], is_live: bool) -> Bulletin:
        if not draft.needs_approval:
            return draft
        # The forecaster has just read it, and the wrong words must not play on while it waits.
        if self._correction and is_live:
            record([draft], Approval.APPROVED, self._correction.by, self._run)
            return replace(draft, needs_approval=False, release_at=None, approved_by=self._correction.by)
        if stopped := next((each for each in decisions if each.approval.stops_countdown), None):
            record([draft], Approval.HELD, stopped.by, self._run)
            why = f"it has no countdown, since {stopped.by} {stopped.approval} the original"
            self._run.note(why, draft.transmitter, draft.segment)
            return replace(draft, release_at=None)
        return draft


def _guessed(product: Product, segment: Segment | None, run: PlanningRun) -> Bulletin | None:
    """The message that a feed's correction of a product that stands alone most likely means.

    It does not say. Its heading usually keeps the original's time; otherwise it is the latest in its areas.
    """
    ranked = []
    for transmitter in run.config.transmitters:
        options = run.config.options(run.config.product_key(product.awips_id), transmitter)
        if not options or (segment and segment.vtec and not options.ignore_vtec):
            continue
        served = coverage(transmitter, run.config.areas)
        areas = served.areas_of(segment, options, fire=False) if segment else (WHOLE_TRANSMITTER,)
        states = (MessageState.PENDING, MessageState.LIVE, MessageState.REMOVED, MessageState.REJECTED)
        for old in run.standing(transmitter.label, *states):
            if old.claims and old.claims[0].subject.startswith(f"{name_of(product)}@"):
                likeness = (
                    f"{old.issued:%d%H%M}" == product.heading.time,
                    not set(areas).isdisjoint(old.areas),
                )
                if any(likeness) and old.issued <= product.issued:
                    ranked.append((likeness, old.issued, old.number, old))
    return max(ranked)[-1] if ranked else None


def _undo_events(original: Product, correction: Product, run: PlanningRun) -> None:
    """Take back what the original last told of an event in an area, unless the correction tells of it too."""
    named = _named(correction, run)
    for (subject, area), action in _named(original, run).items():
        event = run.events.get(subject)
        state = event.areas.get(area) if event else None
        if not event or not state or (subject, area) in named or state.action is not action:
            continue
        if action.starts or state.issued == original.issued:
            # Dated back, so that it makes neither a further correction nor an earlier product look late.
            earlier = timedelta(minutes=1) if action.starts else LATEST_ARRIVAL
            undone = replace(state, action=Action.CAN, issued=state.issued - earlier)
            run.track(replace(event, areas={**event.areas, area: undone}))


def _named(product: Product, run: PlanningRun) -> dict[Key, Action]:
    tracker = Tracker(product, run)
    return {
        (tracker.event(segment, vtec).subject, area): vtec.action
        for segment in product.segments
        for vtec in (() if product.is_test else segment.vtec)
        for area in segment.areas
    }


def _last_time(product: Product) -> datetime:
    times = (*(segment.purge for segment in product.segments), *(vtec.end for vtec in product.vtec))
    return max([product.issued, *filter(None, times)])
