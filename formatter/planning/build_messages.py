"""Drafts the messages that tell one transmitter a product's topics."""

import logging
import re
from dataclasses import replace
from datetime import datetime, timedelta
from itertools import chain

from formatter.config import TransmitterConfig
from formatter.crs import CallToAction, CrsMessage, Language, Tone
from formatter.hazards import CONVECTIVE_WATCHES
from formatter.planning.alerts import segments_alike, words_of
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin, OwedTones
from formatter.planning.coverage import coverage, everywhere, state_of, together
from formatter.planning.deferred_tones import owing
from formatter.planning.derived_messages import with_notice
from formatter.planning.local_reports import ROUNDUP, stations_for
from formatter.planning.new_information import NewsFinder
from formatter.planning.one_burst import toning_each_county_once
from formatter.planning.planning_run import PlanningRun
from formatter.planning.segment_events import Topic
from formatter.planning.shared_files import sharing
from formatter.planning.tones import Signal, blackout_on, raising_phrase, signal_on
from formatter.planning.trace import Cause
from formatter.products import Action, Product, Segment
from formatter.times import write_time
from formatter.wording import Audience, Script, WordingRequest, ZoneStatement, compose, storm_centre
from formatter.wording.tags import threat_of

logger = logging.getLogger(__name__)

_MARKUP = re.compile(r"\.\.\.|\*")
_ZONE_BY_ZONE = "TCV"  # it has a segment of some minutes for every zone, and a county may have six zones

_Told = tuple[Segment | None, list[Topic]]


def draft_messages(finder: NewsFinder, issued: datetime, run: PlanningRun) -> list[Bulletin]:
    """Draft one transmitter's messages. A segment that fails does not stop the others."""
    product, label = finder.product, finder.transmitter.label
    alike: dict[object, list[_Told]] = {}
    for segment in product.segments or (None,):
        try:
            if topics := finder.topics(segment):
                alike.setdefault(_sameness(product, segment, topics), []).append((segment, topics))
        except Exception as error:
            _report_failure(error, label, segment, run)
    drafts = []
    state = state_of((area for each in product.segments for area in each.areas), run.config) if alike else ""
    read_together = segments_alike(product) if alike else {}
    for group in alike.values():
        try:
            if draft := _Drafter(finder, group, state, read_together, run).draft(issued):
                drafts.append(draft)
        except Exception as error:
            _report_failure(error, label, group[0][0], run)
    return toning_each_county_once(drafts, run)


def _sameness(product: Product, segment: Segment | None, topics: list[Topic]) -> object:
    """A key that is equal for segments that would say the same, which are then read and toned once."""
    if not segment:
        return None
    # A watch is worded from its VTEC alone, and comes cut up by state, and into land and water.
    if all(topic.vtec and topic.vtec.hazard in CONVECTIVE_WATCHES for topic in topics):
        return *(topic.vtec for topic in topics), segment.purge
    topic, passage = topics[0], segment.passage
    if topic.vtec and product.category == _ZONE_BY_ZONE:
        events = ((each.vtec, raising_phrase(each.options.raise_tones_on, passage)) for each in topics)
        return *events, segment.purge, passage.headlines, passage.calls_to_action, passage.supplement
    if topic.vtec:
        return segment.number
    return words_of(passage), topic.subject, topic.action, topic.expiry(product, segment)


def _report_failure(error: Exception, transmitter: str, segment: Segment | None, run: PlanningRun) -> None:
    number = segment.number if segment else None
    logger.error("segment %s failed on %s", number, transmitter, exc_info=error)
    run.skip(f"it could not be formatted: {error!r}", transmitter, number)
    run.alarm(Cause.SEGMENT_FAILED, f"Segment {number or 1} could not be formatted: {error!r}.")


class _Drafter:
    """One transmitter's message for a segment, and for those that are read with it."""

    def __init__(
        self,
        finder: NewsFinder,
        group: list[_Told],
        state: str,
        alike: dict[int, list[Segment]],
        run: PlanningRun,
    ) -> None:
        (segment, first), *others = group
        topics = [topic.merged([more[i] for _, more in others]) for i, topic in enumerate(first)]
        self.group, self.state, self.alike = group, state, alike
        self.product, self.transmitter, self.fire = finder.product, finder.transmitter, finder.fire
        self.segment = segment
        self.number = segment.number if segment else None
        self.topics = topics
        self.run = run
        self.served = coverage(self.transmitter, run.config.areas)
        self.areas = tuple(dict.fromkeys(area for topic in topics for area in topic.areas))
        self.passage = segment.passage if segment else self.product.overview
        self.raising = {
            topic.subject: raising_phrase(topic.options.raise_tones_on, self.passage)
            for topic in topics
            if not topic.action.ends
        }

    def draft(self, issued: datetime) -> Bulletin | None:
        signals = [(topic, self._signal(topic)) for topic in self.topics]
        lead, signal = min(signals, key=lambda pair: (-pair[1].strength, pair[0].rank))
        expires = lead.expiry(self.product, self.segment)
        edit = self.run.alert(lead.alert).decision_on(self.transmitter.label).edit
        if edit and edit.crs.expires and "expires" in edit.fields:
            expires = edit.crs.expires
        if expires <= self.run.now:
            self._skip(f"it expired at {write_time(expires)}")
            self.run.alarm(
                Cause.EXPIRED, f"{lead.options.name} had already expired, at {write_time(expires)}."
            )
            return None
        script = self._script(lead, self.transmitter, self.areas)
        for note in script.notes:
            self._note(note)
        if not script.text:
            self._skip("; ".join(script.notes) or "it has nothing that can be spoken")
            return None
        signal = Signal(signal.tone, any(each.interrupt for _, each in signals), signal.areas)
        sounded, owed = self._after_blackout(lead, signal)
        needs_approval = self._needs_approval(lead, signal)
        bulletin = Bulletin(
            transmitter=self.transmitter.label,
            title=lead.options.name,
            crs=self._message(lead, sounded, script, expires),
            issued=issued,
            claims=tuple(
                claim
                for topic in self.topics
                for claim in topic.claims(raised=bool(self.raising.get(topic.subject)))
            ),
            needs_approval=needs_approval,
            release_at=lead.release_time(self.run.now) if needs_approval else None,
            threat=threat_of(self.passage, lead.vtec.hazard) if lead.vtec and not lead.action.ends else "",
            wants_mrd=bool(lead.vtec) or lead.options.use_mrd,
            etn=lead.vtec.etn if lead.vtec else None,
            segment=self.number,
            fire=self.fire,
            upgrades=self._upgrades(),
            sounds_for=frozenset((lead.subject, area) for area in sounded.areas),
            shared_text=self._shared_text(lead, script),
            alert=lead.alert,
            alert_text=self._alert_text(lead)
            if needs_approval or self.run.alert(lead.alert).decisions
            else "",
        )
        if all(topic.is_partial for topic in self.topics):
            bulletin = with_notice(bulletin, self.run)
        return owing(bulletin, owed) if owed else bulletin

    def _message(self, lead: Topic, signal: Signal, script: Script, expires: datetime) -> CrsMessage:
        options, toned = lead.options, set(signal.areas)
        node = self.run.config.node or self.product.office[1:]
        # SAME addresses every area of the header, so a toned message lists only those that it wakes.
        areas = self._header_areas(tuple(area for area in self.areas if area in toned) or self.areas)
        has_call = script.timed_call and not lead.action.ends
        return CrsMessage(
            pil=f"{node}{self._nnn(lead, signal)}{self.transmitter.pil_ending(options, self.state)}",
            created=self.run.minute,
            effective=self.run.minute,
            expires=expires,
            text=script.text,
            language=script.language,
            tone=signal.tone if areas else Tone.NONE,
            interrupt=signal.interrupt,
            areas=areas,
            periodicity=timedelta(minutes=options.periodicity_minutes) or None,
            storage=options.storage,
            save=options.save,
            confirm=options.confirm,
            call_to_action=CallToAction(options.timed_call_minutes, script.timed_call) if has_call else None,
        )

    def _needs_approval(self, lead: Topic, signal: Signal) -> bool:
        if not all(topic.may_go_unattended for topic in self.topics):
            return True
        if signal.tone is not Tone.NONE:
            return not lead.options.automatic
        # One event that may go out by itself is not held up by its companions.
        standing = [topic for topic in self.topics if not topic.action.ends] or self.topics
        return not any(topic.options.automatic for topic in standing)

    def _upgrades(self) -> frozenset[str]:
        if all(topic.action.ends for topic in self.topics):
            return frozenset()
        downgraded = any(topic.action.starts for topic in self.topics)
        giving_way = (Action.UPG, Action.CAN) if downgraded else (Action.UPG,)
        return frozenset(topic.subject for topic in self.topics if topic.action in giving_way)

    def _nnn(self, lead: Topic, signal: Signal) -> str:
        options = lead.options
        # An extended or corrected warning is the warning again, not a statement about it.
        reissued = lead.action in (Action.EXT, Action.COR) and self.product.category == options.nnn
        raised = signal.tone is not Tone.NONE and self.raising.get(lead.subject)
        is_issuance = lead.action.starts or reissued or raised or not lead.vtec
        return options.nnn if is_issuance else options.follow_up_nnn

    def _header_areas(self, areas: tuple[str, ...]) -> tuple[str, ...]:
        if areas == (WHOLE_TRANSMITTER,):
            return self.served.own_areas()
        return self.served.header_areas(areas, fire=self.fire)

    def _signal(self, topic: Topic) -> Signal:
        is_past = topic.vtec and topic.vtec.end and topic.vtec.end <= self.run.now
        if self.product.is_test or (is_past and not topic.action.ends):
            return Signal()
        usual = self._usual_signal(topic, topic.areas)
        if self.run.is_history or (self.product.cap and not self.product.cap.may_tone):
            if usual.tone is not Tone.NONE:
                why = "it was issued long before the feed began" if self.run.is_history else "EAS is blocked"
                self._note(f"not toned: {why}")
            return Signal(interrupt=usual.interrupt and not self.run.is_history)
        if usual.tone is not Tone.NONE and (quiet := [area for area in usual.areas if area in topic.quiet]):
            self._note(f"not toned for {' '.join(quiet)}: a repeat, or a follow-up that had no issuance")
            rest = self._usual_signal(topic, tuple(area for area in topic.areas if area not in topic.quiet))
            usual = replace(rest, interrupt=usual.interrupt)
        phrase = self.raising.get(topic.subject)
        if phrase and (areas := [area for area in topic.areas if area not in topic.raised]):
            self._note(f"tones raised by “{phrase}”")
            return Signal(Tone.ALERT, True, tuple(dict.fromkeys((*areas, *usual.areas))))
        return usual

    def _usual_signal(self, topic: Topic, areas: tuple[str, ...]) -> Signal:
        if (box := topic.options.tone_box) and areas:
            centre = storm_centre(self.product)
            inside = bool(centre and box.holds(*centre))
            self._note(f"the storm's centre is {'inside' if inside else 'not inside'} the tone box")
            return Signal(Tone.ALERT, True, areas) if inside and topic.action.starts else Signal()
        known = self.run.config.areas
        return signal_on(self.transmitter, topic.options, topic.action, areas, known, fire=self.fire)

    def _after_blackout(self, lead: Topic, signal: Signal) -> tuple[Signal, OwedTones | None]:
        """The signal to send now, and the tones to send later. An emergency is never blacked out."""
        options, known = lead.options, self.run.config.areas
        if signal.tone is Tone.NONE or self.raising.get(lead.subject):
            return signal, None
        ends = blackout_on(self.transmitter, options, self.areas[0], known, self.run.now, fire=self.fire)
        if not ends:
            return signal, None
        self._note(f"not toned: blackout until {write_time(ends)}")
        keys = frozenset((lead.subject, area) for area in signal.areas)
        owed = OwedTones(self._nnn(lead, signal), signal.tone, signal.interrupt, keys, ends, lead.alert)
        return Signal(interrupt=signal.interrupt), owed if options.tone_after_blackout else None

    def _script(self, lead: Topic, transmitter: TransmitterConfig, areas: tuple[str, ...]) -> Script:
        ordered = [lead, *sorted((topic for topic in self.topics if topic is not lead), key=lambda t: t.rank)]
        # Two segments of one outlook would otherwise sound like two outlooks that disagree.
        hearer = self.transmitter if transmitter.covers_everything else transmitter
        has_others = not lead.vtec and self._has_other_segments(lead, hearer)
        request = WordingRequest(
            product=self.product,
            segment=self.segment,
            vtec=tuple(topic.vtec for topic in ordered if topic.vtec),
            areas=areas if self.segment else (),
            options=replace(lead.options, area_list=True) if has_others else lead.options,
            audience=Audience(self.run.config, transmitter, self.run.now),
            statements=self._statements(),
            observations=stations_for(self.product, self.transmitter, lead.options, self.run.config)
            if self.product.category == ROUNDUP
            else (),
            is_dangerous_watch=any(self.run.is_dangerous_watch(each.vtec) for each in ordered if each.vtec),
        )
        try:
            return compose(request)
        except Exception:
            # Rough words are better than no warning.
            logger.exception("could not word %s", self.product.awips_id)
            self.run.alarm(
                Cause.SEGMENT_FAILED, f"{lead.options.name} could not be worded, and is read as it came."
            )
            passage = self.passage
            bodies = [each.text for each in request.statements] or [passage.body]
            words = ". ".join((lead.options.name, *passage.headlines, *bodies, passage.calls_to_action))
            language = Language.SPANISH if self.product.spanish else Language.ENGLISH
            return Script(" ".join(_MARKUP.sub(", ", words).split()), language)

    def _has_other_segments(self, lead: Topic, transmitter: TransmitterConfig) -> bool:
        """Whether the transmitter also has a segment of this product that says something else."""
        served, alike = coverage(transmitter, self.run.config.areas), self.alike.get(self.number or 0)
        others = (each for each in self.product.segments if self.alike[each.number] is not alike)
        return any(served.areas_of(each, lead.options, fire=self.fire) for each in others)

    def _shared_text(self, lead: Topic, script: Script) -> str:
        """Return the words of the one file for all transmitters with this PIL, if there are several."""
        config = self.run.config
        key = lead.vtec.hazard if lead.vtec else config.product_key(self.product.awips_id)
        if not (sharers := sharing(config, key, self.transmitter, self.state)):
            return ""
        return (self._text_for(together(sharers), lead) if sharers[1:] else "") or script.text

    def _alert_text(self, lead: Topic) -> str:
        """Return the words for all of the alert's areas, which a forecaster edits for every copy at once."""
        if not self.segment or self.transmitter.covers_everything:
            return ""
        return self._text_for(everywhere(self.transmitter.language), lead)

    def _text_for(self, everyone: TransmitterConfig, lead: Topic) -> str:
        segments = {each.number: each for each, _ in self.group if each}
        segments |= {each.number: each for number in segments for each in self.alike[number]}
        served = coverage(everyone, self.run.config.areas)
        areas = (served.areas_of(each, lead.options, fire=self.fire) for _, each in sorted(segments.items()))
        return self._script(lead, everyone, tuple(dict.fromkeys(chain(*areas)))).text

    def _statements(self) -> tuple[ZoneStatement, ...]:
        if self.product.category != _ZONE_BY_ZONE or len(self.group) == 1:
            return ()
        return tuple(ZoneStatement(topics[0].areas, each.passage.body) for each, topics in self.group if each)

    def _note(self, text: str) -> None:
        self.run.note(text, self.transmitter.label, self.number)

    def _skip(self, reason: str) -> None:
        self.run.skip(reason, self.transmitter.label, self.number)
