"""A message's words beside those of the product that it came from."""

from dataclasses import dataclass

from broadcast.models import Message
from broadcast.web.display_names import shown_as_one
from broadcast.web.word_diff import Comparison
from formatter.crs import CrsMessage


@dataclass(frozen=True)
class SourceDiff:
    """A message's words and its source's as HTML, with the differences marked."""

    source: str  # empty for a composed message
    spoken: str
    crs: CrsMessage
    has_own_lists: bool  # it stands for several messages, each of which names only its own areas


def reading_of(*copies: Message) -> SourceDiff:
    """Read one message, or several copies of an alert as one."""
    crs, has_own_lists = shown_as_one(copies), len({row.crs.text for row in copies}) > 1
    spoken = f"{crs.text}\n\n{crs.call_to_action.text}" if crs.call_to_action else crs.text
    source = source_of(copies[0])
    if not source or not spoken:
        return SourceDiff(source, spoken, crs, has_own_lists)
    comparison = Comparison(source, spoken)
    return SourceDiff(comparison.before, comparison.after, crs, has_own_lists)


def source_of(message: Message) -> str:
    """The product's heading and overview, and only the segments that the message speaks for."""
    row, bulletin = message.product, message.bulletin
    if not row or row.is_crs:
        return ""
    product = row.decoded()
    own = [
        segment.text.strip()
        for segment in product.segments
        if segment.number == bulletin.segment or not set(segment.areas).isdisjoint(bulletin.areas)
    ]
    if not own or len(own) == len(product.segments):
        return product.text.strip()
    opening, found, _ = product.text.partition(product.segments[0].text.strip())
    return "\n\n".join((opening.strip(), *own) if found else own)
