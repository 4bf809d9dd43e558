"""The one rule for tones that a message never got to sound.

A message can be overtaken while it is pending, before its file is delivered, or while it waits for the
air. Planning, delivery and the cycle each notice one of these, and all apply the same rule:

- Tones pass on from a message that was replaced or has expired, but not from one that a person rejected
  or removed, or that was withdrawn.
- Each area's tones go to the first later message which says that the event still stands there.
- That message sounds them together with its own, under the warning's event code.
"""

from collections.abc import Iterable, Iterator, Set
from dataclasses import replace
from typing import TypeVar

from formatter.crs import CrsMessage, Tone
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Key, MessageState, OwedTones
from formatter.products.ugc import whole_county

_Heir = TypeVar("_Heir")


def passes_on(standing: MessageState) -> bool:
    return standing not in (MessageState.REJECTED, MessageState.REMOVED, MessageState.WITHDRAWN)


def share_out(owed: OwedTones, later: Iterable[tuple[_Heir, Set[Key]]]) -> Iterator[tuple[_Heir, OwedTones]]:
    """Each later message's part of the tones. `later` pairs them, in order, with what they say stands."""
    left = set(owed.keys)
    for heir, standing in later:
        covered = {key for key in left if _is_within(key, standing)}
        # A message for a part of an area takes that part's tones, and leaves the rest to another.
        parts = {key for key in standing if _is_within(key, left - covered)}
        if covered or parts:
            yield heir, replace(owed, keys=frozenset(covered | parts))
        left -= covered


def with_tones(crs: CrsMessage, owed: OwedTones, areas: Iterable[str]) -> CrsMessage:
    """A message that also sounds the owed tones, for these areas of its header."""
    # Many receivers stay quiet for a statement, so it goes out under the code of the warning it continues.
    keeps_code = crs.toned and (not crs.nnn.endswith("S") or owed.nnn.endswith("S"))
    return replace(
        crs,
        pil=crs.pil if keeps_code else crs.pil[:3] + owed.nnn + crs.pil[6:],
        tone=Tone.ALERT if Tone.ALERT in (crs.tone, owed.tone) else Tone.SAME,
        interrupt=crs.interrupt or owed.interrupt,
        areas=tuple(dict.fromkeys((*(crs.areas if crs.toned else ()), *areas))),
    )


def _is_within(key: Key, keys: Set[Key]) -> bool:
    subject, area = key
    wider = () if area == WHOLE_TRANSMITTER else (whole_county(area), WHOLE_TRANSMITTER)
    return any((subject, each) in keys for each in (area, *wider))
