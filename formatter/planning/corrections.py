"""Puts a correction or a CAP update in its original's place, and withdraws the original everywhere else."""

from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from formatter.config import TransmitterConfig
from formatter.planning.alerts import AlertKeys, Approval, Decision, TrackedAlert, alert_keys
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin, Key, MessageState
from formatter.planning.decisions import following_decisions, note_lost_edit
from formatter.planning.derived_messages import remainder
from formatter.planning.events import LATEST_ARRIVAL
from formatter.planning.planning_run import PlanningRun, Purpose
from formatter.planning.replacement import send_in_place, take_off_air
from formatter.planning.trace import Cause
from formatter.planning.track_events import Tracker
from formatter.products import Action, Product, Segment

# The messages that a later product can be about.
CORRECTABLE = (MessageState.PENDING, MessageState.LIVE, MessageState.REMOVED, MessageState.REJECTED)


@dataclass(frozen=True)
class Correction:
    """A forecaster's statement that a product corrects another."""

    original: Product
    by: str
    tone_again: bool = False  # for the areas that the original toned


class Originals:
    """The alerts whose place a product takes. Most products have none."""

    def __init__(
        self, product: Product, keys: AlertKeys, correction: Correction | None, run: PlanningRun
    ) -> None:
        self.product, self._correction, self._run = product, correction, run
        self._own = set(keys.values())
        self._keys: set[str] = set()  # of the originals
        self._narrowed: list[Bulletin] = []
        # Whether a later product has taken this one's place in turn.
        self._is_corrected = any(run.alert(key).corrected_by for key in self._own)
        if run.purpose is Purpose.REPLAY:
            self._keys = {key for key, each in run.alerts.items() if each.corrected_by == product.fingerprint}
        if correction:
            self._replace_product(correction)
        else:
            self._find(keys)
        self._keys -= self._own
        for key in self._keys:
            alert = replace(run.alert(key), corrected_by=product.fingerprint)
            run.track_alert(alert, until=_last_time(correction.original if correction else product))

    def make_way(self, transmitter: TransmitterConfig, drafts: list[Bulletin]) -> list[Bulletin]:
        """Withdraw what a transmitter's drafts do not replace, and apply people's decisions to the drafts."""
        spoken = {key for draft in drafts for key in draft.keys} if self._keys else set()
        was_live = self.withdraw(transmitter.label, spoken)
        decided = [each for draft in drafts if (each := following_decisions(draft, self._run))]
        return [self._routed(each, was_live=was_live) for each in decided]

    def withdraw(self, label: str, spoken: set[Key]) -> bool:
        """Take all but `spoken` from a transmitter's originals. Return whether one was on the air."""
        originals = [copy for key in sorted(self._keys) for copy in self._run.copies(key, label)]
        for old in originals:
            self._narrow(old, spoken)
        return any(old.standing is MessageState.LIVE for old in originals)

    def resend_narrowed(self) -> None:
        """Send again, for the areas that they still have, the originals whose correction must wait."""
        for old in filter(self._run.is_live, self._narrowed):
            send_in_place(old, remainder(old, self._run.current(old).claims, self._run), self._run)

    def _routed(self, draft: Bulletin, *, was_live: bool) -> Bulletin:
        """Send a correction's draft out, or hold it, according to what people decided about its originals."""
        run, label = self._run, draft.transmitter
        if run.purpose is Purpose.REPLAY or not (keys := sorted(self._keys or self._overtaken(draft))):
            return draft
        decisions = [run.alert(key).decision_on(label) for key in keys]
        lost = [edit for each in decisions if (edit := each.newest_edit)]
        for edit in lost:
            note_lost_edit(edit, label, run)
        if self._correction and draft.needs_approval and was_live:
            # The forecaster has just read it, and the wrong words must not play on while it waits.
            run.implied[Approval.APPROVED, self._correction.by].append(draft)
            return replace(draft, needs_approval=False, release_at=None, approved_by=self._correction.by)
        holders = [each.by for each in decisions if each.approval.stops_countdown]
        if not self._correction:  # it came from a feed, so nobody has seen a preview of what it undoes
            authors = [*(edit.by for edit in lost), *filter(None, (run.alert(key).corrector for key in keys))]
            _report_undone(draft, authors, decisions, run)
            holders += authors
        if holders and draft.needs_approval:
            run.implied[Approval.HELD, holders[0]].append(draft)
            why = f"it has no countdown, since {holders[0]} had dealt with the original"
            run.note(why, label, draft.segment)
            return replace(draft, release_at=None)
        return draft

    def _overtaken(self, draft: Bulletin) -> set[str]:
        """Return the alerts that last had the claims of a draft of a feed's correction."""
        if not (self.product.is_correction and self._run.purpose is Purpose.ARRIVAL):
            return set()
        messages = self._run.messages(draft.transmitter, *CORRECTABLE)
        earlier = [old for old in messages if old.keys & draft.keys]
        last = max((old.issued for old in earlier), default=None)
        return {old.alert for old in earlier if old.issued == last} - {draft.alert}

    def _find(self, keys: AlertKeys) -> None:
        """Find the originals of a product that comes from a feed."""
        if not self.product.is_correction or self._run.purpose is Purpose.REPLAY:
            return
        for segment in self.product.segments or (None,):
            key = keys[segment.number if segment else None]
            if not self._run.alert(key).subject and (original := _guessed(self.product, segment, self._run)):
                self._take_over({original.alert} - self._own, key, original.claims[0].subject)

    def _replace_product(self, correction: Correction) -> None:
        product, original, run = self.product, correction.original, self._run
        known = set(alert_keys(original).values())
        originals = known - self._own
        is_same_type = original.awips_id == product.awips_id
        subjects = (run.alert(key).subject for key in sorted(originals) if is_same_type)
        subject = next(filter(None, subjects), "")
        self._keys |= originals
        for key in self._own:
            self._take_over(originals if is_same_type and not correction.tone_again else set(), key, subject)
        for key in self._own - known:
            run.track_alert(replace(run.alert(key), corrector=correction.by))
        # It may correct the original's time to an earlier one, which must not make it late.
        heading = replace(product.heading, bbb="CCA")
        self.product = replace(product, heading=heading, issued=max(product.issued, original.issued))
        _undo_events(original, self.product, run)

    def _take_over(self, originals: set[str], key: str, subject: str) -> None:
        """Have an alert claim what its originals did, and count their tones as its own."""
        # An earlier wording is still on the air if its own correction was never approved.
        corrected = (each for each in self._run.alerts.values() if each.corrected_by)
        earlier = {each.key for each in corrected if subject and each.subject == subject}
        self._keys |= originals | earlier
        alert = self._run.alert(key)
        if alert.corrected_by:  # it goes back to an earlier wording, which starts afresh but for its tones
            alert = TrackedAlert(key, alert.forgotten_at, alert.subject, toned=alert.toned)
        self._run.track_alert(replace(alert, subject=subject or alert.subject))
        self._take_tones(originals, key)

    def _take_tones(self, originals: set[str], key: str) -> None:
        alert = self._run.alert(key)
        for original in originals:
            alert = alert.with_toned(self._run.alert(original).toned)
        self._run.track_alert(alert, until=_last_time(self.product))

    def _narrow(self, old: Bulletin, spoken: set[Key]) -> None:
        run, left = self._run, tuple(claim for claim in old.claims if claim.key in spoken)
        if left == old.claims:
            return
        for code in sorted(set(old.areas) - {area for _, area in spoken}):
            area = run.config.areas.area(code, fire=old.fire)
            name = f"{area.name} ({code})" if area and area.name else code
            run.undo(f"the original is withdrawn from {name}", old.transmitter)
        if left:
            run.update(old, claims=left)
            self._narrowed.append(old)
        elif old.standing is MessageState.LIVE:
            take_off_air(old, MessageState.WITHDRAWN, run)
        else:
            run.update(old, standing=MessageState.SUPERSEDED)


def record_displaced(run: PlanningRun) -> None:
    """Note where a corrected alert has left the air, so that no replay puts it back."""
    for old in run.messages(None, MessageState.REPLACED, MessageState.WITHDRAWN):
        alert, label = run.alert(old.alert), old.transmitter
        if alert.corrected_by and not old.is_shared_file and not run.copies(old.alert, label):
            run.track_alert(replace(alert, displaced=alert.displaced | {label}))


def _report_undone(draft: Bulletin, authors: list[str], decisions: list[Decision], run: PlanningRun) -> None:
    """Raise an alarm if a feed's correction lacks a person's words, or airs what they took off."""
    news = f"{draft.title} was corrected at its source"
    refusal = next((each for each in decisions if each.approval.is_refusal), None)
    if authors:
        run.alarm(Cause.LOST_EDIT, f"{news}, without {authors[0]}'s edit.")
    elif refusal and not draft.needs_approval:
        run.alarm(Cause.LOST_EDIT, f"{news}, and airs although {refusal.by} had {refusal.approval} it.")


def _guessed(product: Product, segment: Segment | None, run: PlanningRun) -> Bulletin | None:
    """The message that a feed's correction of a product that stands alone most likely means.

    Its heading usually keeps the original's time. Otherwise the latest message in its areas is taken.
    """
    ranked = []
    for transmitter in run.config.transmitters:
        options = run.config.options(run.config.product_key(product.awips_id), transmitter)
        if not options or (segment and segment.vtec and not options.ignore_vtec):
            continue
        served = run.coverage(transmitter)
        areas = served.areas_of(segment, options, fire=False) if segment else (WHOLE_TRANSMITTER,)
        for old in run.messages(transmitter.label, *CORRECTABLE):
            if old.stands_alone_as(product):
                likeness = f"{old.issued:%d%H%M}" == product.heading.time, bool(set(areas) & set(old.areas))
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
            run.track(event, {area: replace(state, action=Action.CAN, issued=state.issued - earlier)})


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
