"""Chooses the message type of a remover.

BMH plays a suite for as long as any message of a trigger type is live, so a tornado warning's remover of
type TOR would hold the Exclusive suite. Its R acts across types, so any type that BMH takes will do.
"""

from formatter.config import OfficeConfig, TransmitterConfig
from formatter.planning.bulletins import Bulletin
from formatter.planning.coverage import carriers, state_of

_ADMINISTRATIVE = "ADR"
_MOST_FITTING = (_ADMINISTRATIVE, "PNS", "SPS")


def remover_pil(old: Bulletin, config: OfficeConfig) -> str:
    """The message's own PIL, its follow-ups', an administrative message's, or any other that BMH has."""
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
    calm = (each for each in choices if each[3:6] not in config.exclusive_triggers)
    return next(
        (it for it in calm if any(not config.type_problem(it, one.label) for one in transmitters)), pil
    )
