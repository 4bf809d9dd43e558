"""Whether a message that a person has written or changed can air."""

from datetime import datetime

from formatter.config import OfficeConfig
from formatter.config.checks import tone_problem
from formatter.crs import CrsMessage, has_words
from formatter.planning.coverage import coverage
from formatter.same_events import TRANSMITTER_CONTROLS


class MessageError(ValueError):
    """Why a message cannot be changed or sent."""


def check(
    crs: CrsMessage, labels: list[str], config: OfficeConfig, now: datetime, known_areas: tuple[str, ...] = ()
) -> None:
    """Raise `MessageError` unless these transmitters can air a message between them."""
    transmitters = {each.label: each for each in config.transmitters}
    if unknown := [label for label in labels if label not in transmitters]:
        raise MessageError(f"{unknown[0]} is not a transmitter in use")
    if not has_words(crs.text) and not (crs.toned and crs.nnn in TRANSMITTER_CONTROLS):
        raise MessageError("there is no text that can be spoken")
    if crs.expired(max(now, crs.effective)):
        raise MessageError("it would expire before it could air")
    if crs.toned and (problem := tone_problem(crs.nnn)):
        raise MessageError(f"it cannot be toned: {problem}")
    if not crs.areas and (crs.toned or known_areas):
        raise MessageError("it is for no area")
    served = [coverage(transmitters[label], config.areas) for label in labels]
    added = (area for area in crs.areas if area not in known_areas)
    if strays := [area for area in added if not any(each.serves(area) for each in served)]:
        raise MessageError(
            f"{', '.join(labels)} {'do' if labels[1:] else 'does'} not serve {' '.join(strays)}"
        )
