"""How a page names the messages it shows: "12:1 13:2", each a number and the revision that was seen."""

import re
from collections.abc import Iterable

from broadcast.pipeline.message_actions import Seen

_MARK = re.compile(r"\b([0-9]{1,15}):([0-9]{1,9})\b")


def read_seen(marks: Iterable[str]) -> Seen:
    return {int(number): int(revision) for number, revision in _MARK.findall(" ".join(marks))}


def write_seen(seen: Seen) -> str:
    return " ".join(f"{number}:{revision}" for number, revision in seen.items())
