"""Tones that have yet to sound, because of a blackout or because their message never left pending."""

from dataclasses import replace
from datetime import timedelta

from formatter.planning.bulletins import Bulletin, Kind, OwedTones
from formatter.planning.derived_messages import again, header_areas
from formatter.planning.planning_run import PlanningRun
from formatter.planning.unheard_tones import with_tones

# How long past a blackout's end a message is kept alive for its tones.
LIFE_AFTER_BLACKOUT = timedelta(hours=1)


def inheriting(heir: Bulletin, owed: OwedTones | None, run: PlanningRun) -> Bulletin:
    """Take over the tones that an earlier message never sounded, where the event still stands."""
    if not owed:
        return heir
    keys = frozenset(key for key in owed.keys & heir.holding(run.now) if not run.has_ended(key))
    if owed.due and owed.due > run.now:
        keys -= heir.toned_keys
        own = heir.owed.keys if heir.owed else frozenset()
        return owing(heir, replace(owed, keys=keys | own)) if keys else heir
    if not keys:
        return heir
    if not heir.crs.toned:
        run.note("toned, as the message before it never was", heir.transmitter, heir.segment)
    return replace(
        heir,
        crs=with_tones(heir.crs, owed, header_areas(heir, keys, run)),
        sounds_for=heir.toned_keys | keys,
        owed=heir.owed and heir.owed.without(keys),
        tones_of=heir.tones_of if heir.crs.toned else owed.alert,
    )


def owing(bulletin: Bulletin, owed: OwedTones) -> Bulletin:
    """Return a message with tones to sound later. While its event stands, it stays live to sound them."""
    crs = bulletin.crs
    if owed.due and crs.expires:
        wanted = owed.due + LIFE_AFTER_BLACKOUT
        ends = [min(c.until or wanted, wanted) for c in bulletin.claims if c.event and c.key in owed.keys]
        crs = replace(crs, expires=max([crs.expires, *(end for end in ends if end > owed.due)]))
    return replace(bulletin, crs=crs, owed=owed)


def toned_late(bulletin: Bulletin, run: PlanningRun) -> Bulletin | None:
    """A live message again with its tones, once the blackout is over."""
    owed = bulletin.owed
    if not owed or not owed.due or owed.due > run.now:
        return None
    run.update(replace(bulletin, owed=None))
    copy = inheriting(replace(again(bulletin, Kind.TONED_LATE, run), owed=None), owed, run)
    return copy if copy.crs.toned else None
