"""Makes a remover: the few words that take a message off an outside BMH."""

from dataclasses import replace
from datetime import timedelta

from formatter.config import OfficeConfig, TransmitterConfig
from formatter.crs.bmh import REMOVER_LIFE, remover
from formatter.planning.bulletins import Bulletin, Kind
from formatter.planning.coverage import carriers, state_of
from formatter.planning.derived_messages import again
from formatter.planning.planning_run import PlanningRun

_ADMINISTRATIVE = "ADR"
_MOST_FITTING = (_ADMINISTRATIVE, "PNS", "SPS")


def remover_for(old: Bulletin, run: PlanningRun) -> Bulletin:
    """Return a remover that names `old` by R or, if that has no MRD, has the same PIL and areas."""
    copy = replace(again(old, Kind.REMOVAL, run), claims=(), owed=None, wants_mrd=old.crs.mrd is not None)
    pil = remover_pil(old, run.config) if copy.wants_mrd and old.has_file else ""
    crs = remover(copy.crs, run.minute, pil)
    if copy.wants_mrd:
        return replace(copy, crs=crs)
    # BMH drops a file with the PIL, times, MRD and words of one that it has, so each expires a minute later.
    others = (each.crs for each in run.live(old.transmitter) if each.kind is Kind.REMOVAL)
    taken = (each.expires for each in others if each.expires and each.mrd is None and each.pil == crs.pil)
    expires = max([run.minute + REMOVER_LIFE, *(each + timedelta(minutes=1) for each in taken)])
    return replace(copy, crs=replace(crs, expires=expires))


def remover_pil(old: Bulletin, config: OfficeConfig) -> str:
    """Return the message's own PIL, its follow-ups', an administrative message's, or any other that BMH has.

    BMH plays a suite for as long as any message of a trigger type is live, so a tornado warning's remover of
    type TOR would hold the Exclusive suite. Its R acts across types, so any type that BMH takes will do.
    """
    pil = old.crs.pil
    if old.crs.nnn not in config.exclusive_triggers:
        return pil
    transmitters = carriers(old, config) or [TransmitterConfig(label=old.transmitter or pil[6:])]
    first, hazard = transmitters[0], old.claims[0].hazard if old.claims else ""
    options = config.options(hazard or config.key_of_type(old.crs.nnn), first)
    ending = first.pil_ending(config.options(_ADMINISTRATIVE, first), state_of(old.crs.areas, config))
    choices = (
        pil[:3] + (options.follow_up_nnn if options else old.crs.nnn) + pil[6:],
        pil[:3] + _ADMINISTRATIVE + ending,
        *sorted(config.message_types, key=lambda each: (each[3:6] not in _MOST_FITTING, each)),
    )
    usable = (each for each in choices if any(not config.type_problem(each, it.label) for it in transmitters))
    return next((each for each in usable if each[3:6] not in config.exclusive_triggers), pil)
