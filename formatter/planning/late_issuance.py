"""Tones an event whose issuance has arrived after its own follow-up.

The issuance is too old to air, so the follow-up goes out again with the tones.
"""

from collections import defaultdict
from dataclasses import replace

from formatter.crs import Tone
from formatter.planning.bulletins import Bulletin, Claim, Kind, MessageState, OwedTones
from formatter.planning.deferred_tones import inheriting
from formatter.planning.derived_messages import again, narrowed
from formatter.planning.new_information import NewsFinder
from formatter.planning.one_burst import toning_each_county_once
from formatter.planning.planning_run import PlanningRun
from formatter.planning.segment_events import Topic
from formatter.planning.tones import blackout_on, signal_on


def toned_follow_ups(finder: NewsFinder, run: PlanningRun) -> list[Bulletin]:
    """Toned copies of the live messages that came before their issuance. Pending ones are toned in place."""
    if not finder.late_issuances:
        return []
    claims: dict[int, list[Claim]] = defaultdict(list)  # by message, those on which it has the last word
    follow_ups = {}
    for claim, bulletin in run.last_word(finder.transmitter.label).values():
        claims[bulletin.number].append(claim)
        follow_ups[bulletin.number] = bulletin
    topics = sorted(finder.late_issuances, key=lambda topic: topic.rank)
    debts = [(topic, owed) for topic in topics if (owed := _owed(topic, finder, run))]
    copies = []
    for number, bulletin in sorted(follow_ups.items()):
        keys = {claim.key for claim in claims[number]}
        # A message has one SAME code, so only the gravest of its events is toned.
        topic, owed = next((debt for debt in debts if debt[1].keys & keys), (None, None))
        if not (topic and owed):
            continue
        # The issuance may have had a segment for each of the message's areas.
        alike = (
            each.keys for other, each in debts if other.subject == topic.subject and each.due == owed.due
        )
        owed = replace(owed, keys=frozenset().union(*alike) & keys)
        if bulletin.standing is MessageState.PENDING:
            run.update(inheriting(bulletin, owed, run))
        elif bulletin.standing is MessageState.LIVE:
            copy = narrowed(again(bulletin, Kind.TONED_LATE, run), tuple(claims[number]), run)
            copies.append(_routed(inheriting(copy, owed, run), topic, run))
    return toning_each_county_once([copy for copy in copies if copy.crs.toned or copy.owed], run)


def _owed(topic: Topic, finder: NewsFinder, run: PlanningRun) -> OwedTones | None:
    """The tones that the issuance would have had, if it came now."""
    options, transmitter, known = topic.options, finder.transmitter, run.config.areas
    signal = signal_on(transmitter, options, topic.action, topic.areas, known, fire=finder.fire)
    due = blackout_on(transmitter, options, topic.areas[0], known, run.now, fire=finder.fire)
    if signal.tone is Tone.NONE or (due and not options.tone_after_blackout):
        return None
    keys = frozenset((topic.subject, area) for area in signal.areas)
    return OwedTones(options.nnn, signal.tone, signal.interrupt, keys, due, topic.alert)


def _routed(copy: Bulletin, topic: Topic, run: PlanningRun) -> Bulletin:
    """Put the copy in pending if the issuance's tones would have waited for a forecaster."""
    if topic.may_go_unattended and topic.options.automatic:
        return copy
    return replace(copy, needs_approval=True, release_at=topic.release_time(run.now))
