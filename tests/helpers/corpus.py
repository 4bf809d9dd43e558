"""Real products, from the folder that NWRWEB_CORPUS names, or else the one that `make corpus` fills."""

import os
from pathlib import Path

import pytest

CORPUS = Path(os.environ.get("NWRWEB_CORPUS") or Path(__file__).parent.parent / "corpus").resolve()

needs_corpus = pytest.mark.skipif(not CORPUS.is_dir(), reason="`make corpus` fetches real products")


def needs(name):
    """Skips a test that reads a part of the corpus which `make corpus` does not fetch."""
    return pytest.mark.skipif(not (CORPUS / name).exists(), reason=f"the corpus has no {name}")


def real_product(name):
    return (CORPUS / "products" / name).read_bytes()


def real_product_paths():
    return sorted((CORPUS / "products").rglob("*.txt"))
