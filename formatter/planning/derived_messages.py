"""Messages made from earlier ones."""

from collections.abc import Set
from dataclasses import replace
from datetime import timedelta

from formatter.crs import CallToAction, Tone
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin, Claim, Key, Kind, MessageState
from formatter.planning.planning_run import PlanningRun
from formatter.wording import Audience, narrowing_notice

UPGRADE_LIFE = timedelta(minutes=10)

_MINUTE = timedelta(minutes=1)


def again(bulletin: Bulletin, kind: Kind, run: PlanningRun) -> Bulletin:
    """The same words as a new message, without tones."""
    crs = replace(
        bulletin.crs,
        created=run.minute,
        effective=max(run.minute, bulletin.crs.effective),
        mrd=None,
        replaces=(),
        follows=(),
        tone=Tone.NONE,
        interrupt=False,
        call_to_action=call_left(bulletin, run),
    )
    return replace(
        bulletin,
        crs=crs,
        kind=kind,
        standing=MessageState.PENDING,
        needs_approval=False,
        release_at=None,
        ceded=frozenset(),
        upgrades=frozenset(),
        sounds_for=frozenset(),
        copy_of=bulletin.number,
        replaced_by=None,
        bmh_text="",
        filed_as=None,
        tones_of="",
    )


def call_left(bulletin: Bulletin, run: PlanningRun) -> CallToAction | None:
    """Return a message's timed call to action with the minutes that it has left, if it has any."""
    call, past = bulletin.crs.call_to_action, max(run.minute - bulletin.crs.effective, timedelta())
    minutes = call.minutes - past // _MINUTE if call else 0
    return replace(call, minutes=minutes) if call and minutes > 0 else None


def narrowed(bulletin: Bulletin, claims: tuple[Claim, ...], run: PlanningRun) -> Bulletin:
    """Return a copy for fewer events or areas, with tones, now or later, only for those that are left."""
    dropped = bulletin.keys - {claim.key for claim in claims}
    smaller = replace(bulletin, claims=claims, owed=bulletin.owed and bulletin.owed.without(dropped))
    smaller = toning_only(smaller, bulletin.toned_keys & smaller.keys, run)
    return smaller if set(smaller.areas) == set(bulletin.areas) else with_notice(smaller, run)


def without_tones(draft: Bulletin, quiet: Set[Key], run: PlanningRun) -> Bulletin:
    """Return a draft that tones none of these claims, now or later."""
    if draft.owed and quiet:
        draft = replace(draft, owed=draft.owed.without(quiet))
    return toning_only(draft, draft.toned_keys - quiet, run) if quiet and quiet & draft.toned_keys else draft


def toning_only(bulletin: Bulletin, toned: frozenset[Key], run: PlanningRun) -> Bulletin:
    """Return a message whose header names the areas that it still tones, or without tones all its areas."""
    areas = header_areas(bulletin, toned or bulletin.keys, run)
    crs = replace(bulletin.crs, areas=areas, tone=bulletin.crs.tone if toned else Tone.NONE)
    return replace(bulletin, crs=crs, sounds_for=toned)


def remainder(old: Bulletin, claims: tuple[Claim, ...], run: PlanningRun) -> Bulletin:
    """Return a live message again, for what newer ones leave out."""
    kind = Kind.UPGRADED if old.kind is Kind.UPGRADED else Kind.NARROWED
    return narrowed(again(old, kind, run), claims, run)


def with_notice(bulletin: Bulletin, run: PlanningRun) -> Bulletin:
    """A copy that opens with the areas that it is for, as its text names others too."""
    crs, audience = bulletin.crs, Audience(run.config, run.transmitter(bulletin.transmitter), run.now)
    notice = narrowing_notice(bulletin.areas, crs.language, audience, fire=bulletin.fire)
    text = f"{notice}\n\n{bulletin.own_words}"
    return replace(bulletin, crs=replace(crs, text=text), notice=notice)


def upgraded(old: Bulletin, claims: tuple[Claim, ...], run: PlanningRun) -> Bulletin:
    """Return the message of an upgraded event once more, with ten minutes to live."""
    copy = replace(again(old, Kind.UPGRADED, run), claims=claims, owed=None)
    areas, expires = header_areas(copy, copy.keys, run), run.minute + UPGRADE_LIFE
    crs = replace(copy.crs, areas=areas, effective=run.minute, expires=expires, call_to_action=None)
    return replace(copy, crs=crs)


def joined(new: Bulletin, old: Bulletin) -> Bulletin:
    """Two messages as one, where BMH could not tell them apart."""
    expiries = [each.crs.expires for each in (new, old) if each.crs.expires]
    expires = max(expiries) if len(expiries) == 2 else None
    crs = replace(new.crs, text=f"{new.crs.text}\n\n{old.crs.text}", expires=expires)
    kept = (claim for claim in old.claims if claim.key not in new.keys)
    return replace(new, crs=crs, claims=(*new.claims, *kept), sounds_for=new.toned_keys)


def header_areas(bulletin: Bulletin, keys: frozenset[Key], run: PlanningRun) -> tuple[str, ...]:
    areas = tuple(dict.fromkeys(claim.area for claim in bulletin.claims if claim.key in keys))
    if areas == (WHOLE_TRANSMITTER,):
        return bulletin.crs.areas
    return run.coverage(run.transmitter(bulletin.transmitter)).header_areas(areas, fire=bulletin.fire)
