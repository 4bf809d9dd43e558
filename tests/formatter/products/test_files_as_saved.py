"""However a product was saved or framed, it gives the messages of the clean file."""

import gzip
from textwrap import indent

import pytest

from formatter.offices import any_office
from formatter.planning import State, plan
from formatter.text_files import MAX_BYTES, UnreadableError
from tests.helpers.product_samples import ADVISORY, NOW, WARNING, products


def noaaport(text):
    return "\x01\r\r\n123 \r\r\n" + text.replace("\n", "\r\r\n") + "\r\r\n\x03"


WAYS = {
    "NOAAPort": noaaport,
    "LDM with a length line": lambda text: "****0000001234****\n" + noaaport(text),
    "sequence number": lambda text: f"\n000\n{text}",
    "AFOS framing": lambda text: f"ZCZC STLTORSGF ALL\n{text}\nNNNN\n",
    "CRLF": lambda text: text.replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\n", "\r"),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-le"),
    "big-endian UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "a stray byte in UTF-8": lambda text: text.encode().replace(b"$$\n", b"$$\n\x81", 1),
    "trailing spaces": lambda text: text.replace("\n", "  \n"),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "double spacing": lambda text: text.replace("\n", "\n\n"),
    "indented": lambda text: indent(text, "    "),
    "a title": lambda text: f"Saved from the web\n\n{text}",
    "no last line end": str.rstrip,
    "DOS end mark": lambda text: text + "\x1a",
    "padded with NULs": lambda text: text + "\0" * 500,
    "terminal colours": lambda text: text.replace("mph", "\x1b[32mmph\x1b[0m"),
}


def messages(data):
    return [
        (product.fingerprint, [each.crs for each in plan(product, any_office(), State(), NOW).messages])
        for product in products(data)
    ]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("clean", [WARNING, ADVISORY], ids=["warning", "advisory"])
def test_the_same_messages(way, clean):
    clean = clean.replace("Nixa", "Cañon").replace("Tie down", "Don\u2019t leave out")
    assert messages(clean)[0][1]
    assert messages(WAYS[way](clean)) == messages(clean)


@pytest.mark.parametrize("way", ["NOAAPort", "sequence number", "AFOS framing", "CRLF", "double spacing"])
def test_several_products_in_one_file(way):
    assert messages(WAYS[way](WARNING) + WAYS[way](ADVISORY)) == messages(WARNING) + messages(ADVISORY)


def test_a_product_quoted_in_a_notice_stays_part_of_it():
    notice = "NOUS43 KSGF 062000\nPNSSGF\n\nWarnings will look like this:\n\n"
    assert [product.awips_id for product in products(notice + WARNING)] == ["PNSSGF"]
    assert [product.awips_id for product in products(f"{notice}$$\n{WARNING}")] == ["PNSSGF", "TORSGF"]


BAD = {
    "empty": b"",
    "empty: there is no text": b" \r\n\n",
    "binary data": gzip.compress(WARNING.encode(), mtime=0),
    "no WMO heading .* begins 'TORSGF'": WARNING.partition("\n")[2].encode(),
    "no AWIPS id": b"WFUS53 KSGF 062000\n",
    "over the limit of 1 MB": WARNING.encode().ljust(MAX_BYTES + 1),
}


@pytest.mark.parametrize("cause", BAD)
def test_bad_input_is_refused_with_its_cause(cause):
    with pytest.raises(UnreadableError, match=cause):
        products(BAD[cause])
