"""The handlers of civil alerts, which can come both as text and as CAP, and of what else CAP adds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from formatter.config import ProductOptions, TransmitterConfig
from formatter.planning.alerts import AlertKeys
from formatter.planning.bulletins import Bulletin, Claim, MessageState, subject_of
from formatter.planning.corrections import CORRECTABLE, Correction, Originals
from formatter.planning.planning_run import LastWord, PlanningRun, Purpose
from formatter.planning.text_products import TextProduct
from formatter.planning.topics import Topic
from formatter.planning.trace import Cause
from formatter.products import Action, Product
from formatter.products.product import CapFacts
from formatter.products.ugc import is_statewide

_CIVIL_EMERGENCY = "CEM"
_BOTH_FORMS_WITHIN = timedelta(minutes=30)
_LEAST_LIKENESS = 0.6  # the share of the shorter one's words that both have


class CivilAlert(TextProduct):
    """An evacuation order or the like. An area hears it once, in whichever form comes first."""

    is_alert = True
    other_form = "a CAP alert"

    def areas_in_need(self, topic: Topic, last_word: LastWord) -> tuple[str, ...]:
        product, own = self.product, _words(f"{topic.passage.body} {topic.passage.calls_to_action}")

        def is_other_form(claim: Claim, old: Bulletin) -> bool:
            is_alike = claim.category == product.category and not (claim.is_test or claim.ended)
            is_near = abs(old.issued - product.issued) <= _BOTH_FORMS_WITHIN
            if not (topic.segment and is_alike and is_near and bool(claim.cap_key) != bool(product.cap)):
                return False
            said = _words(old.crs.text)
            return len(own & said) >= _LEAST_LIKENESS * min(len(own), len(said)) > 0

        told = {claim.area for claim, old in last_word.values() if is_other_form(claim, old)}
        if had := " ".join(sorted(told.intersection(topic.areas))):
            self.run.skip(f"{had} already had it as {self.other_form}", *topic.place)
        return tuple(area for area in topic.areas if area not in told)


class _Referenced(Originals):
    """The alerts that a CAP alert updates or cancels."""

    def __init__(
        self, product: Product, keys: AlertKeys, correction: Correction | None, run: PlanningRun
    ) -> None:
        facts = _facts(product)
        self._messages = []  # theirs, and those of their updates so far
        for old in run.messages(None, *CORRECTABLE) if facts.references else ():
            claimed = {claim.cap_key for claim in old.claims}
            is_earlier = old.issued <= product.issued and facts.key not in claimed
            if is_earlier and not old.is_shared_file and not claimed.isdisjoint(facts.references):
                self._messages.append(old)
        super().__init__(product, keys, correction, run)

    def make_way(self, transmitter: TransmitterConfig, drafts: list[Bulletin]) -> list[Bulletin]:
        # An update that cannot air where it is meant to must not silence its alert.
        served, fire = self._run.coverage(transmitter), self.product.uses_fire_zones
        areas = (area for segment in self.product.segments for area in segment.areas)
        own_areas = (area for area in areas if is_statewide(area) or served.serves(area, fire=fire))
        if not (drafts or self._is_corrected) and any(own_areas):
            return []
        return super().make_way(transmitter, [self._claiming_earlier(draft) for draft in drafts])

    def _find(self, keys: AlertKeys) -> None:
        run = self._run
        is_replay = run.purpose is Purpose.REPLAY  # a transmitter may have been away when the update came

        def is_current(old: Bulletin) -> bool:
            """One that has been updated already matters only while it plays on, and not ahead of its turn."""
            by = run.alert(old.alert).corrected_by
            is_ahead = is_replay and by not in run.products
            return not by or (old.standing is MessageState.LIVE and not is_ahead)

        originals = [] if self._is_corrected and not is_replay else list(filter(is_current, self._messages))
        self._keys |= {old.alert for old in originals}
        # An update to another event is toned as a new alert.
        if alike := {old.alert for old in originals if old.stands_alone_as(self.product)}:
            for key in self._own:
                self._take_tones(alike, key)

    def _claiming_earlier(self, draft: Bulletin) -> Bulletin:
        """Return an update's draft, which in its areas also speaks for every earlier version of the alert.

        It thus replaces them, and a later cancellation finds it whichever of them that names.
        """
        if not draft.claims[0].cap_key:
            return draft
        subjects = {claim.subject for old in self._messages for claim in old.claims}
        subjects |= {subject_of(self.product, key) for key in _facts(self.product).references}
        subjects.discard(draft.claims[0].subject)
        earlier = (Claim(subject, area) for subject in sorted(subjects) for area in draft.areas)
        return replace(draft, claims=(*draft.claims, *earlier))


class CapAlert(CivilAlert):
    """An alert in the Common Alerting Protocol. It names the alerts that it updates or cancels."""

    originals_type = _Referenced
    other_form = "a text product"
    yields_to_text = True

    def admit(self, transmitters: Sequence[TransmitterConfig]) -> bool:
        facts, run = _facts(self.product), self.run
        self.may_tone = facts.may_tone
        if facts.bar:
            run.skip(facts.bar)
            return False
        if facts.cancels and not self.product.vtec:
            cancelled = self.find_originals()
            for transmitter in transmitters:
                cancelled.withdraw(transmitter.label, set())
            run.skip("it cancels earlier alerts, and is not read out")
            return False
        is_admitted = super().admit(transmitters)
        if is_admitted and (others := ", ".join(facts.other_events)):
            run.note(f"only its first event is read, and not {others}")
            run.alarm(Cause.SEGMENT_FAILED, f"Only its first event airs, and not its part for {others}.")
        return is_admitted

    def options(self, transmitter: TransmitterConfig) -> ProductOptions | None:
        """Return its options. An alert from outside the NWS waits wherever a civil emergency would."""
        if not (options := super().options(transmitter)):
            return None
        options = replace(options, area_list=True, calls_to_action=True)
        civil = self.run.config.options(_CIVIL_EMERGENCY, transmitter)
        if _facts(self.product).is_from_nws or not options.automatic or (civil and civil.automatic):
            return options
        return replace(options, automatic=False, release_minutes=civil.release_minutes if civil else 0)

    def own_key(self, options: ProductOptions) -> str:
        return _facts(self.product).key

    def areas_in_need(self, topic: Topic, last_word: LastWord) -> tuple[str, ...]:
        return topic.areas if _facts(self.product).references else super().areas_in_need(topic, last_word)

    def is_newer(self, message: Bulletin, subject: str) -> bool:
        # A message that has another subject first is this alert's update, whatever its time.
        return super().is_newer(message, subject) or message.claims[0].subject != subject

    def action_and_quiet_areas(
        self, areas: tuple[str, ...], earlier: Mapping[str, Bulletin], last_word: LastWord
    ) -> tuple[Action, set[str]]:
        references = _facts(self.product).references
        updated = (pair for pair in last_word.values() if pair[0].cap_key in references)
        return Action.NEW, {
            *earlier,
            *(claim.area for claim, old in updated if old.stands_alone_as(self.product)),
        }


def _facts(product: Product) -> CapFacts:
    assert product.cap
    return product.cap


def _words(text: str) -> set[str]:
    return set(re.findall(r"[a-z]{4,}", text.lower()))
