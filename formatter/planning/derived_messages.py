"""Messages made from earlier ones."""

from collections.abc import Set
from dataclasses import replace
from datetime import timedelta

from formatter.crs import CallToAction, Tone
from formatter.crs.bmh import REMOVER_LIFE, remover
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin, Claim, Key, Kind, MessageState
from formatter.planning.coverage import coverage
from formatter.planning.planning_run import PlanningRun
from formatter.planning.removers import remover_pil
from formatter.wording import narrowing_notice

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
    """A copy for fewer events or areas, with tones, now or later, only for those that are left."""
    smaller = replace(bulletin, claims=claims)
    toned = bulletin.toned_keys & smaller.keys
    crs = replace(
        bulletin.crs,
        areas=header_areas(smaller, toned or smaller.keys, run),
        tone=bulletin.crs.tone if toned else Tone.NONE,
    )
    owed = bulletin.owed and bulletin.owed.without(bulletin.keys - smaller.keys)
    smaller = replace(smaller, crs=crs, sounds_for=toned, owed=owed)
    return smaller if set(smaller.areas) == set(bulletin.areas) else with_notice(smaller, run)


def without_tones(draft: Bulletin, areas: Set[str], run: PlanningRun) -> Bulletin:
    """A draft that tones none of these areas, now or later."""
    quiet = {key for key in draft.keys if key[1] in areas}
    if draft.owed and quiet:
        draft = replace(draft, owed=draft.owed.without(quiet))
    if quiet.isdisjoint(draft.toned_keys):
        return draft
    toned = draft.toned_keys - quiet
    crs = replace(draft.crs, areas=header_areas(draft, toned or draft.keys, run))
    return replace(draft, crs=crs if toned else replace(crs, tone=Tone.NONE), sounds_for=toned)


def remainder(old: Bulletin, claims: tuple[Claim, ...], run: PlanningRun) -> Bulletin:
    """A live message again, for what newer ones leave out. A farewell stays a farewell."""
    kind = Kind.UPGRADED if old.kind is Kind.UPGRADED else Kind.NARROWED
    return narrowed(again(old, kind, run), claims, run)


def with_notice(bulletin: Bulletin, run: PlanningRun) -> Bulletin:
    """A copy that opens with the areas that it is for, as its text names others too."""
    crs, audience = bulletin.crs, run.audience(bulletin.transmitter)
    notice = narrowing_notice(bulletin.areas, crs.language, audience, fire=bulletin.fire)
    text = f"{notice}\n\n{bulletin.own_words}"
    return replace(bulletin, crs=replace(crs, text=text), notice=notice)


def farewell(old: Bulletin, claims: tuple[Claim, ...], run: PlanningRun) -> Bulletin:
    """The message of an upgraded event once more, with ten minutes to live."""
    copy = replace(again(old, Kind.UPGRADED, run), claims=claims, owed=None)
    areas = header_areas(copy, copy.keys, run)
    return replace(
        copy,
        crs=replace(
            copy.crs,
            areas=areas,
            effective=run.minute,
            expires=run.minute + UPGRADE_LIFE,
            call_to_action=None,
        ),
    )


def removal(old: Bulletin, run: PlanningRun) -> Bulletin:
    """Return the message that takes `old` off an outside BMH: by R, or without an MRD as its twin."""
    copy = replace(again(old, Kind.REMOVAL, run), claims=(), owed=None, wants_mrd=old.crs.mrd is not None)
    crs = remover(
        copy.crs, run.minute, remover_pil(old, run.config) if copy.wants_mrd and old.has_file else ""
    )
    # BMH drops a file with the PIL, times, MRD and words of one that it has, so twins differ in expiry.
    others = (
        each.crs for each in run.standing(old.transmitter, MessageState.LIVE) if each.kind is Kind.REMOVAL
    )
    alike = [
        each.expires + _MINUTE for each in others if each.expires and each.mrd is None and each.pil == crs.pil
    ]
    return replace(
        copy, crs=crs if copy.wants_mrd else replace(crs, expires=max([run.minute + REMOVER_LIFE, *alike]))
    )


def joined(new: Bulletin, twin: Bulletin) -> Bulletin:
    """Two messages as one, where BMH could not tell them apart."""
    expiries = [each.crs.expires for each in (new, twin) if each.crs.expires]
    crs = replace(
        new.crs,
        text=f"{new.crs.text}\n\n{twin.crs.text}",
        expires=max(expiries) if len(expiries) == 2 else None,
    )
    kept = (claim for claim in twin.claims if claim.key not in new.keys)
    return replace(new, crs=crs, claims=(*new.claims, *kept), sounds_for=new.toned_keys)


def header_areas(bulletin: Bulletin, keys: frozenset[Key], run: PlanningRun) -> tuple[str, ...]:
    areas = tuple(dict.fromkeys(claim.area for claim in bulletin.claims if claim.key in keys))
    if areas == (WHOLE_TRANSMITTER,):
        return bulletin.crs.areas
    served = coverage(run.audience(bulletin.transmitter).transmitter, run.config.areas)
    return served.header_areas(areas, fire=bulletin.fire)
