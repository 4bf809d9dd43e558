"""Products from a file of either form: text products, or CAP alerts."""

from datetime import datetime

from formatter.cap import decode_alert, is_xml, split_alerts
from formatter.products import Product, decode, split_products
from formatter.text_files import UnreadableError


def split_input(text: str) -> list[str]:
    if not is_xml(text):
        return split_products(text)
    if alerts := split_alerts(text):
        return alerts
    raise UnreadableError("XML with no CAP 1.2 alert in it")


def decode_input(text: str, now: datetime) -> Product:
    """Decode one of `split_input`'s texts."""
    return decode_alert(text) if is_xml(text) else decode(text, now)
