"""A SAME receiver, following the directive's Appendix B."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import numpy as np

from broadcast.air.audio import SAMPLE_RATE, Audio
from broadcast.air.same.demodulator import Burst, Levels, find_bursts
from broadcast.air.same.header import END_OF_MESSAGE, SENDER_LENGTH, SameHeader, burst_seconds, header_text
from broadcast.air.same.locations import overlaps

# From a header's first burst to its third: two of the longest bursts with their pauses.
_HEADER_SPAN_SECONDS = 11
_END_SPAN_SECONDS = 3.5
_MOST_CHANCE_OF_ERROR = 1e-3


class Agreement(StrEnum):
    ALL = "all three bursts agree"
    TWO = "two bursts agree"
    VOTED = "rebuilt by a vote on each bit"
    NONE = "the bursts do not agree"


@dataclass(frozen=True)
class Reception:
    """A header, its end, or both."""

    seconds: float
    header: SameHeader | None = None  # None if it was missed, or could not be trusted
    agreement: Agreement | None = None  # None if only an end was heard
    ended: float | None = None
    end_bursts: int = 0
    text: str = ""  # the header as it was sent

    @property
    def remark(self) -> str:
        """How the header departs from the directive, if it does."""
        is_short = self.header and self.text != str(self.header)
        return f"its sender has fewer than {SENDER_LENGTH} characters" if is_short else ""

    def alerts(self, pairs: Iterable[tuple[str, str]]) -> bool:
        """B.2: whether a receiver set to these pairs of event and location responds. `*` is any event."""
        header = self.header
        return header is not None and any(
            event in ("*", header.event) and overlaps(location, sent)
            for event, location in pairs
            for sent in header.locations
        )


def receive(audio: Audio, rate: int = SAMPLE_RATE) -> list[Reception]:
    receptions: list[Reception] = []
    for group in _repeats(find_bursts(audio, rate)):
        start = max(0.0, group[0].seconds - burst_seconds(""))
        if not group[0].is_end:
            receptions.append(_agree(start, [burst.levels for burst in group]))
            continue
        opened = receptions.pop() if receptions and receptions[-1].ended is None else Reception(start)
        receptions.append(replace(opened, ended=start, end_bursts=len(group)))
    return receptions


def verify(audio: Audio, headers: Sequence[str]) -> str | None:
    """What is wrong with audio that should hold these headers, each sent and ended three times."""
    receptions = receive(audio)
    heard = [str(reception.header or "nothing readable") for reception in receptions]
    if heard != list(headers):
        return f"sent {' and '.join(headers)} but read {' and '.join(heard) or 'nothing'}"
    for reception in receptions:
        if reception.agreement is not Agreement.ALL:
            return f"a burst of {reception.header} was damaged: {reception.agreement}"
        if reception.end_bursts != 3:
            return f"{END_OF_MESSAGE} was read {reception.end_bursts} times after {reception.header}, not 3"
    return None


def _repeats(bursts: list[Burst]) -> list[list[Burst]]:
    groups: list[list[Burst]] = []
    for burst in bursts:
        group = groups[-1] if groups else []
        span = _END_SPAN_SECONDS if burst.is_end else _HEADER_SPAN_SECONDS
        if 0 < len(group) < 3 and group[0].is_end == burst.is_end and burst.seconds - group[0].seconds < span:
            group.append(burst)
        else:
            groups.append([burst])
    return groups


def _agree(seconds: float, copies: list[Levels]) -> Reception:
    """Find the header that the copies agree on: two identical bursts, or else a vote on each bit (B.3).

    In the vote each burst counts by how clearly it had the bit. Where any bit is left in doubt, so is the
    header, since one wrong bit is another county.
    """
    texts = [_read(copy) for copy in copies]
    total = np.sum([copy[: min(map(len, copies))] for copy in copies], axis=0)
    text = _read(total)
    if text and (count := texts.count(text)) >= 2:
        agreement = Agreement.ALL if count == 3 else Agreement.TWO
    elif text and len(copies) == 3 and _chance_of_error(total, len(text)) < _MOST_CHANCE_OF_ERROR:
        agreement = Agreement.VOTED
    else:
        return Reception(seconds, agreement=Agreement.NONE)
    return Reception(seconds, SameHeader.read(text), agreement, text=text)


def _read(levels: Levels) -> str:
    """The header that the levels begin with, if they make one. Other encoders may set the eighth bit."""
    data = np.packbits(levels > 0, bitorder="little") & 0x7F
    return header_text(data.tobytes().decode("ascii"))


def _chance_of_error(levels: Levels, characters: int) -> float:
    """About how likely it is that noise has turned any bit, given how the levels scatter."""
    strengths = np.abs(levels[: 8 * characters].reshape(-1, 8)[:, :7])
    certainty = 2 * strengths.mean() * strengths / (strengths.var() + 1)
    return float(np.exp(-certainty).sum())
