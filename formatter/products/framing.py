"""Finds the products in a file: NOAAPort framing, titles above the heading, double spacing."""

import re
from itertools import pairwise
from textwrap import dedent

from formatter.products.heading import AWIPS_ID, NOTICES, WMO_HEADING
from formatter.products.ugc import check_ranges
from formatter.text_files import UnreadableError, check_count

_FRAME_MARK = re.compile(r"[\x01\x03]")  # SOH and ETX
# What feeds put between products: an end mark, and the next one's sequence number.
_BETWEEN_PRODUCTS = re.compile(r"NNNN|\d{3,5}|ZCZC.*|")
_SIGNATURE_LINES = 8


def split_products(text: str) -> list[str]:
    """The clean text of each product in a file, from its WMO heading on."""
    check_ranges(text)
    products = [product for frame in _FRAME_MARK.split(text) for product in _split_frame(frame)]
    if not products:
        first_line = text.strip(" \n\x01\x03").partition("\n")[0]
        raise UnreadableError(
            f"no WMO heading (a line such as 'WFUS53 KSGF 192307'); the text begins {first_line[:40]!r}"
        )
    check_count(len(products), "products")
    return products


def _split_frame(frame: str) -> list[str]:
    lines = frame.replace("\x1b", " ").replace("\x1e", " ").expandtabs().split("\n")
    frame = "\n".join([line.rstrip(" ") for line in lines])
    starts: list[int] = []
    for heading in WMO_HEADING.finditer(frame):
        if not starts or (
            AWIPS_ID.match(frame, heading.end()) and not _is_quoted(frame, starts[-1], heading.start())
        ):
            starts.append(heading.start())
    return [_tidy(frame[start:end]) for start, end in pairwise([*starts, len(frame)])]


def _is_quoted(frame: str, product_start: int, heading_start: int) -> bool:
    awips_id = AWIPS_ID.match(frame, frame.index("\n", product_start))
    if not (awips_id and awips_id[1].startswith(NOTICES)):
        return False
    above = frame[max(product_start, heading_start - 1000) : heading_start]
    last_lines = [line.strip() for line in above.split("\n") if line][-_SIGNATURE_LINES:]
    follows_sequence_number = last_lines and re.fullmatch(r"\d{3}", last_lines[-1])
    return not follows_sequence_number and {"$$", "NNNN"}.isdisjoint(last_lines)


def _tidy(product: str) -> str:
    lines = (dedent(product).lstrip(" ") if product.startswith(" ") else product).split("\n")
    while _BETWEEN_PRODUCTS.fullmatch(lines[-1]):
        lines.pop()
    while len(lines) > 2 and not any(lines[1::2]):
        lines = lines[::2]
    return "\n".join(lines) + "\n"
