"""A plan's notes and messages, arranged transmitter by transmitter."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from broadcast.models import Message, Transmitter
from broadcast.status.heard_states import Hearing
from formatter.planning import Note
from formatter.planning.trace import NOT_SERVED

# Why planning may have had nothing at all to say of a transmitter.
_TURNED_OFF = "the transmitter is turned off"
_NOT_FOR_IT = "it was not for this transmitter, as it was then set up"

Item = TypeVar("Item", Hearing, Message)  # what really happened, or a preview


@dataclass(frozen=True)
class Route(Generic[Item]):
    """What one transmitter made of a product."""

    label: str
    site: str
    messages: list[Item]
    notes: list[str]  # with no messages, the reasons why


@dataclass(frozen=True)
class Trace(Generic[Item]):
    notes: list[str]  # those that hold for all
    carrying: list[Route[Item]]
    others: list[Route[Item]]  # without a message, though it may concern them
    unconcerned: list[Route[Item]] = field(default_factory=list)


def arrange(
    transmitters: Iterable[Transmitter], messages: Sequence[Item], notes: Sequence[Note]
) -> Trace[Item]:
    known: dict[str, Transmitter] = {each.label: each for each in transmitters}
    segmented = len({note.segment for note in notes} - {None}) > 1
    general = _worded([note for note in notes if not note.transmitter], segmented, brief=False)
    if not messages and not any(note.transmitter for note in notes) and any(note.skipped for note in notes):
        return Trace(general, [], [])  # one reason holds for them all
    routes = []
    # A product can outlive a transmitter.
    labels = (*known, *(each.transmitter for each in messages), *(note.transmitter for note in notes))
    for label in filter(None, dict.fromkeys(labels)):
        own = [message for message in messages if message.transmitter == label]
        said = _worded([note for note in notes if note.transmitter == label], segmented, brief=not own)
        if not own and not said:
            said = [_NOT_FOR_IT if known[label].enabled else _TURNED_OFF]
        routes.append(Route(label, known[label].site if label in known else label, own, said))
    silent = [route for route in routes if not route.messages]
    unconcerned = [route for route in silent if route.notes in ([NOT_SERVED], [_NOT_FOR_IT])]
    others = [route for route in silent if route not in unconcerned]
    return Trace(general, [route for route in routes if route.messages], others, unconcerned)


def _worded(notes: list[Note], segmented: bool, *, brief: bool) -> list[str]:
    """Word each note once, with the segments that it holds for. A `brief` lone reason holds for them all."""
    segments: dict[str, set[int | None]] = defaultdict(set)
    for note in [each for each in notes if each.text != NOT_SERVED] or notes:
        segments[note.text].add(note.segment)
    if not segmented or (brief and len(segments) == 1):
        return list(segments)
    return [_numbered(text, sorted(filter(None, numbers))) for text, numbers in segments.items()]


def _numbered(text: str, numbers: list[int]) -> str:
    word = "segment" if len(numbers) == 1 else "segments"
    return f"{word} {', '.join(map(str, numbers))}: {text}" if numbers else text
