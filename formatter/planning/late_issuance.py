"""Tones an event whose issuance has arrived after its own follow-up.

The issuance is too old to air, so the follow-up goes out again with the tones.
"""

from collections import defaultdict
from dataclasses import replace

from formatter.crs import Tone
from formatter.planning.bulletins import Bulletin, Claim, Kind, OwedTones, Standing
from formatter.planning.copies import again, narrowed
from formatter.planning.ledger import Ledger
from formatter.planning.news import NewsFinder
from formatter.planning.one_burst import toning_each_county_once
from formatter.planning.owed import inheriting
from formatter.planning.tones import blackout_on, signal_on
from formatter.planning.topics import Topic


def toned_follow_ups(finder: NewsFinder, ledger: Ledger) -> list[Bulletin]:
    """Toned copies of the live messages that came before their issuance. Pending ones are toned in place."""
    if not finder.late_issuances:
        return []
    claims: dict[int, list[Claim]] = defaultdict(list)  # by message, those on which it has the last word
    follow_ups = {}
    for claim, bulletin in ledger.last_word(finder.transmitter.label).values():
        claims[bulletin.number].append(claim)
        follow_ups[bulletin.number] = bulletin
    topics = sorted(finder.late_issuances, key=lambda topic: topic.rank)
    debts = [(topic, owed) for topic in topics if (owed := _owed(topic, finder, ledger))]
    copies = []
    for number, bulletin in sorted(follow_ups.items()):
        keys = {claim.key for claim in claims[number]}
        # A message has one SAME code, so only the gravest of its events is toned.
        topic, owed = next((debt for debt in debts if debt[1].keys & keys), (None, None))
        if not (topic and owed):
            continue
        owed = replace(owed, keys=owed.keys & keys)
        if bulletin.standing is Standing.PENDING:
            ledger.update(inheriting(bulletin, owed, ledger))
        elif bulletin.standing is Standing.LIVE:
            copy = narrowed(again(bulletin, Kind.TONED_LATE, ledger), tuple(claims[number]), ledger)
            copies.append(_routed(inheriting(copy, owed, ledger), topic, ledger))
    return toning_each_county_once([copy for copy in copies if copy.crs.toned or copy.owed], ledger)


def _owed(topic: Topic, finder: NewsFinder, ledger: Ledger) -> OwedTones | None:
    """The tones that the issuance would have had, if it came now."""
    options, transmitter, known = topic.options, finder.transmitter, ledger.config.areas
    signal = signal_on(transmitter, options, topic.action, topic.areas, known, fire=finder.fire)
    due = blackout_on(transmitter, options, topic.areas[0], known, ledger.now, fire=finder.fire)
    if signal.tone is Tone.NONE or (due and not options.tone_after_blackout):
        return None
    keys = frozenset((topic.subject, area) for area in signal.areas)
    return OwedTones(options.nnn, signal.tone, signal.interrupt, keys, due)


def _routed(copy: Bulletin, topic: Topic, ledger: Ledger) -> Bulletin:
    """Tones that would have waited for a forecaster still do."""
    if topic.may_go_unattended and topic.options.automatic:
        return copy
    return replace(copy, needs_approval=True, release_at=topic.release_time(ledger.now))
