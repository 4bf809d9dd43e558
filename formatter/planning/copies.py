"""Messages made from earlier ones."""

from dataclasses import replace
from datetime import timedelta

from formatter.crs import CallToAction, Tone
from formatter.crs.bmh import REMOVER_LIFE, remover
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Bulletin, Claim, Key, Kind, Standing
from formatter.planning.coverage import coverage
from formatter.planning.ledger import Ledger
from formatter.wording import narrowing_notice

UPGRADE_LIFE = timedelta(minutes=10)

_MINUTE = timedelta(minutes=1)


def again(bulletin: Bulletin, kind: Kind, ledger: Ledger) -> Bulletin:
    """The same words as a new message, without tones."""
    crs = replace(
        bulletin.crs,
        created=ledger.minute,
        effective=max(ledger.minute, bulletin.crs.effective),
        mrd=None,
        replaces=(),
        follows=(),
        tone=Tone.NONE,
        interrupt=False,
        call_to_action=call_left(bulletin, ledger),
    )
    return replace(
        bulletin,
        crs=crs,
        kind=kind,
        standing=Standing.PENDING,
        needs_approval=False,
        release_at=None,
        ceded=frozenset(),
        upgrades=frozenset(),
        sounds_for=frozenset(),
        copy_of=bulletin.number,
        replaced_by=None,
        bmh_text="",
    )


def call_left(bulletin: Bulletin, ledger: Ledger) -> CallToAction | None:
    """Return a message's timed call to action with the minutes that it has left, if it has any."""
    call, past = bulletin.crs.call_to_action, max(ledger.minute - bulletin.crs.effective, timedelta())
    minutes = call.minutes - past // _MINUTE if call else 0
    return replace(call, minutes=minutes) if call and minutes > 0 else None


def narrowed(bulletin: Bulletin, claims: tuple[Claim, ...], ledger: Ledger) -> Bulletin:
    """For fewer events or areas, with tones, now or later, only for those that are left."""
    smaller = replace(bulletin, claims=claims)
    toned = bulletin.toned_keys & smaller.keys
    crs = replace(
        bulletin.crs,
        areas=header_areas(smaller, toned or smaller.keys, ledger),
        tone=bulletin.crs.tone if toned else Tone.NONE,
    )
    owed = bulletin.owed and bulletin.owed.without(bulletin.keys - smaller.keys)
    smaller = replace(smaller, crs=crs, sounds_for=toned, owed=owed)
    return smaller if set(smaller.areas) == set(bulletin.areas) else with_notice(smaller, ledger)


def remainder(old: Bulletin, claims: tuple[Claim, ...], ledger: Ledger) -> Bulletin:
    """A live message again, for what newer ones leave out. A farewell stays a farewell."""
    kind = Kind.UPGRADED if old.kind is Kind.UPGRADED else Kind.NARROWED
    return narrowed(again(old, kind, ledger), claims, ledger)


def with_notice(bulletin: Bulletin, ledger: Ledger) -> Bulletin:
    """Opening with the areas that it is for, as its text names others too."""
    crs, audience = bulletin.crs, ledger.audience(bulletin.transmitter)
    notice = narrowing_notice(bulletin.areas, crs.language, audience, fire=bulletin.fire)
    text = f"{notice}\n\n{crs.text.removeprefix(bulletin.notice).lstrip()}"
    return replace(bulletin, crs=replace(crs, text=text), notice=notice)


def farewell(old: Bulletin, claims: tuple[Claim, ...], ledger: Ledger) -> Bulletin:
    """The message of an upgraded event once more, with ten minutes to live."""
    copy = replace(again(old, Kind.UPGRADED, ledger), claims=claims, owed=None)
    areas = header_areas(copy, copy.keys, ledger)
    return replace(
        copy,
        crs=replace(
            copy.crs,
            areas=areas,
            effective=ledger.minute,
            expires=ledger.minute + UPGRADE_LIFE,
            call_to_action=None,
        ),
    )


def removal(old: Bulletin, ledger: Ledger) -> Bulletin:
    """Return the message that takes `old` off an outside BMH: by R, or without an MRD as its twin."""
    copy = replace(again(old, Kind.REMOVAL, ledger), claims=(), owed=None, wants_mrd=old.crs.mrd is not None)
    crs = remover(copy.crs, ledger.minute)
    # BMH drops a file with the PIL, times, MRD and words of one that it has, so twins differ in expiry.
    others = (
        each.crs for each in ledger.standing(old.transmitter, Standing.LIVE) if each.kind is Kind.REMOVAL
    )
    alike = [
        each.expires + _MINUTE for each in others if each.expires and each.mrd is None and each.pil == crs.pil
    ]
    return replace(
        copy, crs=crs if copy.wants_mrd else replace(crs, expires=max([ledger.minute + REMOVER_LIFE, *alike]))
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


def header_areas(bulletin: Bulletin, keys: frozenset[Key], ledger: Ledger) -> tuple[str, ...]:
    areas = tuple(dict.fromkeys(claim.area for claim in bulletin.claims if claim.key in keys))
    if areas == (WHOLE_TRANSMITTER,):
        return bulletin.crs.areas
    served = coverage(ledger.audience(bulletin.transmitter).transmitter, ledger.config.areas)
    return served.header_areas(areas, fire=bulletin.fire)
