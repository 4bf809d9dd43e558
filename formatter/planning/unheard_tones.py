"""The one rule for tones that a message never got to sound.

A message can be overtaken while it is pending, before its file is delivered, or while it waits for the
air. Planning, delivery and the cycle each notice one of these, and all apply the same rule:

- Tones pass on from a message that was replaced or has expired, but not from one that a person rejected
  or removed, or that was withdrawn.
- Each area's tones go to the first later message which says that the event is still in force there.
- That message sounds them together with its own, under the warning's event code.
"""

from collections.abc import Iterable, Iterator, Set
from dataclasses import replace
from typing import TypeVar

from formatter.crs import CrsMessage, Tone
from formatter.planning.bulletins import WHOLE_TRANSMITTER, Key, MessageState, UnheardTones
from formatter.products.ugc import whole_county
from formatter.same_events import same_event

_Message = TypeVar("_Message")


def passes_on(state: MessageState) -> bool:
    return state not in (MessageState.REJECTED, MessageState.REMOVED, MessageState.WITHDRAWN)


def share_out(
    tones: UnheardTones, later: Iterable[tuple[_Message, Set[Key]]]
) -> Iterator[tuple[_Message, UnheardTones]]:
    """Yield each later message's part of the tones. `later` pairs each with what it says is in force."""
    left = set(tones.keys)
    for message, in_force in later:
        covered = {key for key in left if _is_within(key, in_force)}
        # A message for a part of an area takes that part's tones, and leaves the rest to another.
        parts = {key for key in in_force if _is_within(key, left - covered)}
        if covered or parts:
            yield message, replace(tones, keys=frozenset(covered | parts))
        left -= covered


def with_tones(crs: CrsMessage, tones: UnheardTones, areas: Iterable[str]) -> CrsMessage:
    """A message that also sounds these tones, for these areas."""
    # Many receivers stay quiet for a statement, so it goes out under the code of the warning it continues.
    own, earlier = (each.is_warning or each.is_watch for each in map(same_event, (crs.nnn, tones.nnn)))
    keeps_code = crs.toned and (own or not earlier)
    return replace(
        crs,
        pil=crs.pil if keeps_code else crs.pil[:3] + tones.nnn + crs.pil[6:],
        tone=Tone.ALERT if Tone.ALERT in (crs.tone, tones.tone) else Tone.SAME,
        interrupt=crs.interrupt or tones.interrupt,
        areas=tuple(dict.fromkeys((*(crs.areas if crs.toned else ()), *areas))),
    )


def _is_within(key: Key, keys: Set[Key]) -> bool:
    subject, area = key
    wider = () if area == WHOLE_TRANSMITTER else (whole_county(area), WHOLE_TRANSMITTER)
    return any((subject, each) in keys for each in (area, *wider))
