"""How a page names the messages it shows: "12:1 13:2", each a number and the revision that was seen."""

import re
from collections.abc import Iterable

from django.http import QueryDict

from broadcast.pipeline.message_actions import Seen

_MARK = re.compile(r"\b([0-9]{1,15}):([0-9]{1,9})\b")
_NUMBER = re.compile(r"\b[0-9]{1,15}\b")


def read_seen(marks: Iterable[str]) -> Seen:
    return {int(number): int(revision) for number, revision in _MARK.findall(" ".join(marks))}


def write_seen(seen: Seen) -> str:
    return " ".join(f"{number}:{revision}" for number, revision in seen.items())


def numbers_in(given: QueryDict, name: str) -> set[int]:
    """The numbers in a form's field. Anything else is ignored."""
    return set(map(int, _NUMBER.findall(" ".join(given.getlist(name)))))


def unticked(given: QueryDict) -> set[int]:
    """The numbers of the messages that a person has left out of an action on their alert."""
    return numbers_in(given, "except")
