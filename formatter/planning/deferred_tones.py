"""Tones that sound later than they were due: after a blackout, a wait in pending, or a late issuance."""

from collections import defaultdict
from dataclasses import replace
from datetime import timedelta

from formatter.crs import Tone
from formatter.planning.bulletins import Bulletin, Claim, Kind, MessageState, UnheardTones
from formatter.planning.derived_messages import again, header_areas, narrowed
from formatter.planning.planning_run import PlanningRun
from formatter.planning.tones import blackout_end, configured_signal, toning_each_county_once
from formatter.planning.topics import News, Topic
from formatter.planning.unheard_tones import with_tones

# How long past a blackout's end a message is kept alive for its tones.
LIFE_AFTER_BLACKOUT = timedelta(hours=1)


def taking_tones(new: Bulletin, tones: UnheardTones | None, run: PlanningRun) -> Bulletin:
    """Return a message with the tones that an earlier one never sounded, where the event is in force."""
    if not tones:
        return new
    keys = frozenset(key for key in tones.keys & new.holding(run.now) if not run.has_ended(key))
    if tones.due and tones.due > run.now:
        keys -= new.toned_keys
        own = new.owed.keys if new.owed else frozenset()
        return with_later_tones(new, replace(tones, keys=keys | own)) if keys else new
    if not keys:
        return new
    if not new.crs.toned:
        run.note("toned, as the message before it never was", new.transmitter, new.segment)
    return replace(
        new,
        crs=with_tones(new.crs, tones, header_areas(new, keys, run)),
        sounds_for=new.toned_keys | keys,
        owed=new.owed and new.owed.without(keys),
        tones_of=new.tones_of if new.crs.toned else tones.alert,
    )


def with_later_tones(bulletin: Bulletin, tones: UnheardTones) -> Bulletin:
    """Return a message with tones to sound later. While its event lasts, it stays live to sound them."""
    crs = bulletin.crs
    if tones.due and crs.expires:
        wanted = tones.due + LIFE_AFTER_BLACKOUT
        ends = [min(c.until or wanted, wanted) for c in bulletin.claims if c.event and c.key in tones.keys]
        crs = replace(crs, expires=max([crs.expires, *(end for end in ends if end > tones.due)]))
    return replace(bulletin, crs=crs, owed=tones)


def toned_after_blackout(bulletin: Bulletin, run: PlanningRun) -> Bulletin | None:
    """Return a live message again with its tones, once the blackout is over."""
    tones = bulletin.owed
    if not tones or not tones.due or tones.due > run.now:
        return None
    copy = taking_tones(again(run.update(bulletin, owed=None), Kind.TONED_LATE, run), tones, run)
    return copy if copy.crs.toned else None


def toned_follow_ups(news: News, run: PlanningRun) -> list[Bulletin]:
    """Return toned copies of the live follow-ups whose issuance has come after them, too old to air itself.

    Pending follow-ups are toned in place.
    """
    if not news.late_issuances or run.is_history:
        return []
    claims: dict[int, list[Claim]] = defaultdict(list)  # by message, those on which it has the last word
    follow_ups = {}
    for claim, bulletin in run.last_word(news.transmitter.label).values():
        claims[bulletin.number].append(claim)
        follow_ups[bulletin.number] = bulletin
    topics = sorted(news.late_issuances, key=lambda topic: topic.rank)
    unheard = [(topic, tones) for topic in topics if (tones := _tones_of_issuance(topic, run))]
    copies = []
    for number, bulletin in sorted(follow_ups.items()):
        keys = {claim.key for claim in claims[number]}
        # A message has one SAME code, so only the gravest of its events is toned.
        topic, tones = next((pair for pair in unheard if pair[1].keys & keys), (None, None))
        if not (topic and tones):
            continue
        # The issuance may have had a segment for each of the message's areas.
        alike = (each for other, each in unheard if other.subject == topic.subject and each.due == tones.due)
        tones = replace(tones, keys=frozenset(key for each in alike for key in each.keys & keys))
        if bulletin.standing is MessageState.PENDING:
            run.update(taking_tones(bulletin, tones, run))
        elif bulletin.standing is MessageState.LIVE:
            copy = narrowed(again(bulletin, Kind.TONED_LATE, run), tuple(claims[number]), run)
            # It waits for a forecaster if the issuance would have.
            if not (topic.may_go_unattended and topic.options.automatic):
                copy = replace(copy, needs_approval=True, release_at=topic.release_time(run.now))
            copies.append(taking_tones(copy, tones, run))
    return toning_each_county_once([copy for copy in copies if copy.crs.toned or copy.owed], run)


def _tones_of_issuance(topic: Topic, run: PlanningRun) -> UnheardTones | None:
    """Return the tones that a late issuance would have had, if it came now."""
    signal, due = configured_signal(topic, topic.areas, run), blackout_end(topic, topic.areas[0], run)
    is_silent = signal.tone is Tone.NONE or (due and not topic.options.tone_after_blackout)
    return None if is_silent else signal.unheard(topic, due)
