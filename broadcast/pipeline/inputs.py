"""Reads what a file holds, for intake and for the preview of what a forecaster submits."""

import hashlib
import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime

from formatter.crs import CrsMessage, is_crs, read_crs
from formatter.defaults import default_products
from formatter.hazards import hazard
from formatter.inputs import decode_input, split_input
from formatter.products import Product
from formatter.text_files import UnreadableError, read_text

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Input:
    """One product, one CRS file, or the reason why something is neither."""

    text: str = ""
    product: Product | None = None
    messages: Sequence[CrsMessage] = ()
    error: str = ""
    raw: bytes = b""  # with an error, what came

    @property
    def awips_id(self) -> str:
        return self.product.awips_id if self.product else self.messages[0].pil

    @property
    def title(self) -> str:
        if not (product := self.product):
            return "CRS file"
        if product.vtec:
            return ", ".join(dict.fromkeys(hazard(vtec.hazard).name for vtec in product.vtec))
        if options := default_products().get(product.category):
            return options.name
        return product.masthead[0].title() if product.masthead else ""

    @property
    def fingerprint(self) -> str:
        if self.product:
            return self.product.fingerprint
        return hashlib.sha256("".join(each.written() for each in self.messages).encode()).hexdigest()


def read_inputs(data: bytes, now: datetime) -> Iterator[Input]:
    """Decode a file's products one at a time. One that cannot be read does not keep the others out."""
    text = ""
    try:
        text = read_text(data)
        if is_crs(text):
            yield Input(text, messages=read_crs(text))
        else:
            yield from (_decoded(each, now) for each in split_input(text))
    except UnreadableError as error:
        yield Input(text, error=str(error), raw=data)


def _decoded(text: str, now: datetime) -> Input:
    try:
        return Input(text, decode_input(text, now))
    except UnreadableError as error:
        return Input(text, error=str(error), raw=text.encode())
    except Exception as error:
        logger.exception("the decoder failed on a product")
        return Input(text, error=f"the decoder failed on it: {error!r}", raw=text.encode())
