"""A message's words beside those of the product that it came from."""

from dataclasses import dataclass

from broadcast.models import Message
from broadcast.web.word_diff import Comparison


@dataclass(frozen=True)
class SourceDiff:
    """A message's words and its source's as HTML, with the differences marked.

    A manual message has no source.
    """

    source: str
    spoken: str


def reading_of(message: Message) -> SourceDiff:
    call = message.crs.call_to_action
    spoken = f"{message.crs.text}\n\n{call.text}" if call else message.crs.text
    source = source_of(message)
    if not source or not spoken:
        return SourceDiff(source, spoken)
    comparison = Comparison(source, spoken)
    return SourceDiff(comparison.before, comparison.after)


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
