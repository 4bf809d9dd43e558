"""The product decoder. It warns about what is odd and carries on."""

from formatter.products.decoder import decode
from formatter.products.framing import split_products
from formatter.products.product import Product, Segment
from formatter.products.text_parts import Passage
from formatter.products.vtec import Action, HydrologicVtec, Vtec

__all__ = ["Action", "HydrologicVtec", "Passage", "Product", "Segment", "Vtec", "decode", "split_products"]
